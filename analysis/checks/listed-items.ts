/** A listing holds only the values that exist, so an item that is taken from it by name may be `undefined`. */
import { isStandardEntry } from '../../win32/standard-entries.js';
import type { Request } from '../calls.js';
import { addressOf, holds, knownPathOf } from '../interpret/addresses.js';
import { expectsNull, type Cursor } from '../interpret/cursor.js';
import type { Subscriber } from '../interpret/events.js';
import { acquit, holdBack, reportAtUse } from '../reporting/drafts.js';
import { lineOf } from '../reporting/words.js';
import { discoveriesIn } from '../state/found.js';
import { includes, NULLISH } from '../state/ranges.js';
import { isNamedItem, isTable, readingOf } from '../state/readings.js';
import type { Constant, Unknown, Value } from '../state/values.js';

function isSureToExist({ state }: Cursor, listing: Request, name: string): boolean {
  const entry = { key: addressOf(listing).key, value: name.toLowerCase() };
  const known = knownPathOf(entry);
  if (known && isStandardEntry(known.root, known.path, entry.value)) return true;
  return [...discoveriesIn(state.found)].some((each) => each.kind === 'entry' && holds(entry, each.address));
}

function checkItem(cursor: Cursor, item: Unknown | Constant): void {
  const isUntested = item.kind === 'unknown' && isNamedItem(item) && includes(cursor.state.rangeOf(item), NULLISH);
  const isNotFound = item.kind === 'constant' && readingOf(item)?.items === 'list';
  const request = item.origin?.call.request;
  if (!request || !(isUntested || isNotFound)) return;
  const excuse = (reason: string): void => holdBack(cursor.frame.run, request.site, 'missingItem', reason);
  if (expectsNull(cursor)) return excuse('a handler may be there for it');
  if (isUntested && isSureToExist(cursor, request, item.path)) return excuse('the value is known to exist');
  const name = isUntested ? `value "${item.path}"` : 'such value';
  reportAtUse(cursor, request, 'missingItem', { name, line: lineOf(cursor, request.site) });
}

/** `Object.keys(values)`, or a validator, may be the program's test. */
function noteListingGivenAway(_cursor: Cursor, values: readonly Value[]): void {
  for (const { origin } of values.filter(isTable))
    if (origin) acquit(origin.call.summary, 'missingItem', 'unseen code is given the listing');
}

export const listedItemsCheck: Subscriber = { dereferenced: checkItem, calledUnseen: noteListingGivenAway };
