/**
 *   idle ──arm──▶ armed ──signal──▶ fired ──wait──▶ fault: nothing will signal again
 *                 │   ▲               │
 *            time-out └──────arm──────┘
 *                 ▼
 *              waited ──arm──▶ fault: the first is still pending
 */
import type { RegistryCall, Request } from '../calls.js';
import type { Contract } from '../contracts/contract.js';
import type { Cursor } from '../interpret/cursor.js';
import type { Subscriber } from '../interpret/events.js';
import { keyOf } from '../interpret/keys.js';
import { report, reportIfAlways } from '../reporting/drafts.js';
import { lineOf } from '../reporting/words.js';
import { isNullPointer, numberOf, same, type Value } from '../state/values.js';

function isAsynchronous(request: Request): boolean {
  return Boolean(numberOf(request.argument('asynchronous')));
}

/** An event may be passed as an object in one place and as its handle in another. */
function isEventOf(request: Request, handle: Value): boolean {
  const event = request.argument('event');
  return (
    same(event, handle) ||
    (event?.kind === 'unknown' && event.parent === (handle.kind === 'pointer' ? handle.object : handle))
  );
}

function checkNotification(cursor: Cursor, request: Request): void {
  if (request.api.operation !== 'notify') return;
  const lacksEvent = isAsynchronous(request) && isNullPointer(request.argument('event'));
  reportIfAlways(cursor, request, 'asynchronousWithoutEvent', lacksEvent && {});
  const key = keyOf(cursor, request.argument('key'));
  const { remote, watch } = (key && cursor.state.keys.get(key)) ?? {};
  reportIfAlways(cursor, request, 'remoteKey', remote === true && {});
  if (!watch) return;

  const earlier = watch.call.request;
  const differs = (['filter', 'subtree'] as const).some((role) => {
    const [was, is] = [numberOf(earlier.argument(role)), numberOf(request.argument(role))];
    return was !== undefined && is !== undefined && was !== is;
  });
  const isPending = watch.phase === 'waited' || (watch.phase === 'armed' && cursor.state.lastCall === watch.call);
  const data = { line: lineOf(cursor, earlier.site) };
  if (differs) report(cursor, request, 'filterChanged', data);
  else if (isPending && isAsynchronous(request)) report(cursor, request, 'armedWhilePending', data);
}

function noteArming(cursor: Cursor, call: RegistryCall): void {
  if (call.request.api.operation !== 'notify') return;
  const key = keyOf(cursor, call.request.argument('key'));
  const phase = isAsynchronous(call.request) ? 'armed' : 'fired';
  if (key) cursor.state.updateKey(key, { watch: call.outcome === 'success' ? { call, phase } : undefined });
}

function noteWait(cursor: Cursor, handles: readonly Value[], signalled: number | undefined): void {
  const { state } = cursor;
  for (const [key, { watch }] of state.keys) {
    if (!watch || !isAsynchronous(watch.call.request)) continue;
    const { call, phase } = watch;
    const position = handles.findIndex((handle) => isEventOf(call.request, handle));
    if (position < 0) continue;
    if (phase === 'fired') {
      const { site } = cursor.instruction;
      const last = { site, text: 'the event is waited for again' };
      report(cursor, call.request, 'armedOnce', { line: lineOf(cursor, site) }, { finally: last });
    } else if (signalled === undefined || signalled === position) {
      state.updateKey(key, { watch: { call, phase: signalled === undefined ? 'waited' : 'fired' } });
    }
  }
}

/** Code that is given the key or its event may arm it again. */
function forgetEscaped({ state }: Cursor, values: readonly Value[]): void {
  for (const [key, { watch }] of state.keys)
    if (watch && values.some((value) => value === key || isEventOf(watch.call.request, value)))
      state.updateKey(key, { watch: undefined });
}

/** So may any unseen code, if the key lives in a global or in the caller's memory. */
function forgetShared({ state }: Cursor, _: readonly Value[], { touchesRegistry }: Contract): void {
  if (touchesRegistry === 'no') return;
  for (const [key, { watch, openedBy, owner, loan }] of state.keys) {
    const isShared = key.parent ?? (key.permanent || (openedBy && (!owner || loan) && !openedBy.request.ownership));
    if (watch && isShared) state.updateKey(key, { watch: undefined });
  }
}

export const notificationsCheck: Subscriber = {
  calling: checkNotification,
  called: noteArming,
  waited: noteWait,
  escaped: forgetEscaped,
  calledUnseen: forgetShared,
};
