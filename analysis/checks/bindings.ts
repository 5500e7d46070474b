/** A program's own declarations and constants, against the real ones. */
import { flowOf, ROLES } from '../../win32/api.js';
import { REGISTRY_CONSTANTS } from '../../win32/constants.js';
import type { Draft, Request } from '../calls.js';
import type { Evidence, Fault } from '../findings.js';
import type { Site } from '../form/program.js';
import type { Analysis, Cursor } from '../interpret/cursor.js';
import type { Subscriber } from '../interpret/events.js';
import { objectAt } from '../interpret/memory.js';
import type { Binding } from '../machine.js';
import { report } from '../reporting/drafts.js';
import { lineOf, nameOf } from '../reporting/words.js';
import { numberOf, type Native, type Value } from '../state/values.js';

const POINTER_BYTES = 8;
const FAULTY_DECLARATION = 'the declaration is at fault';

function reportAt(analysis: Analysis, site: Site, fault: Fault, data: Draft['data'], evidence: Evidence = {}): void {
  const key = `${site.source.path}:${String(site.start)}:${data.function ?? ''}`;
  if (!analysis.declarations.has(key))
    analysis.declarations.set(key, { fault, site, data, evidence, trail: undefined });
}

function faultOf(
  { api, name, width }: Native,
  declared: Binding['parameters'] = [],
): [Fault, Draft['data']] | undefined {
  if (declared.length !== api.parameters.length) {
    return ['parameterCount', { expected: String(api.parameters.length), count: String(declared.length) }];
  }
  let index = 0;
  for (const { name: parameter, role } of api.parameters) {
    const { bytes, pointee, text } = declared[index++] ?? {};
    const { type } = ROLES[role];
    if (type === 'handle' && (bytes ?? POINTER_BYTES) < POINTER_BYTES) return ['narrowHandle', { parameter }];
    if (type === 'handle*' && Math.min(bytes ?? POINTER_BYTES, pointee === 4 ? 4 : POINTER_BYTES) < POINTER_BYTES) {
      return ['narrowHandleCell', { parameter }];
    }
    if ((type === 'string' || type === 'characters') && text && width && text !== width) {
      const [expected, given] = width === 2 ? ['UTF-16', 'single-byte'] : ['single-byte', 'UTF-16'];
      return [
        'wrongStringType',
        { parameter, expected, given, twin: `${name.replace(/[AW]$/, '')}${width === 2 ? 'A' : 'W'}` },
      ];
    }
  }
  return undefined;
}

function checkDeclaration(analysis: Analysis, native: Native, binding: Binding): void {
  const [fault, data] = (binding.parameters && faultOf(native, binding.parameters)) ?? [];
  if (fault) reportAt(analysis, binding.site, fault, { function: native.name, ...data });
}

/** An array or object is copied in and out only as the declaration says, so it takes a call to show the loss. */
function checkDirections(cursor: Cursor, request: Request): void {
  const { binding, name } = request.native;
  if (!binding) return;
  const fault = binding.parameters && faultOf(request.native, binding.parameters)?.[0];
  if (fault === 'wrongStringType') request.summary.silenced = FAULTY_DECLARATION;
  request.api.parameters.forEach(({ name: parameter, role }, index) => {
    const value = request.args[index];
    if (value?.kind !== 'pointer') return;
    const object = objectAt(cursor, value.object);
    if (role === 'newKey' && numberOf(value.bytes) === 4 && object?.kind === 'memory' && !fault)
      report(cursor, request, 'narrowHandleCell', { parameter: nameOf(request, role, 'The cell', value) });
    const flow = flowOf(role);
    const copies = binding.parameters?.[index]?.copies;
    if (!flow || !copies || (object?.kind !== 'list' && object?.kind !== 'record')) return;
    const needsInput = flow === 'inout' && request.sizes.some((sized) => sized.role === role && sized.buffer);
    if (copies === 'both' || (copies === 'out' && !needsInput)) return;
    const data = {
      function: name,
      parameter,
      argument: nameOf(request, role, 'the argument'),
      loss: copies === 'out' ? 'reaches the call as 0' : 'never receives what the call writes',
      direction: flow === 'inout' ? 'input and output' : 'output',
    };
    if (binding.site.source.path === cursor.analysis.source.path) {
      const evidence = { parameter: { index, flow }, call: request.site };
      reportAt(cursor.analysis, binding.site, 'lostData', { ...data, line: lineOf(cursor, request.site) }, evidence);
      request.summary.silenced = FAULTY_DECLARATION;
    } else {
      // The declaration's own file cannot see this call.
      report(cursor, request, 'lostData', { ...data, line: lineOf(cursor, request.site) });
    }
  });
}

interface Defined {
  readonly name: string;
  readonly site: Site;
  readonly value: Value | undefined;
}

/** Names such as `KEY_READ` mean other things elsewhere, so a constant is judged only in good company. */
export function checkConstants(analysis: Analysis, constants: readonly Defined[], usesRegistry: boolean): void {
  const numbers = constants.flatMap(({ name, site, value }) => {
    const [given, expected] = [numberOf(value), REGISTRY_CONSTANTS.get(name)];
    return given === undefined || expected === undefined ? [] : [{ name, site, given: given >>> 0, expected }];
  });
  const right = numbers.filter(({ given, expected }) => given === expected && expected > 4).length;
  const hex = (value: number): string =>
    value > 2000 || (Number.isInteger(Math.log2(value)) && value > 8) ? `0x${value.toString(16)}` : String(value);
  for (const { name, site, given, expected } of usesRegistry || right >= 2 ? numbers : []) {
    // A hive may be numbered from 0 in a program's own list, and a mask may be spelled with a flag more or less.
    const isOwnNumbering = name.startsWith('HK') && given < 0x100;
    const isSameRights = name.startsWith('KEY_') && expected > 0xffff && (given & 0x1f) === (expected & 0x1f);
    const isHresultOfIt = name.startsWith('ERROR_') && given === 0x80070000 + expected;
    if (given === expected || isOwnNumbering || isSameRights || isHresultOfIt) continue;
    reportAt(analysis, site, 'wrongConstant', { function: name, name, given: hex(given), expected: hex(expected) });
  }
}

export const bindingsCheck: Subscriber = {
  declared: checkDeclaration,
  calling: checkDirections,
  closing: checkDirections,
};
