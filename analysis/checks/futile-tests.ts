/** An open that throws when it fails never gives a null, so a test for one does not stand in for a handler. */
import { notesPerCall, type Request } from '../calls.js';
import type { Block } from '../flow/graph.js';
import type { Statement } from '../form/program.js';
import { isCaught, type Cursor } from '../interpret/cursor.js';
import type { Subscriber } from '../interpret/events.js';
import { isPartOfWindows } from '../interpret/existence.js';
import { CallersCare } from '../reporting/callers.js';
import { acquit, report } from '../reporting/drafts.js';
import { lineOf } from '../reporting/words.js';
import { originOf, type Value } from '../state/values.js';

const placeOf = notesPerCall((): { block?: Block } => ({}));
const callersCare = new CallersCare();

/** To test a key that was just created, or a local root, is only caution. */
function mayBeMissing(request: Request): boolean {
  const { operation, failure, entries } = request.api;
  return operation === 'open' && failure === 'throws' && !entries && (request.has('subKey') || request.has('machine'));
}

/** Where paths have joined, the variable may hold a null that came by another way. */
function followsOnly(block: Block, first: Block | undefined): boolean {
  const [before, other] = block.predecessors;
  return (
    block === first || (before !== undefined && !other && before.order < block.order && followsOnly(before, first))
  );
}

function noteOpen(cursor: Cursor, request: Request): void {
  if (!mayBeMissing(request)) return;
  placeOf(request.summary).block = cursor.block;
  const isSafe = isCaught(cursor) || request.isKnownToExist || isPartOfWindows(request);
  callersCare.note(request, isSafe);
  if (isSafe) acquit(request.summary, 'testAfterThrow', 'a handler deals with the failure, or the key is there');
}

/** Ruby's `if` is an expression. */
function isIf(statement: object): boolean {
  const form = statement as Partial<Statement>;
  return form.kind === 'if' || (form.kind === 'evaluate' && form.value?.kind === 'conditional');
}

function checkTest(cursor: Cursor, value: Value): void {
  const origin = originOf(value);
  if (!origin?.direct || origin.call.key !== value || origin.call !== cursor.state.lastCall) return;
  const { request } = origin.call;
  if (!mayBeMissing(request) || !followsOnly(cursor.block, placeOf(request.summary).block)) return;
  const { site, statement } = cursor.instruction;
  // A `?.` is a habit, and no plan for a failure.
  if (!isIf(statement)) return;
  const extra = { excuse: callersCare.excuseFor(request), finally: { site, text: 'the key is tested' } };
  report(cursor, request, 'testAfterThrow', { line: lineOf(cursor, site) }, extra);
}

export const futileTestsCheck: Subscriber = { calling: noteOpen, testedForTruth: checkTest, testedForNull: checkTest };
