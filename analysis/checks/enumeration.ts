/** Each enumerating call is compared with the one before it on the same key. */
import { predefinedKeyOf, Status } from '../../win32/constants.js';
import { outcomesOf } from '../../win32/outcomes.js';
import type { CallSummary, RegistryCall, Request } from '../calls.js';
import type { Fault } from '../findings.js';
import type { Loop } from '../flow/graph.js';
import type { Cursor } from '../interpret/cursor.js';
import type { Subscriber } from '../interpret/events.js';
import { keyOf } from '../interpret/keys.js';
import { difference } from '../interpret/numbers.js';
import { isWrittenOut } from '../interpret/subjects.js';
import { concatenate, piecesOf } from '../interpret/text.js';
import { acquit, holdBack, report } from '../reporting/drafts.js';
import { lineOf, nameOf } from '../reporting/words.js';
import { Fact } from '../state/learnt.js';
import type { Enumeration, State } from '../state/state.js';
import { constant, numberOf, originOf, same } from '../state/values.js';

const ORDINARY_CODES: readonly number[] = [Status.ERROR_SUCCESS, Status.ERROR_MORE_DATA, Status.ERROR_NO_MORE_ITEMS];

function updateAll(state: State, change: (enumeration: Enumeration) => Enumeration | undefined): void {
  for (const [key, { enumeration }] of state.keys) {
    const changed = enumeration && change(enumeration);
    if (changed !== enumeration) state.updateKey(key, { enumeration: changed });
  }
}

/** A loop that starts afresh owes nothing to its last run. */
function noteLoopEntry({ state, frame: { depth } }: Cursor, loop: Loop): void {
  updateAll(state, (each) => (each.loop === loop && each.call.request.frame.depth >= depth ? undefined : each));
}

function noteCount({ state, block }: Cursor): void {
  for (const { enumeration } of state.keys.values())
    if (enumeration && enumeration.loop === block.loop) state.learn(enumeration.call, Fact.Counted);
}

function noteBound({ state }: Cursor): void {
  updateAll(state, (each) => (each.bounded || each.call.outcome !== 'failure' ? each : { ...each, bounded: true }));
}

function noteEntriesMayChange({ state }: Cursor): void {
  updateAll(state, (each) => (each.since ? each : { ...each, since: 'changed' }));
}

/** The entry is deleted from where the enumerated key was opened, by that key's path and the entry's name. */
function noteDeletionByPath(state: State, call: RegistryCall): void {
  const { subject } = call.request;
  const given = piecesOf(subject.get('subKey') ?? constant(''));
  const entry = given.at(-1);
  const listing = originOf(entry)?.call.request;
  const key = listing?.api.operation === 'enumerate' ? listing.argument('key') : undefined;
  if (!entry || key?.kind !== 'unknown') return;
  const { enumeration, openedBy } = state.keys.get(key) ?? {};
  const path = openedBy?.request.subject.get('subKey');
  if (!enumeration || enumeration.call.request !== listing || listing.api.entries !== 'subkeys' || !path) return;
  const expected = piecesOf(concatenate(concatenate(path, constant('\\')), entry));
  const isEntry = expected.length === given.length && expected.every((piece, index) => same(piece, given[index]));
  if (isEntry && same(subject.get('key'), openedBy?.request.subject.get('key')))
    state.updateKey(key, { enumeration: { ...enumeration, since: 'deleted', by: call } });
}

function noteEnumeration(cursor: Cursor, call: RegistryCall): void {
  const { state } = cursor;
  const { request } = call;
  const { operation, entries } = request.api;
  if (operation !== 'enumerate' && operation !== 'delete' && operation !== 'other' && operation !== 'read') return;
  const key = keyOf(cursor, request.argument('key'));
  const enumeration = key && state.keys.get(key)?.enumeration;
  if (operation === 'enumerate') {
    const first = enumeration?.call.request.api.entries !== entries;
    if (key) state.updateKey(key, { enumeration: { call, loop: request.loop, first } });
    return;
  }
  if (operation === 'read') {
    // An entry that was too long may be read by its name instead.
    if (key && enumeration?.call.outcome === 'more-data') state.updateKey(key, { enumeration: undefined });
    return;
  }
  noteEntriesMayChange(cursor);
  if (call.outcome === 'success' && entries === 'subkeys') noteDeletionByPath(state, call);
  if (!key || !enumeration || call.outcome !== 'success' || entries !== enumeration.call.request.api.entries) return;
  const name = request.subject.get(entries === 'values' ? 'valueName' : 'subKey');
  const isNested = name?.kind === 'text' && (name.prefix + name.suffix).includes('\\');
  if (originOf(name)?.call === enumeration.call && !isNested) {
    state.updateKey(key, { enumeration: { ...enumeration, since: 'deleted', by: call } });
  }
}

function hasGrown(earlier: Request, later: Request): boolean {
  return later.sizes.some(({ bufferRole, buffer, size, given }) => {
    const before = earlier.sized(bufferRole);
    if (!before?.buffer || !buffer || same(before.size, size)) return false;
    const [was, is] = [before.buffer.bytes, buffer.bytes];
    if (was && is && !same(was, is) && before.buffer.object !== buffer.object) return true;
    // A macro that cannot be seen has changed a capacity that was fixed until the call asked for more.
    const isChanged = before.given.kind === 'constant' && given.kind === 'unknown' && !given.origin;
    return isChanged && earlier.summary.codes.has(Status.ERROR_MORE_DATA);
  });
}

function faultOf(state: State, { call, first, since, bounded }: Enumeration, request: Request): Fault | undefined {
  const earlier = call.request;
  const isNextTurn = earlier.summary === request.summary;
  const step = difference(request.argument('index'), earlier.argument('index'));
  if (call.outcome === 'failure')
    return isNextTurn && !bounded && !state.knows(call, Fact.Excused) ? 'endlessOnError' : undefined;
  if (call.outcome === 'more-data') {
    if (step === 1 && hasGrown(earlier, request)) return 'indexSkipsRetry';
    const [was, is] = [earlier.sized('nameBuffer'), request.sized('nameBuffer')];
    const isUnchanged =
      step === 0 && !earlier.has('buffer') && !earlier.has('classBuffer') && was && same(was.size, is?.size);
    return isUnchanged && call.summary.codes.has(Status.ERROR_MORE_DATA) ? 'nameSizeNeverGrows' : undefined;
  }
  if (since === 'deleted') return step === 1 ? 'indexRisesWhileDeleting' : undefined;
  if (!isNextTurn) return undefined;
  // An unknown index may have changed unseen, as the length of a list does.
  const isStuck = step === 0 && !since && request.argument('index')?.kind === 'constant';
  if (isStuck && earlier.has('buffer') === request.has('buffer')) return 'indexStuck';
  return first && step === 1 && numberOf(earlier.argument('index')) === 1 ? 'indexStartsAtOne' : undefined;
}

function checkEnumeration(cursor: Cursor, request: Request): void {
  if (request.api.operation !== 'enumerate') return;
  const key = keyOf(cursor, request.argument('key'));
  const enumeration = key && cursor.state.keys.get(key)?.enumeration;
  // The first entry may have been skipped on purpose, on a path that does not read it.
  if (numberOf(request.argument('index')) === 0) acquit(request.summary, 'indexStartsAtOne', 'some path starts at 0');
  if (!enumeration || enumeration.call.request.api.entries !== request.api.entries) return;
  const earlier = enumeration.call.request;
  if (earlier.summary !== request.summary && !same(earlier.argument('index'), request.argument('index'))) {
    earlier.summary.observed.add('continued elsewhere');
  }
  const fault = faultOf(cursor.state, enumeration, request);
  if (!fault) return;
  // In a loop with no counter, an index that is written out stays on purpose, and the unseen code that got the name may delete the entry.
  const isFixed = isWrittenOut(cursor, request, 'index');
  const { state, frame } = cursor;
  const mayDelete = state.knows(enumeration.call, Fact.NameGivenAway) && !state.knows(enumeration.call, Fact.Counted);
  if (fault === 'indexStuck' && isFixed && mayDelete)
    return holdBack(frame.run, request.site, fault, 'unseen code is given the name, and may delete the entry');
  const line = lineOf(cursor, (enumeration.by?.request ?? earlier).site);
  report(cursor, request, fault, { index: isFixed ? 'The index' : nameOf(request, 'index', 'The index'), line });
}

function describeEndlessLoop({ drafts, codes, first }: CallSummary): void {
  const draft = drafts.get('endlessOnError');
  if (!draft || !first) return;
  const ends = codes.has(Status.ERROR_NO_MORE_ITEMS);
  const isRoot = predefinedKeyOf(numberOf(first.argument('key')) ?? 0) !== undefined;
  const error = !ends
    ? 'the end of the list'
    : isRoot
      ? 'any lasting error'
      : 'a lasting error such as ERROR_KEY_DELETED';
  // The loop may go on past an entry that is too long on purpose.
  const except = outcomesOf(first.api, first).includes('more-data') ? ' but ERROR_MORE_DATA' : '';
  drafts.set('endlessOnError', {
    ...draft,
    data: { ...draft.data, error, except },
    option: ends ? 'lasting' : undefined,
  });
}

function concludeEnumeration(summary: CallSummary): void {
  describeEndlessLoop(summary);
  if (summary.observed.has('continued elsewhere'))
    for (const fault of ['indexStuck', 'endlessOnError'] as const)
      acquit(summary, fault, 'another call goes on with the listing');
  if ([...summary.codes.keys()].some((code) => !ORDINARY_CODES.includes(code)))
    acquit(summary, 'endlessOnError', 'the loop names the errors that it expects');
}

export const enumerationCheck: Subscriber = {
  calling: checkEnumeration,
  called: noteEnumeration,
  loopEntered: noteLoopEntry,
  loopBounded: noteBound,
  counted: noteCount,
  registryMayChange: noteEntriesMayChange,
  used({ state }, outputs, use) {
    for (const { origin } of outputs)
      if (use === 'given' && origin.part === 'nameBuffer' && !origin.invalid)
        state.learn(origin.call, Fact.NameGivenAway);
  },
  escaped({ state }, values) {
    for (const [key, { enumeration }] of state.keys)
      if (enumeration && values.includes(key))
        state.updateKey(key, { enumeration: { ...enumeration, since: 'changed' } });
  },
  concluded: concludeEnumeration,
};
