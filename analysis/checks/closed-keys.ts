/**
 *   never set ──open fails──▶ garbage ──close──▶ fault
 *       │
 *     open ──▶ open ──close──▶ closed ──any use──▶ fault
 */
import { predefinedKeyOf } from '../../win32/constants.js';
import type { RegistryCall, Request } from '../calls.js';
import type { Cursor } from '../interpret/cursor.js';
import { handOn } from '../interpret/escape.js';
import { objectAt } from '../interpret/memory.js';
import { numberOf, originOf, type Unknown, type Value } from '../state/values.js';
import { draftOf, lineOf, nameOf, report } from './report.js';
import { noteGoodUse, useMissingResult } from './unchecked-status.js';

/** A cast may have made a pointer of a handle. */
function handleIn(cursor: Cursor, value: Value): Value {
  const isCast =
    value.kind === 'pointer' &&
    value.field === '0' &&
    (objectAt(cursor, value.object)?.kind ?? 'foreign') === 'foreign';
  return isCast ? value.object : value;
}

/** The identity under which the state keeps what it knows of a key. */
export function keyOf(cursor: Cursor, value: Value | undefined): Unknown | undefined {
  const handle = value && handleIn(cursor, value);
  if (handle?.kind === 'external') return cursor.analysis.permanentFor(handle.path);
  if (handle?.kind === 'unknown') return handle;
  const predefined = predefinedKeyOf(numberOf(handle) ?? 0);
  return predefined === undefined ? undefined : cursor.analysis.permanentFor(String(predefined));
}

function reportUnopened(cursor: Cursor, open: RegistryCall, key: string): void {
  if (!open.keyNeverSet || open.excused) return;
  const { site } = cursor.instruction;
  const data = { key, line: lineOf(cursor, open.request.site) };
  const extra = { site, frame: cursor.frame, trail: cursor.state.trail, finally: { site, text: 'the key is closed' } };
  const { drafts } = open.summary;
  if (!drafts.has(site)) drafts.set(site, draftOf(open.request, 'closeUnopened', data, extra));
}

export function checkKeys(cursor: Cursor, request: Request): void {
  const closes = request.api.operation === 'close';
  for (const role of ['key', 'otherKey'] as const) {
    const given = request.argument(role);
    if (!given) continue;
    const handle = handleIn(cursor, given);
    const origin = originOf(handle);
    if (origin?.direct && origin.invalid && (origin.part === 'newKey' || origin.part === 'result')) {
      if (closes) reportUnopened(cursor, origin.call, nameOf(request, role, 'This key'));
      else useMissingResult(cursor, origin);
      return;
    }
    if (origin && !origin.invalid) noteGoodUse(cursor, origin);
    // What stands in for a key in some other form is beyond following.
    if (handle.kind === 'pointer' || (origin && !origin.direct)) handOn(cursor, handle);
    const closedBy = handle.kind === 'unknown' ? cursor.state.keys.get(handle)?.closedBy : undefined;
    if (!closedBy || (closes && (request.api.idempotent || closedBy.request.api.idempotent))) continue;
    const data = { key: nameOf(request, role, 'This key'), line: lineOf(cursor, closedBy.request.site) };
    report(cursor, request, closes ? 'doubleClose' : 'useAfterClose', data);
  }
}

export function noteClose(cursor: Cursor, call: RegistryCall): void {
  const given = call.request.argument('key');
  const key = given && handleIn(cursor, given);
  if (key?.kind !== 'unknown' || key.origin?.invalid) return;
  if (key.fromCaller) cursor.frame.run.taken.add(key);
  const known = cursor.state.keys.get(key);
  cursor.state.changeKeys().set(key, { openedBy: known?.openedBy, closedBy: known?.closedBy ?? call });
}

export function checkAdoption(cursor: Cursor, key: Value): void {
  const origin = originOf(key);
  if (origin?.part === 'newKey' && origin.direct && origin.invalid) reportUnopened(cursor, origin.call, 'This key');
}

export function checkCloseHandle(cursor: Cursor, handle: Value): void {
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
