/** Outside the user's own hive, only an administrator is given a key with write rights, whatever is then done with it. */
import { KeyOption, PredefinedKey, Right, rightsIn } from '../../win32/constants.js';
import { notesPerCall, type CallSummary, type RegistryCall, type Request } from '../calls.js';
import { namesGivenTo } from '../flow/avoidance.js';
import type { Site } from '../form/program.js';
import { isSameSite } from '../form/sites.js';
import { spellName } from '../interpret/addresses.js';
import type { Analysis, Cursor, Frame, Run } from '../interpret/cursor.js';
import { walk } from '../interpret/escape.js';
import type { Subscriber } from '../interpret/events.js';
import { openOf, rootOf } from '../interpret/location.js';
import { CallersCare } from '../reporting/callers.js';
import { acquit, conclude, holdBack } from '../reporting/drafts.js';
import { lineOf } from '../reporting/words.js';
import { SetsByOwner } from '../sets-by-owner.js';
import type { KeyState } from '../state/state.js';
import { numberOf, type Value } from '../state/values.js';

const WRITE_RIGHTS =
  Right.KEY_SET_VALUE |
  Right.KEY_CREATE_SUB_KEY |
  Right.KEY_CREATE_LINK |
  Right.DELETE |
  Right.WRITE_DAC |
  Right.WRITE_OWNER;

const PROTECTED_ROOTS = new Map<number | undefined, string>([
  [PredefinedKey.HKEY_LOCAL_MACHINE, 'HKEY_LOCAL_MACHINE'],
  [PredefinedKey.HKEY_CLASSES_ROOT, 'HKEY_CLASSES_ROOT'],
  [PredefinedKey.HKEY_USERS, 'HKEY_USERS'],
]);

interface Reads {
  /** The open, on a path where it asks for more than ordinary users get. */
  excessive?: Request;
  first?: Request;
  /** The first name in the first read: that of the key, or of the library that is given it. */
  keyName?: string;
}

const readsOf = notesPerCall((): Reads => ({}));
const callersCare = new CallersCare();
/** The opens whose own function may change the key, although some caller's arguments rule that out. */
const opensToChange = new SetsByOwner<Analysis, Site>();

function rightsOf(open: Request): number {
  return rightsIn(numberOf(open.argument('access')) ?? 0);
}

/** A hive file, a device and the kernel each have their own rules of access. */
function isOrdinary(open: Request): boolean {
  const parent = openOf(open.argument('key'));
  const isBackup = (numberOf(open.argument('options')) ?? 0) & KeyOption.REG_OPTION_BACKUP_RESTORE;
  if (isBackup || open.api.ignoresAccess || open.api.status === 'ntstatus' || !open.has('key')) return false;
  return !parent || isOrdinary(parent);
}

function noteOpen(open: Request): void {
  const root = rootOf(open.argument('key'));
  const isProtected = root === undefined || PROTECTED_ROOTS.has(root);
  const asksToWrite = (rightsOf(open) & WRITE_RIGHTS) !== 0;
  callersCare.note(open, !isProtected);
  if (open.api.entries || !asksToWrite || !isOrdinary(open) || open.faulty.length > 0)
    acquit(open.summary, 'excessRights', 'on some path the open creates the key, or may ask only to read');
  else if (isProtected) readsOf(open.summary).excessive ??= open;
}

/** Whoever may write below a key is an administrator already, so the keys above it are acquitted too. */
function acquitOpens(open: Request | undefined, reason: string): void {
  for (let each = open; each; each = openOf(each.argument('key'))) acquit(each.summary, 'excessRights', reason);
}

function onlyReads({ api }: Request): boolean {
  if (api.operation === 'open') return !api.entries;
  return api.listsNames ?? ['read', 'enumerate', 'describe', 'notify'].includes(api.operation);
}

function noteChange(open: Request, { frame }: Request): void {
  acquitOpens(open, 'the key may be changed');
  if (frame.depth >= open.frame.depth) opensToChange.add(frame.run.analysis, open.site);
}

/** A key that is inspected and then deleted or replaced by its path takes an administrator in any case. */
function noteChangeByPath({ state }: Cursor, request: Request): void {
  const path = spellName(request.subject.get('subKey') ?? request.argument('text'));
  if (path === '') return;
  for (let step = state.trail; step; step = step.previous) {
    const earlier = step.event === 'call' ? step.call?.request : undefined;
    if (earlier?.api.operation === 'open' && spellName(earlier.subject.get('subKey')) === path)
      acquitOpens(earlier, 'the key is changed by its path');
  }
}

function noteRead({ instruction: { does } }: Cursor, open: Request, request: Request): void {
  const reads = readsOf(open.summary);
  if (reads.first) return;
  reads.first = request;
  reads.keyName = does.kind === 'call' ? namesGivenTo(does)[0] : undefined;
}

/** Paths are dropped when there are too many, so a call that none came to may yet change the key. */
function hasUnreachedUse({ analysis }: Run, { graph }: Frame, keyName: string): boolean {
  const calls = graph.blocks.flatMap(({ actions }) =>
    actions.flatMap(({ does }) => (does.kind === 'call' ? does : [])),
  );
  return calls.some((call) => !analysis.coverage.reached.has(call.site) && namesGivenTo(call).includes(keyName));
}

function noteCall(cursor: Cursor, request: Request): void {
  const { operation, needs = 0 } = request.api;
  const open = openOf(request.argument('key'));
  if (operation === 'open') noteOpen(request);
  // A wrapper's object is the second key of its own opens.
  else acquitOpens(openOf(request.argument('otherKey')), 'the key is the target of a copy');
  if (operation === 'delete' || request.api.changes) noteChangeByPath(cursor, request);
  if (!open) return;
  if (!onlyReads(request)) noteChange(open, request);
  else if ((rightsOf(open) & needs) !== needs) acquit(open.summary, 'excessRights', 'the key lacks a right instead');
  else if (operation !== 'open') noteRead(cursor, open, request);
}

function noteRetry({ state }: Cursor, { request }: RegistryCall): void {
  const before = state.lastCall;
  if (before?.outcome === 'failure' && request.api.operation === 'open' && !(rightsOf(request) & WRITE_RIGHTS))
    acquit(before.summary, 'excessRights', 'an open with fewer rights follows when it fails');
}

function noteHandedOn({ state }: Cursor, { openedBy }: KeyState): void {
  // A wrapper's object holds its own key, which goes no further than that object does.
  const holder = openedBy?.request.argument('otherKey');
  const held = holder?.kind === 'unknown' ? state.keys.get(holder) : undefined;
  if (!held?.owner || held.loan) acquitOpens(openedBy?.request, 'the key is handed on');
}

function noteOutOfSight(cursor: Cursor, values: readonly Value[]): void {
  if (cursor.state.keys.size > 0)
    walk(cursor, values, (value) => acquitOpens(openOf(value), 'code that cannot be seen gets the key'));
}

function concludeOpen(summary: CallSummary, run: Run): void {
  if (summary.first?.api.operation !== 'open') return;
  const { excessive: open, first, keyName } = readsOf(summary);
  if (!open || !first) return;
  if (keyName !== undefined && hasUnreachedUse(run, first.frame, keyName))
    return holdBack(run, open.site, 'excessRights', 'no path came to another call that uses the key');
  const data = {
    line: lineOf(run, first.site),
    root: PROTECTED_ROOTS.get(rootOf(open.argument('key'))) ?? 'HKEY_LOCAL_MACHINE',
    remedy: open.api.advice?.readOnly ?? 'Ask for KEY_READ.',
  };
  const evidence = { argument: open.siteOf('access'), open: open.site };
  const excuse = () =>
    opensToChange.of(run.analysis).some((site) => isSameSite(site, open.site))
      ? 'the function changes the key when it is given other arguments'
      : callersCare.excuseFor(open)?.();
  conclude(summary, 'excessRights', data, { frame: open.frame, evidence, excuse });
}

export const excessRightsCheck: Subscriber = {
  calling: noteCall,
  called: noteRetry,
  keyHandedOn: noteHandedOn,
  calledUnseen: noteOutOfSight,
  finished(cursor) {
    // A key that is still open in a global or a field is there for other functions.
    for (const key of cursor.state.keys.values()) if (key.loan && !key.closedBy) noteHandedOn(cursor, key);
  },
  concluded: concludeOpen,
};
