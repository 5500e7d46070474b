/** Path holds references such as %USERPROFILE%, which only REG_EXPAND_SZ and a reader that expands them keep alive. */
import { ValueType } from '../../win32/constants.js';
import { isEnvironmentKey } from '../../win32/places.js';
import type { CallSummary, Request } from '../calls.js';
import type { Cursor, Run } from '../interpret/cursor.js';
import type { Subscriber } from '../interpret/events.js';
import { keyPathOf, rootOf } from '../interpret/location.js';
import { piecesOf } from '../interpret/text.js';
import { dataWritten, typeWritten } from '../interpret/written.js';
import { acquit, report, reportAtUse } from '../reporting/drafts.js';
import { lineOf } from '../reporting/words.js';
import { isNamed, spell } from '../state/spelling.js';
import { originOf, stringOf, type Value } from '../state/values.js';

/** The entry points in which the first write of some path gives Path another type, or one that is not known. */
const choosingType = new WeakSet<Run>();

function isUnderEnvironment(request: Request): boolean {
  return isEnvironmentKey(rootOf(request.argument('key')), spell(keyPathOf(request)));
}

/** The path has compared the length of some text with a bound near the limit. */
function hasTestedLength({ state }: Cursor, limit: number): boolean {
  return [...state.constraints].some(([unknown, range]) => {
    const most = range.at(-1) ?? Infinity;
    return unknown.lengthOf !== undefined && most > limit / 4 && most <= limit * 2;
  });
}

function writesPath(request: Request): boolean {
  const isPath = request.api.operation === 'write' && isNamed(request.subject.get('valueName'), 'Path');
  return isPath && isUnderEnvironment(request);
}

function followsWriteOfPath({ state }: Cursor): boolean {
  for (let step = state.trail; step; step = step.previous) if (step.call && writesPath(step.call.request)) return true;
  return false;
}

function checkWrite(cursor: Cursor, request: Request): void {
  const { cutsAt, advice } = request.api;
  // On another path the same call may write Path under the name that a listing gave, with the type that it had.
  if (request.api.operation === 'write' && typeWritten(request) !== ValueType.REG_SZ)
    acquit(request.summary, 'pathAsPlainText', 'the call chooses between two types');
  if (!writesPath(request)) return;
  if (cutsAt !== undefined) {
    const data = dataWritten(cursor, request);
    if (!data || (stringOf(data)?.length ?? Infinity) <= cutsAt) return;
    if (hasTestedLength(cursor, cutsAt)) acquit(request.summary, 'pathCut', 'the length is tested');
    else report(cursor, request, 'pathCut', { limit: cutsAt.toLocaleString('en') });
  } else if (typeWritten(request) === ValueType.REG_SZ) {
    const evidence = { argument: request.siteOf('type') ?? request.siteOf('valueType') };
    report(
      cursor,
      request,
      'pathAsPlainText',
      { remedy: advice?.expand ?? 'Write it as REG_EXPAND_SZ.' },
      { evidence },
    );
  } else if (!followsWriteOfPath(cursor)) {
    choosingType.add(cursor.frame.run);
  }
}

function checkEnvironment(cursor: Cursor, name: Value, value: Value): void {
  if (!isNamed(name, 'Path')) return;
  for (const piece of piecesOf(value)) {
    const { call, part } = originOf(piece) ?? {};
    if (!call || part === 'status' || !call.request.api.reading?.unexpanded) continue;
    const { request } = call;
    // Of all the values that a listing of the key holds, only Path has a reason to get here.
    const isPath = !request.has('valueName') || isNamed(request.subject.get('valueName'), 'Path');
    if (isPath && isUnderEnvironment(request))
      reportAtUse(cursor, request, 'pathNotExpanded', { line: lineOf(cursor, request.site) });
  }
}

function conclude(summary: CallSummary, run: Run): void {
  if (choosingType.has(run)) acquit(summary, 'pathAsPlainText', 'the program chooses between two types');
}

export const pathDamageCheck: Subscriber = {
  calling: checkWrite,
  environmentSet: checkEnvironment,
  concluded: conclude,
};
