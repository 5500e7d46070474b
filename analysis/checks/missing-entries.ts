/** An entry may be missing for ordinary reasons, as on a first run. Some code takes it to be there all the same. */
import { Right, rightsIn } from '../../win32/constants.js';
import { isMissingAtFirst, mayComeWithWindows } from '../../win32/standard-entries.js';
import { notesPerCall, type CallSummary, type RegistryCall, type Request } from '../calls.js';
import type { Action, Instruction } from '../flow/graph.js';
import { addressOf, knownPathOf, spellName } from '../interpret/addresses.js';
import { isCaught, type Analysis, type Cursor, type Exit, type Frame, type Run } from '../interpret/cursor.js';
import type { Subscriber } from '../interpret/events.js';
import { isPartOfWindows, lastPieceOfName } from '../interpret/existence.js';
import { openOf } from '../interpret/location.js';
import { CallersCare } from '../reporting/callers.js';
import { acquit, conclude, holdBack, report } from '../reporting/drafts.js';
import { describeSubject, lineOf } from '../reporting/words.js';
import { SetsByOwner } from '../sets-by-owner.js';
import { numberOf, stringOf, type Value } from '../state/values.js';

/** What becomes of the key of an open, over all paths. */
interface KeyUses {
  /** Nothing deals with the exception for a missing key. */
  isExposed: boolean;
  /** It is a key that no Windows has at first, and the open asks to write there. */
  shouldCreate: boolean;
  /** The first call that is given the key. */
  first?: Request;
  /** Each is in a `try` of the same function, and not in one that only ends a turn of a loop. */
  areCaught: boolean;
  /** The function goes on, or returns, after that first call has thrown. */
  toleratesFailure: boolean;
  isOnlyWritten: boolean;
}

const usesOf = notesPerCall((): KeyUses => {
  return { isExposed: false, shouldCreate: false, areCaught: true, toleratesFailure: false, isOnlyWritten: true };
});
const callersCare = new CallersCare();
/** The keys that some function of the file creates. */
const createdKeys = new SetsByOwner<Analysis, string>();
/** The constant paths that the file gives to code that cannot be seen, which may create them. */
const pathsHandedOn = new SetsByOwner<Analysis, string>();
/** The reads of values that the file makes. */
const reads = new SetsByOwner<Analysis, Request>();

/** A literal or a constant. Any other name may stand for an entry that is known to be there. */
function isFixed(name: Value | undefined): boolean {
  if (name?.kind === 'text') return name.suffix.includes('\\');
  if (name?.kind === 'unknown') return name.permanent || name.parent?.permanent === true;
  return name?.kind === 'constant' || name?.kind === 'external';
}

/** The path that an object was made for. */
function isField(name: Value | undefined): boolean {
  return name?.kind === 'unknown' && name.fromCaller && name.parent !== undefined;
}

/** A lambda that is put aside, as in a list of steps, may be called in a `try` of the function that made it. */
function mayBeCalledInTry(frame: Frame): boolean {
  if (frame.caller) return mayBeCalledInTry(frame.caller.frame);
  const { definition, run } = frame;
  const outer = definition.parent && run.analysis.compiler.graphOf(definition.parent);
  if (typeof outer !== 'object') return false;
  const mayCallIt = ({ does }: Instruction<Action>) => does.kind === 'call' && does.site.start >= definition.site.end;
  return outer.blocks.some(({ handler, actions, loop }) => loop && handler?.catches && actions.some(mayCallIt));
}

/** A property's two accessors share its name. Whoever turns it off has usually asked it first. */
function isReadByGetter({ frame: { definition, run }, subject }: Request): boolean {
  const name = stringOf(subject.get('valueName'));
  const isGetter = ({ frame }: Request) => frame.definition !== definition && frame.definition.name === definition.name;
  return (
    name !== undefined &&
    reads.of(run.analysis).some((read) => isGetter(read) && stringOf(read.subject.get('valueName')) === name)
  );
}

function whySafe(cursor: Cursor, request: Request): string | undefined {
  if (isCaught(cursor)) return 'a handler catches the exception';
  if (mayBeCalledInTry(cursor.frame)) return 'the function that makes the lambda may call it in a `try`';
  if (request.isKnownToExist) return 'the entry has been listed, tested or written';
  return isPartOfWindows(request) ? 'every Windows has the entry' : undefined;
}

function checkThrowingCall(cursor: Cursor, request: Request): void {
  const { operation, advice } = request.api;
  const fault = operation === 'delete' ? 'deleteThrows' : 'readThrows';
  const safety = whySafe(cursor, request);
  callersCare.note(request, safety !== undefined);
  const reason = safety ?? (isFixed(lastPieceOfName(request)) ? undefined : 'the name comes from elsewhere');
  if (reason) return holdBack(cursor.frame.run, request.site, fault, reason);
  const entry = request.subject.has('valueName') ? describeSubject(request) : 'the key';
  const remedy = advice?.missing ?? 'Test for it first, or handle the exception.';
  const excuse = () =>
    operation === 'delete' && isReadByGetter(request)
      ? "the property's getter tests for it"
      : callersCare.excuseFor(request)?.();
  report(cursor, request, fault, { entry, remedy }, { excuse });
}

function noteOpen(cursor: Cursor, request: Request): void {
  const uses = usesOf(request.summary);
  const known = knownPathOf(addressOf(request));
  if (known && mayComeWithWindows(known.root, known.path)) return;
  if (request.api.failure === 'throws') {
    const isSafe = whySafe(cursor, request) !== undefined;
    callersCare.note(request, isSafe);
    const name = lastPieceOfName(request);
    uses.isExposed ||= !isSafe && (isFixed(name) || isField(name));
    if (isSafe) return;
  }
  if (!(rightsIn(numberOf(request.argument('access')) ?? 0) & Right.KEY_SET_VALUE)) return;
  uses.shouldCreate ||= !!known && isMissingAtFirst(known.root, known.path) && !request.isKnownToExist;
}

function notePaths({ analysis }: Cursor, values: readonly Value[]): void {
  for (const value of values) if (stringOf(value)?.includes('\\')) pathsHandedOn.add(analysis, `${spellName(value)}\\`);
}

function whyCreated(analysis: Analysis, open: Request): string | undefined {
  const address = addressOf(open);
  if (createdKeys.of(analysis).some((created) => created.startsWith(address.key))) return 'the file creates the key';
  const path = knownPathOf(address)?.path;
  const isHandedOn = path !== undefined && pathsHandedOn.of(analysis).some((other) => other.startsWith(path));
  return isHandedOn ? 'code that cannot be seen is given its path' : undefined;
}

function checkCall(cursor: Cursor, request: Request): void {
  const { operation, entries, throwsIfMissing } = request.api;
  const open = openOf(request.argument('key'));
  if (open) {
    const uses = usesOf(open.summary);
    const { handler } = cursor.block;
    uses.first ??= request;
    uses.areCaught &&= handler?.catches === true && !handler.block.loop && open.frame.chain === request.frame.chain;
    uses.isOnlyWritten &&= operation === 'write' || (operation === 'other' && !request.has('subKey'));
  }
  if (operation === 'read' && request.summary.first === request) reads.add(cursor.analysis, request);
  if (throwsIfMissing) checkThrowingCall(cursor, request);
  if (!request.subject.has('subKey')) return;
  if (operation === 'write' || (operation === 'open' && entries))
    createdKeys.add(cursor.analysis, addressOf(request).key);
  else if (operation === 'open') noteOpen(cursor, request);
}

/** To create anything after a failed open is to deal with it. */
function noteFallback({ state }: Cursor, { request }: RegistryCall): void {
  const before = state.lastCall;
  if (before?.outcome === 'failure' && request.api.operation === 'open' && before.summary !== request.summary)
    acquit(before.summary, 'neverCreated', 'another key is opened or created when it is missing');
}

function noteEscape(_: Cursor, values: readonly Value[]): void {
  for (const open of values.map(openOf)) if (open) usesOf(open.summary).isOnlyWritten = false;
}

function noteEnd(cursor: Cursor, { value, thrown }: Exit): void {
  const failed = cursor.state.statusTest?.call;
  if (thrown && failed?.outcome === 'failure' && failed.request.api.failure !== 'throws')
    acquit(failed.summary, 'neverCreated', 'the program throws for a missing key itself');
  if (thrown) return;
  noteEscape(cursor, [value]);
  for (let step = cursor.state.trail; step; step = step.previous) {
    const open = step.event === 'throw' ? openOf(step.call?.request.argument('key')) : undefined;
    const uses = open && usesOf(open.summary);
    if (uses && uses.first?.summary === step.call?.summary) uses.toleratesFailure = true;
  }
}

function concludeOpen(summary: CallSummary, run: Run): void {
  const open = summary.first;
  if (open?.api.operation !== 'open') return;
  const { isExposed, shouldCreate, first, areCaught, toleratesFailure, isOnlyWritten } = usesOf(summary);
  if (!first) return;
  const { operation } = first.api;
  const line = lineOf(run, first.site);
  if (isExposed && areCaught && toleratesFailure && (operation === 'read' || operation === 'enumerate')) {
    conclude(summary, 'openOutsideTry', { line }, { frame: open.frame, excuse: callersCare.excuseFor(open) });
  }
  // A key that is used although the open failed has a report of its own.
  if (shouldCreate && isOnlyWritten && operation === 'write' && summary.badUses.size === 0) {
    const remedy = open.api.advice?.create ?? 'Create the key instead, which opens it if it exists.';
    const excuse = () => whyCreated(run.analysis, open);
    conclude(summary, 'neverCreated', { line, remedy }, { frame: open.frame, excuse });
  }
}

export const missingEntriesCheck: Subscriber = {
  calling: checkCall,
  called: noteFallback,
  calledUnseen: notePaths,
  escaped: noteEscape,
  finished: noteEnd,
  concluded(summary, run) {
    concludeOpen(summary, run);
    if (summary.drafts.has('missingRight')) acquit(summary, 'deleteThrows', 'the call is denied in any case');
  },
};
