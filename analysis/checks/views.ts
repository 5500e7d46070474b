/** 64-bit Windows keeps two views of HKLM\SOFTWARE, and stores the 32-bit one under WOW6432Node. 32-bit Windows has one. */
import { PredefinedKey } from '../../win32/constants.js';
import type { Request } from '../calls.js';
import { guessConcernsWordSize } from '../contracts/guesses.js';
import { isAvoidable, namesTested } from '../flow/avoidance.js';
import { addressOf, isSpelledOut, spellName } from '../interpret/addresses.js';
import type { Analysis, Cursor, Run } from '../interpret/cursor.js';
import type { Subscriber } from '../interpret/events.js';
import { hasTakenPathBefore, openOf, rootOf, viewAskedBy } from '../interpret/location.js';
import { CallersCare } from '../reporting/callers.js';
import { acquit, report, reportIfAlways } from '../reporting/drafts.js';
import { lineOf } from '../reporting/words.js';
import { SetsByOwner } from '../sets-by-owner.js';
import { same, stringOf, type Value } from '../state/values.js';

type View = ReturnType<typeof viewAskedBy>;

const WOW_NODE = /(?<=^|\\)wow6432node(\\|$)/;
/** Of a user's hive only the classes have two views. */
const SHARED_KEYS = new RegExp(
  String.raw`^(${PredefinedKey.HKEY_LOCAL_MACHINE}\\(?!software\\|\0)|${PredefinedKey.HKEY_CURRENT_USER}\\(?!software\\classes\\)|${PredefinedKey.HKEY_USERS}\\[^\\]+(?<!_classes)\\(?!software\\classes\\))`,
);

const callersCare = new CallersCare();
/** The keys that a file names without WOW6432Node. */
const plainKeys = new SetsByOwner<Analysis, string>();
/** The subkeys that an entry point deletes in a view of its choice, or may do so through code that cannot be seen. */
const deletedWithView = new SetsByOwner<Run, Value>();

/** A key passes its view on to the calls that ask for none. One that came from elsewhere may have any. */
function viewOf(request: Request): View {
  const asked = viewAskedBy(request);
  if (asked !== 'default') return asked;
  const key = request.argument('key');
  const open = openOf(key);
  return open ? viewOf(open) : rootOf(key) === undefined ? 'unknown' : 'default';
}

const describe = (view: View): string => (typeof view === 'number' ? `the ${view}-bit view` : "the program's own view");

function howToAsk({ api }: Request, view: 32 | 64): string {
  return api.advice?.[`view${view}`] ?? `KEY_WOW64_${String(view)}KEY`;
}

function checkChild(cursor: Cursor, request: Request): void {
  const parent = openOf(request.argument('key'));
  const [view, before] = [viewAskedBy(request), parent && viewAskedBy(parent)];
  // A root is in both views, so the view of its handle binds nothing.
  if (!parent || typeof before !== 'number' || !spellName(parent.subject.get('subKey'))) return;
  const differs = typeof view === 'number' && view !== before;
  const data = { view: describe(view), before: describe(before), line: lineOf(cursor, parent.site) };
  reportIfAlways(cursor, request, 'childInOtherView', differs && data, {
    evidence: { argument: request.siteOf('view') ?? request.siteOf('access') },
  });
}

/** The latest call of the path that found the key which `request` names. */
function lookBefore({ state }: Cursor, request: Request): Request | undefined {
  const { key } = addressOf(request);
  for (let step = state.trail; step; step = step.previous) {
    const look = step.event === 'call' && step.call?.outcome === 'success' ? step.call.request : undefined;
    if (
      look?.subject.has('subKey') &&
      look.api.operation !== 'delete' &&
      !look.api.inert &&
      addressOf(look).key === key
    )
      return look;
  }
  return undefined;
}

/** As opposed to a root. The key in a field is one that its object has opened. */
function isOpenedKey(key: Value | undefined): boolean {
  return openOf(key) !== undefined || (key?.kind === 'unknown' && key.parent !== undefined);
}

function checkDelete(cursor: Cursor, request: Request, subKey: Value): void {
  const { run } = cursor.frame;
  const look = lookBefore(cursor, request);
  const before = look && viewAskedBy(look);
  const asked = viewAskedBy(request);
  if (asked === 'unknown' || (asked !== 'default' && asked === before)) deletedWithView.add(run, subKey);
  if (!look || typeof before !== 'number') return;
  // The parent may have been opened in the right view, unless it is an argument under which the look had to ask for it.
  const view = viewOf(request);
  if (view === before || asked === 'unknown' || (view === 'unknown' && isOpenedKey(request.argument('key')))) return;
  const data = { view: describe(view), before: describe(before), line: lineOf(cursor, look.site) };
  const isFallback = () => deletedWithView.of(run).some((other) => same(other, subKey));
  const excuse = () => (isFallback() ? 'another path may delete the key in the right view' : undefined);
  const how = request.api.advice?.view32 ? `with ${howToAsk(request, before)}` : 'as RegDeleteKeyEx can';
  report(cursor, request, 'deleteInOtherView', { ...data, how }, { excuse });
}

/** A test beside the call may be one of the word size. A caller has many others, so there the test's names must say so. */
function isConditional({ frame, site }: Request): boolean {
  for (let { caller } = frame; caller; caller = caller.frame.caller) {
    const { graph } = caller.frame;
    if (isAvoidable(graph, caller.site) && namesTested(graph).some(guessConcernsWordSize)) return true;
  }
  return isAvoidable(frame.graph, site) || frame.definition.hasBuilds?.() === true;
}

/** A key's path without its root, which may differ between the places that are tried. An unknown rest becomes `*`. */
function placeOf(key: string): string {
  return key.slice(key.indexOf('\\') + 1).replace(/\0[^]*/, '*');
}

/** Whether `other` may be the same key as `place`, or one below it. */
function mayCover(place: string, other: string): boolean {
  const [known, otherKnown] = [place.replace(/\*$/, ''), other.replace(/\*$/, '')];
  return otherKnown.startsWith(known) || (other.endsWith('*') && otherKnown !== '' && known.startsWith(otherKnown));
}

function checkSpelling(cursor: Cursor, request: Request): void {
  const { analysis } = cursor;
  const { key } = addressOf(request);
  if (!WOW_NODE.test(key)) plainKeys.add(analysis, placeOf(key));
  if (!WOW_NODE.test(spellName(request.subject.get('subKey'))) || request.api.operation === 'delete')
    return acquit(request.summary, 'nodeSpelledOut', 'on some path the call is given another place');
  if (hasTakenPathBefore(request)) return;
  const mayBeChosen = isConditional(request);
  callersCare.note(request, mayBeChosen);
  if (mayBeChosen) return;
  const plain = placeOf(key).replace(WOW_NODE, '');
  const excuse = () =>
    plainKeys.of(analysis).some((other) => mayCover(plain, other))
      ? 'the file tries the key without WOW6432Node too'
      : callersCare.excuseFor(request)?.();
  report(cursor, request, 'nodeSpelledOut', { how: howToAsk(request, 32) }, { excuse });
}

function checkMachineGuid(cursor: Cursor, request: Request): void {
  if (stringOf(request.subject.get('valueName'))?.replace(/\0+$/, '').toLowerCase() !== 'machineguid') return;
  const { key } = addressOf(request);
  const view = viewOf(request);
  const isMissed =
    isSpelledOut(key) && key.endsWith('\\microsoft\\cryptography\\') && view !== 64 && view !== 'unknown';
  reportIfAlways(cursor, request, 'machineGuid', isMissed && { how: howToAsk(request, 64) }, { option: 'pedantic' });
}

export const viewsCheck: Subscriber = {
  calling(cursor, request) {
    const subKey = request.subject.get('subKey');
    if (request.api.operation === 'read') checkMachineGuid(cursor, request);
    if (!subKey || request.api.ignoresAccess) return;
    checkSpelling(cursor, request);
    if (SHARED_KEYS.test(addressOf(request).key)) return;
    checkChild(cursor, request);
    if (request.api.operation === 'delete') checkDelete(cursor, request, subKey);
  },
  calledUnseen({ frame }, values) {
    // RegDeleteKeyEx is often called through a pointer, since old versions of Windows lack it.
    const [, subKey, ...viewAndReserved] = values.slice(-4);
    if (subKey && viewAndReserved.length === 2) deletedWithView.add(frame.run, subKey);
  },
};
