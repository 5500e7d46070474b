/** A listing holds only the values that exist, so an item that is taken from it by name may be `undefined`. */
import { expectsNull, type Cursor } from '../interpret/cursor.js';
import type { Subscriber } from '../interpret/events.js';
import { holdBack, reportAtUse } from '../reporting/drafts.js';
import { lineOf } from '../reporting/words.js';
import { includes, NULLISH } from '../state/ranges.js';
import { isNamedItem, readingOf } from '../state/readings.js';
import type { Constant, Unknown } from '../state/values.js';

function checkItem(cursor: Cursor, item: Unknown | Constant): void {
  const isUntested = item.kind === 'unknown' && isNamedItem(item) && includes(cursor.state.rangeOf(item), NULLISH);
  const isNotFound = item.kind === 'constant' && readingOf(item)?.items === 'list';
  const request = item.origin?.call.request;
  if (!request || !(isUntested || isNotFound)) return;
  if (expectsNull(cursor))
    return holdBack(cursor.frame.run, request.site, 'missingItem', 'a handler may be there for it');
  const name = isUntested ? `value "${item.path}"` : 'such value';
  reportAtUse(cursor, request, 'missingItem', { name, line: lineOf(cursor, request.site) });
}

export const listedItemsCheck: Subscriber = { dereferenced: checkItem };
