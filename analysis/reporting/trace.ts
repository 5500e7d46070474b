/** Tells the path to a fault in words: each call, how it turned out, and what it left behind. */
import { ConfigResult, nameIn, NtStatus, Status } from '../../win32/constants.js';
import { statusKindOf } from '../../win32/statuses.js';
import type { Draft, RegistryCall, Sized } from '../calls.js';
import type { Step } from '../findings.js';
import type { Trail } from '../state/state.js';
import { numberOf } from '../state/values.js';
import { describeSubject, nameOf } from './words.js';

const MOST_STEPS = 40;

function describeSize(call: RegistryCall, sized: Sized): string {
  const { request, outputs, outcome } = call;
  const name = nameOf(request, sized.role, 'the size', sized.cell);
  const before = numberOf(sized.size);
  const went = before === undefined ? name : `${name} went in as ${String(before)} and`;
  if (request.api.clearsSize && outcome !== 'success') return `${went} is now 0`;
  if (!outputs.has(sized.role) || outcome === 'failure') return `${went} is unchanged`;
  return `${went} now holds the ${outcome === 'success' ? 'length of' : 'room needed for'} ${describeSubject(request)}`;
}

function nameOfStatus({ request, outcome, status }: RegistryCall): string {
  if (outcome === 'success') return statusKindOf(request.api).success;
  const names = { ntstatus: NtStatus, configret: ConfigResult, hresult: {}, win32: Status }[
    request.api.status ?? 'win32'
  ];
  return nameIn(names, numberOf(status) ?? -1) ?? 'an error code';
}

function describeCall(call: RegistryCall): string {
  const { request, outcome } = call;
  const { name, api } = request.native;
  if (api.operation === 'close') return `${name} closes the key`;
  const code = api.failure ? '' : ` (${nameOfStatus(call)})`;
  const effects = request.sizes.filter(({ cell }) => cell).map((sized) => describeSize(call, sized));
  if (api.operation === 'open') effects.push(outcome === 'success' ? 'the key is open' : 'there is no key');
  else if (outcome !== 'success' && request.has('buffer')) effects.push('the data is not written');
  return [`${name} ${outcome === 'success' ? 'succeeds' : 'fails'}${code}`, ...effects].join('; ');
}

function describeStep({ event, call }: Trail): string | undefined {
  if (event === 'call') return call && describeCall(call);
  if (event === 'turn') return 'the loop goes round';
  if (event === 'enter') return 'the helper is called';
  return event === 'end' ? undefined : `the ${event} is taken`;
}

export function pathTo(draft: Draft): Step[] {
  const steps: Step[] = draft.finally ? [draft.finally] : [];
  for (let step = draft.trail; step && steps.length < MOST_STEPS; step = step.previous) {
    const text = step.event === 'return' && step.depth > 0 ? undefined : describeStep(step);
    if (text) steps.push({ site: step.site, text });
  }
  return steps.reverse();
}
