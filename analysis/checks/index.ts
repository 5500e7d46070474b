/** The order in which the checks see a registry call. */
import type { CallSummary, RegistryCall, Request } from '../calls.js';
import type { Cursor, Run } from '../interpret/cursor.js';
import { checkRights } from './access-rights.js';
import { checkArguments } from './arguments.js';
import { checkDirections } from './bindings.js';
import { checkKeys, noteClose } from './closed-keys.js';
import { checkEnumeration, concludeEnumeration, noteEnumeration } from './enumeration.js';
import { concludeLeaks } from './leaks.js';
import { checkNotification, noteArming } from './notifications.js';
import { concludeRobustness, noteRetry } from './robustness.js';
import { checkStaleSize, concludeStaleSize } from './stale-size.js';
import { concludeStatusTests } from './status-tests.js';
import { concludeTerminators } from './strings-read.js';
import { concludeUncheckedStatus, noteSuccessAfterProbe, useInputs } from './unchecked-status.js';
import { checkNameEncodings, checkWrittenValue } from './values-written.js';
import { checkSizes, concludeSizes } from './wrong-size.js';

export function checkRequest(cursor: Cursor, request: Request): void {
  checkDirections(cursor, request);
  checkKeys(cursor, request);
  if (request.api.operation === 'close' || cursor.state.ended) return;
  useInputs(cursor, request);
  checkArguments(cursor, request);
  checkNameEncodings(cursor, request);
  checkRights(cursor, request);
  noteRetry(cursor, request);
  checkSizes(
    cursor,
    request,
    request.sizes.filter((sized) => !checkStaleSize(cursor, request, sized)),
  );
  if (request.api.operation === 'write') checkWrittenValue(cursor, request);
  if (request.api.operation === 'enumerate') checkEnumeration(cursor, request);
  if (request.api.operation === 'notify') checkNotification(cursor, request);
}

export function noteOutcome(cursor: Cursor, call: RegistryCall): void {
  const { operation } = call.request.api;
  if (operation === 'close') return noteClose(cursor, call);
  if (operation === 'notify') noteArming(cursor, call);
  if (operation === 'read') noteSuccessAfterProbe(cursor, call);
  noteEnumeration(cursor, call);
}

export function concludeCall(summary: CallSummary, run: Run): void {
  concludeStaleSize(summary);
  concludeSizes(summary);
  concludeLeaks(summary, run);
  concludeEnumeration(summary);
  concludeTerminators(summary);
  concludeRobustness(summary);
  concludeUncheckedStatus(summary, run);
  const cause = concludeStatusTests(summary);
  for (const [key, { fault }] of summary.drafts) {
    const isExplained = summary.silenced || (cause !== undefined && fault !== cause && FOLLOWS_FROM_STATUS.has(fault));
    if (isExplained || summary.acquitted.has(fault)) summary.drafts.delete(key);
  }
}

/** What a status that is read the wrong way leads to. */
const FOLLOWS_FROM_STATUS: ReadonlySet<string> = new Set([
  'uncheckedOutput',
  'outputUsedAfterFailure',
  'ignoredStatus',
  'leakedKey',
  'closeUnopened',
  'endlessOnError',
  'lastError',
  'noRetry',
]);
