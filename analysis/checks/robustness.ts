/** Reads that work until a value has another type or is longer than expected. */
import { GetValueFlag, Status } from '../../win32/constants.js';
import type { CallSummary, Request } from '../calls.js';
import type { Cursor } from '../interpret/cursor.js';
import { objectAt } from '../interpret/memory.js';
import { numberOf, originOf } from '../state/values.js';
import { conclude, describeSubject } from './report.js';
import { isSameSubject } from './stale-size.js';

export function noteRetry(cursor: Cursor, request: Request): void {
  const { operation } = request.api;
  if (operation !== 'read' && operation !== 'enumerate') return;
  const { observed } = request.summary;
  const { overflow, lastCall } = cursor.state;
  if (overflow && isSameSubject(overflow.request, request)) {
    overflow.summary.observed.add('retried');
    observed.add('is a retry');
  }
  const data = request.sized('buffer');
  // A helper's NULL buffer may be a real one for its next caller.
  const given = request.argument('buffer');
  if (given && (request.has('buffer') || request.frame.caller?.args.includes(given))) observed.add('had buffer');
  if (!data?.buffer) return;
  const probe = originOf(data.size)?.call ?? lastCall;
  if (probe?.outcome === 'success' && probe.summary !== request.summary && isSameSubject(probe.request, request)) {
    probe.summary.observed.add('followed by read');
    request.summary.probe = probe.summary;
  }
  const isCallers = !objectAt(cursor, data.buffer.object) && data.buffer.object.fromCaller;
  if (!request.readsScalar && !isCallers) observed.add('variable length');
}

export function wasRetried({ observed, codes }: CallSummary): boolean {
  return observed.has('retried') && codes.has(Status.ERROR_MORE_DATA);
}

export function concludeRobustness(summary: CallSummary): void {
  const { observed, first, probe } = summary;
  if (!first) return;
  const isRetry = observed.has('is a retry');
  if (observed.has('variable length') && !wasRetried(summary) && !isRetry) {
    conclude(summary, 'noRetry', { value: describeSubject(first) });
  }
  const restriction = first.argument('restriction');
  const isRestricted =
    restriction && ((numberOf(restriction) ?? 0) & GetValueFlag.RRF_RT_ANY) !== GetValueFlag.RRF_RT_ANY;
  const isTested = observed.has('type seen') || probe?.observed.has('type seen');
  if (observed.has('data decoded') && !first.api.fixedType && !isRestricted && !isTested) {
    conclude(summary, 'typeNotChecked', { value: describeSubject(first) });
  }
}
