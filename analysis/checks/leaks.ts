/**
 * An open key is a debt. Closing it or handing it on settles the debt, and a helper that returns it passes the debt
 * to its caller. A key that nothing refers to any more is lost, and is a leak unless the process ends first.
 */
import type { CallSummary } from '../calls.js';
import type { KeyState, State, Trail } from '../state/state.js';
import { sweep } from '../state/sweep.js';
import type { Site } from '../form/program.js';
import type { Cursor, Exit, Frame, Run } from '../interpret/cursor.js';
import { same, type Closure, type Value } from '../state/values.js';
import { draftOf, lineOf } from './report.js';

export function passDebts(
  { state, value }: Exit,
  helper: Frame,
  site: Site,
  roots: readonly (Value | undefined)[],
): void {
  const isHelpers = ({ debt }: KeyState): boolean => debt !== undefined && debt.depth >= helper.depth;
  if (![...state.keys.values()].some(isHelpers)) return;
  sweep(state, [value, ...roots]);
  for (const [key, known] of state.keys)
    if (isHelpers(known))
      state.updateKey(key, { debt: { site: openingWithin(site, known) ?? site, depth: helper.depth - 1 } });
}

/** The call that opened a key, if that stands in a callback among the arguments of the call at `outer`. */
function openingWithin(outer: Site, { openedBy }: KeyState): Site | undefined {
  const sites = openedBy ? [openedBy.request.site] : [];
  for (let each = openedBy?.request.frame.caller; each; each = each.frame.caller) sites.push(each.site);
  return sites.findLast(({ source, start, end }) => source === outer.source && outer.start < start && end < outer.end);
}

/** A function that calls itself only lends the key, unless it turns out to close or keep what it is given. */
export function withoutLentKeys({ state, frame }: Cursor, callee: Closure, args: readonly Value[]): readonly Value[] {
  if (frame.depth > 0 || callee.definition !== frame.definition) return args;
  return args.filter((value, index) => {
    const [key, parameter] = [value.kind === 'unknown' ? state.keys.get(value) : undefined, frame.run.args[index]];
    if (parameter) key?.openedBy?.summary.lentAs.add(parameter);
    return !(key?.debt && parameter);
  });
}

export function concludeLeaks(summary: CallSummary, { taken }: Run): void {
  if ([...summary.lentAs].some((parameter) => taken.has(parameter))) summary.acquitted.add('leakedKey');
}

export function forgiveDebts(state: State): void {
  for (const [key, { debt }] of state.keys) if (debt) state.updateKey(key, { debt: undefined });
  state.lost = [];
}

function stepsSince({ trail }: State, { openedBy }: KeyState): Trail[] {
  const steps: Trail[] = [];
  for (let step = trail; step && !(step.event === 'call' && step.call === openedBy); step = step.previous)
    steps.push(step);
  steps.reverse();
  // A key is lost by the time that its loop comes round to the same open.
  const again = steps.findIndex(({ call }) => call && call.summary === openedBy?.summary);
  const turn = steps.findLastIndex(({ event }, index) => event === 'turn' && index < again);
  return turn < 0 ? steps : steps.slice(0, turn + 1);
}

/** The step at which it became too late to close the key. */
function pointOfNoReturn(
  steps: readonly Trail[],
  { openedBy, debt }: KeyState,
  when: 'turn' | 'exit',
): Trail | undefined {
  const depth = debt?.depth ?? 0;
  const cell = openedBy?.request.argument('newKey');
  const leaving = steps.find(({ event, call, depth: at }) => {
    if (event === 'call')
      return cell && call?.request.site !== openedBy?.request.site && same(call?.request.argument('newKey'), cell);
    return (event === 'throw' && when === 'exit' && !call) || ((event === 'return' || event === 'end') && at <= depth);
  });
  const last = steps.findLast(
    ({ event, depth: at }, index) => event === 'continue' && at <= depth && steps[index + 1]?.event === 'turn',
  );
  return leaving ?? last ?? steps.at(-1);
}

function describe(cursor: Cursor, step: Trail | undefined): string {
  const line = step ? lineOf(cursor, step.site) : '';
  switch (step?.event) {
    case 'return':
    case 'throw':
    case 'continue':
      return `${line} ${step.event}s`;
    case 'call':
      return `${line} overwrites it`;
    case 'turn':
      return 'the loop goes round';
    default:
      return 'the function ends';
  }
}

export function reportLostKeys(cursor: Cursor, roots: readonly (Value | undefined)[], when: 'turn' | 'exit'): void {
  const { state } = cursor;
  if (state.lost.length === 0 && ![...state.keys.values()].some(({ debt }) => debt)) return;
  sweep(state, roots);
  // A key lost before a loop may still be saved by an exit after it.
  const isDue = ({ openedBy }: KeyState): boolean => when === 'exit' || openedBy?.request.loop !== undefined;
  for (const key of state.lost.filter(isDue)) {
    const { openedBy, debt } = key;
    if (!openedBy || !debt) continue;
    const { request } = openedBy;
    const steps = stepsSince(state, key);
    const end = pointOfNoReturn(steps, key, when);
    const before = end ? steps.slice(0, steps.indexOf(end)) : steps;
    const latest = before.findLast(({ event }) => event === 'call')?.call;
    const failed = latest?.outcome !== 'success' && latest?.tested && end?.event !== 'end' ? latest.request : undefined;
    const data = {
      when: describe(cursor, end),
      cause: failed ? ` (${failed.native.name} failed on ${lineOf(cursor, failed.site)})` : '',
      ...request.api.advice,
    };
    const last = {
      site: end?.event === 'end' ? { ...end.site, start: end.site.end - 1 } : (end?.site ?? debt.site),
      text: 'the key is still open',
    };
    const draft = draftOf(request, 'leakedKey', data, {
      site: debt.site,
      trail: end?.event === 'call' ? end : end?.previous,
      finally: last,
      option: request.ownership === 'collected' ? 'collected' : undefined,
      evidence: { argument: request.siteOf('newKey') },
    });
    request.summary.drafts.set(debt.site, draft);
  }
  state.lost = state.lost.filter((key) => !isDue(key));
}
