/**
 *   never set ──open fails──▶ garbage ──close──▶ fault
 *       │
 *     open ──▶ open ──close──▶ closed ──any use──▶ fault
 */
import type { RegistryCall, Request } from '../calls.js';
import type { Cursor } from '../interpret/cursor.js';
import type { Subscriber } from '../interpret/events.js';
import { isPartOfWindows } from '../interpret/existence.js';
import { failedOpenOf, handleIn, KEY_ROLES } from '../interpret/keys.js';
import { draftOf, holdBack, report } from '../reporting/drafts.js';
import { lineOf, nameOf } from '../reporting/words.js';
import { originOf, type Value } from '../state/values.js';

function reportUnopened(cursor: Cursor, open: RegistryCall, key: string): void {
  if (!open.keyNeverSet) return;
  const { site } = cursor.instruction;
  const excuse = cursor.state.excuseFor(open);
  if (excuse) return holdBack(cursor.frame.run, site, 'closeUnopened', excuse);
  const data = { key, line: lineOf(cursor, open.request.site) };
  const extra = { site, frame: cursor.frame, trail: cursor.state.trail, finally: { site, text: 'the key is closed' } };
  const { drafts } = open.summary;
  const option = open.request.rarelyFails ? 'unlikely' : undefined;
  if (!drafts.has(site) || drafts.get(site)?.option)
    drafts.set(site, draftOf(open.request, 'closeUnopened', data, { ...extra, option }));
}

/** An open that throws assigns nothing, and in Python the variable that was to hold its key then does not exist. */
function reportUnbound(cursor: Cursor, close: Request): void {
  const open = cursor.state.lastCall;
  if (open?.outcome !== 'failure' || open.request.api.operation !== 'open' || open.request.api.failure !== 'throws')
    return;
  const { site } = close;
  if (cursor.block.handler?.catches)
    return holdBack(cursor.frame.run, site, 'closeUnbound', 'a handler catches the error');
  const data = { key: nameOf(close, 'key', 'This key'), line: lineOf(cursor, open.request.site) };
  const option = open.request.rarelyFails || isPartOfWindows(open.request) ? 'unlikely' : undefined;
  report(cursor, close, 'closeUnbound', { ...data, function: open.request.native.name }, { option });
}

function checkKeys(cursor: Cursor, request: Request): void {
  const closes = request.api.operation === 'close';
  for (const role of KEY_ROLES) {
    const given = request.argument(role);
    if (!given) continue;
    if (closes && given.kind === 'contents' && given.fill === 'unset') return reportUnbound(cursor, request);
    const handle = handleIn(cursor, given);
    const failed = failedOpenOf(handle);
    if (failed) return reportUnopened(cursor, failed.call, nameOf(request, role, 'This key'));
    const closedBy = handle.kind === 'unknown' ? cursor.state.keys.get(handle)?.closedBy : undefined;
    if (!closedBy || (closes && (request.api.idempotent || closedBy.request.api.idempotent))) continue;
    const data = { key: nameOf(request, role, 'This key'), line: lineOf(cursor, closedBy.request.site) };
    report(cursor, request, closes ? 'doubleClose' : 'useAfterClose', data);
  }
}

function checkAdoption(cursor: Cursor, key: Value): void {
  const origin = originOf(key);
  if (origin?.part === 'newKey' && origin.direct && origin.invalid) reportUnopened(cursor, origin.call, 'This key');
}

function checkCloseHandle(cursor: Cursor, handle: Value): void {
  const open = handle.kind === 'unknown' ? cursor.state.keys.get(handle)?.openedBy : undefined;
  if (!open) return;
  const { site } = cursor.instruction;
  const extra = {
    site,
    frame: cursor.frame,
    trail: cursor.state.trail,
    finally: { site, text: 'CloseHandle is called' },
  };
  open.summary.drafts.set(
    site,
    draftOf(open.request, 'closeHandleOnKey', { line: lineOf(cursor, open.request.site) }, extra),
  );
}

export const closedKeysCheck: Subscriber = {
  calling: checkKeys,
  closing: checkKeys,
  adopted: checkAdoption,
  closedAsHandle: checkCloseHandle,
};
