/** Reads that work until a value has another type or is longer than expected. */
import { GetValueFlag } from '../../win32/constants.js';
import { notesPerCall, type CallSummary, type Request } from '../calls.js';
import type { ComparisonOperator } from '../form/program.js';
import type { Cursor } from '../interpret/cursor.js';
import type { Subscriber } from '../interpret/events.js';
import { objectAt } from '../interpret/memory.js';
import { isProbeFor, isSameSubject } from '../interpret/subjects.js';
import type { Output } from '../interpret/uses.js';
import { conclude } from '../reporting/drafts.js';
import { describeSubject } from '../reporting/words.js';
import { numberOf, originOf, type Value } from '../state/values.js';

/** The earlier calls for the same value that a read relies on. */
const probesOf = notesPerCall(() => new Set<CallSummary>());

function noteRetry(cursor: Cursor, request: Request): void {
  const { operation } = request.api;
  if (operation !== 'read' && operation !== 'enumerate') return;
  const { observed } = request.summary;
  const { overflow, lastCall } = cursor.state;
  // A value that was too long to list may be read by its name, but a subkey cannot be.
  const isOtherKind = overflow?.request.api.entries === 'subkeys' && operation === 'read';
  if (overflow && !isOtherKind && isSameSubject(overflow.request, request)) {
    overflow.summary.observed.add('retried');
    observed.add('is a retry');
  }
  const data = request.sized('buffer');
  // A helper's NULL buffer may be a real one for its next caller.
  const given = request.argument('buffer');
  if (given && (request.has('buffer') || request.frame.caller?.args.includes(given))) observed.add('had buffer');
  if (!data?.buffer) return;
  const probe = originOf(data.size)?.call ?? lastCall;
  if (probe?.outcome === 'success' && isProbeFor(probe.request, request) && probe.summary !== request.summary) {
    probe.summary.observed.add('followed by read');
    probesOf(request.summary).add(probe.summary);
  }
  const isCallers = !objectAt(cursor, data.buffer.object) && data.buffer.object.fromCaller;
  if (!request.readsScalar && (!isCallers || probesOf(request.summary).size > 0)) observed.add('variable length');
}

function noteUses(_: Cursor, outputs: readonly Output[]): void {
  for (const { origin, raw } of outputs) {
    const { observed } = origin.call.summary;
    if (origin.part === 'typeOut') observed.add('type seen');
    if (origin.part === 'buffer' && !raw && !origin.invalid) observed.add('data decoded');
  }
}

function noteTypeComparison(_: Cursor, subject: Value, __: ComparisonOperator, other: Value): void {
  for (const origin of [originOf(subject), originOf(other)])
    if (origin?.part === 'typeOut') origin.call.summary.observed.add('type seen');
}

function concludeRobustness(summary: CallSummary): void {
  const { observed, first } = summary;
  if (!first) return;
  const isRetry = observed.has('is a retry');
  if (observed.has('variable length') && !summary.isRetried && !isRetry) {
    conclude(summary, 'noRetry', { value: describeSubject(first) });
  }
  const restriction = first.argument('restriction');
  const isRestricted =
    restriction && ((numberOf(restriction) ?? 0) & GetValueFlag.RRF_RT_ANY) !== GetValueFlag.RRF_RT_ANY;
  const isTested = [summary, ...probesOf(summary)].some((each) => each.observed.has('type seen'));
  if (observed.has('data decoded') && !first.api.fixedType && !isRestricted && !isTested) {
    conclude(summary, 'typeNotChecked', { value: describeSubject(first) });
  }
}

export const robustnessCheck: Subscriber = {
  calling: noteRetry,
  used: noteUses,
  compared: noteTypeComparison,
  concluded: concludeRobustness,
};
