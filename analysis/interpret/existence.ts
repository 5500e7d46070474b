/** Where a missing entry is a null or an exception, programs look first and then fetch. Only a race could fail then. */
import type { ApiFunction } from '../../win32/api.js';
import { isEssentialKey, isStandardEntry } from '../../win32/standard-entries.js';
import type { Request } from '../calls.js';
import { isWrittenAlike, makesCall } from '../flow/arguments.js';
import { discoveriesIn, type Address } from '../state/found.js';
import type { State } from '../state/state.js';
import { originOf, same, type Value } from '../state/values.js';
import { entryNeededBy, holds, isSpelledOut, knownPathOf, splitAddress } from './addresses.js';
import { openOf } from './location.js';
import { piecesOf } from './text.js';

export function listsNames({ listsNames, operation }: ApiFunction): boolean {
  return listsNames === true || operation === 'enumerate';
}

export function namesEntry({ subject }: Request): boolean {
  return subject.has('subKey') || subject.has('valueName');
}

/** The last piece of the name of the entry that a call is about. */
export function lastPieceOfName({ subject }: Request): Value | undefined {
  const name = subject.get('valueName') ?? subject.get('subKey');
  const pieces = name ? piecesOf(name) : [];
  return pieces.findLast((piece) => piece.kind !== 'constant' || !/^[\\\0]*$/.test(String(piece.value))) ?? name;
}

/** The listing or enumeration from which a call has the name of its entry. */
export function listingOf(request: Request): Request | undefined {
  const name = lastPieceOfName(request);
  const isPartlyKnown = name?.kind === 'text' && name.suffix.includes('\\');
  const source = isPartlyKnown ? undefined : originOf(name)?.call.request;
  return source && listsNames(source.api) ? source : undefined;
}

/** What unseen code makes of the same code, such as `pathOf(name)`, is taken to be the same. */
function isAskedAlike(earlier: Request | undefined, later: Request | undefined): boolean {
  if (!earlier || earlier.api.operation !== later?.api.operation) return false;
  return [...later.subject].every(([role, now]) => {
    const before = earlier.subject.get(role);
    if (same(before, now) || (role === 'key' && isAskedAlike(openOf(before), openOf(now)))) return true;
    const [first, second] = [earlier.siteOf(role), later.siteOf(role)];
    return now.kind !== 'constant' && first && second && isWrittenAlike(first, second) && makesCall(first);
  });
}

function isInListing({ found }: State, entry: Address): boolean {
  const { parent, name } = splitAddress(entry);
  const kind = entry.value === undefined ? 'subkeys' : 'values';
  let [isListed, isSought] = [false, !isSpelledOut(name)];
  for (const each of discoveriesIn(found)) {
    if (each.kind === 'name') isSought ||= each.name === name;
    else isListed ||= each.kind === 'listing' && each.address.key === parent && each.request.api.entries === kind;
  }
  return isListed && isSought;
}

/** A value that exists may be empty, and some reads give nothing for it. */
function leavesEmptinessOpen(earlier: Request, later: Request): boolean {
  return later.api.skipsEmpty === true && earlier.api.operation === 'describe';
}

/** Whether this path has listed, written or found the entry that a call needs, and has not deleted it since. */
export function isKnownToExist(state: State, request: Request): boolean {
  if (!namesEntry(request)) return false;
  const entry = entryNeededBy(request);
  const known = entry.value === undefined && !request.api.nullIfDenied ? knownPathOf(entry) : undefined;
  if (known && isEssentialKey(known.path)) return true;
  if (listingOf(request) ?? isInListing(state, entry)) return true;
  for (const each of discoveriesIn(state.found)) {
    if (each.kind === 'name' || leavesEmptinessOpen(each.request, request)) continue;
    if (holds(entry, each.address) || isAskedAlike(each.request, request)) return true;
  }
  return false;
}

/** Whether the entry that a call needs comes with Windows. */
export function isPartOfWindows(request: Request): boolean {
  const entry = entryNeededBy(request);
  const known = knownPathOf(entry);
  return namesEntry(request) && known !== undefined && isStandardEntry(known.root, known.path, entry.value);
}
