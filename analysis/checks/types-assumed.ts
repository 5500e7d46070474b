/** A wrapper gives data of whatever type the value has. A cast, or a read of one type, takes that type for granted. */
import { nameIn, ValueType } from '../../win32/constants.js';
import type { Request } from '../calls.js';
import { addressOf } from '../interpret/addresses.js';
import { isCaught, type Analysis, type Cursor } from '../interpret/cursor.js';
import type { Subscriber } from '../interpret/events.js';
import { isPartOfWindows, listingOf } from '../interpret/existence.js';
import type { Conversion } from '../machine.js';
import { acquit, report } from '../reporting/drafts.js';
import { describeSubject, lineOf } from '../reporting/words.js';
import { numberOf, originOf, type Value } from '../state/values.js';

/** The names of the values that the file writes, and of those whose type it asks for. */
interface ValueNames {
  readonly written: Set<string | undefined>;
  readonly examined: Set<string | undefined>;
}

const namesByFile = new WeakMap<Analysis, ValueNames>();

function namesIn({ analysis }: Cursor): ValueNames {
  const names = namesByFile.get(analysis) ?? { written: new Set(), examined: new Set() };
  namesByFile.set(analysis, names);
  return names;
}

/** The read that gave this very data. */
function readOf(value: Value | undefined): Request | undefined {
  const origin = originOf(value);
  const isData = origin?.direct && !origin.invalid && origin.part === 'result';
  return isData && origin.call.request.api.operation === 'read' ? origin.call.request : undefined;
}

function noteTypeTest(_: Cursor, value: Value): void {
  const summary = readOf(value)?.summary;
  if (!summary) return;
  for (const fault of ['castNeverFits', 'castAgainstDefault', 'typeAssumed'] as const)
    acquit(summary, fault, 'the type of the data is tested');
}

function checkAssumption(cursor: Cursor, request: Request, assumed: string): void {
  if (isPartOfWindows(request)) return;
  const { written, examined } = namesIn(cursor);
  const { value: name } = addressOf(request);
  const excuse = () => (written.has(name) || examined.has(name) ? 'the file writes or examines the value' : undefined);
  report(cursor, request, 'typeAssumed', { value: describeSubject(request), assumed }, { excuse });
}

function checkConversion(cursor: Cursor, value: Value, { name, type, throws, isHandled }: Conversion): void {
  const request = readOf(value);
  if (!request) return;
  const data = { type: name, line: lineOf(cursor, cursor.instruction.site) };
  const isListed = listingOf(request) !== undefined;
  const fallback = request.argument('valueType');
  if (type === 'none') report(cursor, request, 'castNeverFits', data);
  else if (!throws || isHandled) return;
  else if ((numberOf(fallback) ?? type) !== type && !isListed) report(cursor, request, 'castAgainstDefault', data);
  else checkAssumption(cursor, request, name);
}

/** A copy of all values meets those that the wrapper cannot read, unless it tells them apart by their type. */
function checkCopy(cursor: Cursor, write: Request): void {
  const read = readOf(write.argument('value'));
  const typeSource = originOf(write.argument('valueType'))?.call;
  if (!read?.api.skipsSomeTypes || !listingOf(read)) return;
  const isTested = () =>
    read.summary.observed.has('tested for success') || typeSource?.summary.observed.has('tested for success');
  const excuse = () => (isTested() ? 'the data or its type is tested' : undefined);
  report(cursor, read, 'unreadableType', { line: lineOf(cursor, write.site) }, { excuse });
}

function checkCall(cursor: Cursor, request: Request): void {
  const { operation, tellsType, reads, managesBuffers } = request.api;
  if (!managesBuffers) return;
  if (tellsType) namesIn(cursor).examined.add(addressOf(request).value);
  if (reads !== undefined && !isCaught(cursor)) checkAssumption(cursor, request, nameIn(ValueType, reads) ?? 'data');
  if (operation !== 'write') return;
  namesIn(cursor).written.add(addressOf(request).value);
  checkCopy(cursor, request);
}

export const typesAssumedCheck: Subscriber = {
  calling: checkCall,
  converted: checkConversion,
  typeTested: noteTypeTest,
};
