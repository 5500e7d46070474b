/** A key has two lists of names, and a value's name opens no subkey. */
import type { Request } from '../calls.js';
import type { Cursor } from '../interpret/cursor.js';
import type { Subscriber } from '../interpret/events.js';
import { listingOf } from '../interpret/existence.js';
import { reportIfAlways } from '../reporting/drafts.js';
import { lineOf } from '../reporting/words.js';
import { originOf, same } from '../state/values.js';

function checkOpen(cursor: Cursor, request: Request): void {
  const { api, subject } = request;
  if (api.operation !== 'open' || api.entries) return;
  const listing = listingOf(request);
  const name = subject.get('subKey');
  // An enumeration of values also gives their data, which may well name a subkey.
  const isName = name?.kind === 'unknown' && (listing?.api.listsNames ?? originOf(name)?.part === 'nameBuffer');
  const isWrong = isName && listing?.api.entries === 'values' && same(listing.subject.get('key'), subject.get('key'));
  const data = isWrong && { listing: listing.native.name, line: lineOf(cursor, listing.site) };
  reportIfAlways(cursor, request, 'valueOpenedAsKey', data);
}

export const listedNamesCheck: Subscriber = { calling: checkOpen };
