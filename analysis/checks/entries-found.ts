/** Keeps a path's record of the entries that it has found. It reports nothing itself. */
import type { RegistryCall, Request } from '../calls.js';
import { addressOf, entryNeededBy, holds, spellName } from '../interpret/addresses.js';
import type { Cursor } from '../interpret/cursor.js';
import type { Subscriber } from '../interpret/events.js';
import { listsNames, namesEntry } from '../interpret/existence.js';
import { discoveriesIn, withDiscovery, without } from '../state/found.js';
import type { State } from '../state/state.js';
import { originOf, stringOf, type Value } from '../state/values.js';

function noteEntry(state: State, request: Request, address = addressOf(request)): void {
  state.found = withDiscovery(state.found, { kind: 'entry', address, request });
}

function noteCall({ state }: Cursor, { request, outcome }: RegistryCall): void {
  const { api, subject } = request;
  // Only the wrappers turn a missing entry into a null or an exception.
  if (outcome !== 'success' || api.failure === undefined || !subject.has('key') || api.operation === 'close') return;
  const address = addressOf(request);
  if (api.operation === 'delete') {
    state.found = without(state.found, (each) => each.kind !== 'name' && holds(address, each.address));
  } else if (listsNames(api)) {
    state.found = withDiscovery(state.found, { kind: 'listing', address, request });
  } else if (namesEntry(request)) {
    noteEntry(state, request, entryNeededBy(request));
  }
}

/** A read with a default succeeds without its value. To test what it gave is to look for that value. */
function noteDefaultTested({ state }: Cursor, value: Value): void {
  const request = originOf(value)?.call.request;
  if (request?.api.managesBuffers && request.has('fallback')) noteEntry(state, request);
}

function noteNamesSought({ state }: Cursor, values: readonly Value[]): void {
  if (!state.found) return;
  const names = values.filter((value) => stringOf(value) !== undefined);
  if (names.length === 0 || ![...discoveriesIn(state.found)].some(({ kind }) => kind === 'listing')) return;
  for (const name of names) state.found = withDiscovery(state.found, { kind: 'name', name: spellName(name) });
}

export const entriesFoundCheck: Subscriber = {
  called: noteCall,
  calledUnseen: noteNamesSought,
  testedForTruth: noteDefaultTested,
  compared(cursor, subject, _, other) {
    noteDefaultTested(cursor, subject);
    if (other.kind === 'constant') noteNamesSought(cursor, [other]);
  },
};
