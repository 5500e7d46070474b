/** What the interpreter tells of its work. It knows nothing of who listens: a check is a subscriber to these events. */
import type { CallSummary, RegistryCall, Request } from '../calls.js';
import type { Contract } from '../contracts/contract.js';
import type { Loop } from '../flow/graph.js';
import type { ComparisonOperator, Site } from '../form/program.js';
import type { Binding, Conversion, Decoding } from '../machine.js';
import type { KeyState } from '../state/state.js';
import type { Constant, Native, Origin, Pointer, Unknown, Value } from '../state/values.js';
import type { Analysis, Cursor, Exit, Run } from './cursor.js';
import type { Output, Use } from './uses.js';

/** Each but `declared` and `concluded` happens on one path, whose state is the cursor's. */
export interface Events {
  /** The program declares a registry function through an FFI. */
  declared(analysis: Analysis, native: Native, binding: Binding): void;
  /** A Windows function gets `count` arguments, which is not its number. */
  miscounted(cursor: Cursor, request: Request, count: number): void;
  /** A key is about to be closed. */
  closing(cursor: Cursor, request: Request): void;
  /** Any other registry call is about to be made. */
  calling(cursor: Cursor, request: Request): void;
  /** The path takes one outcome of a call. Its outputs are not yet written. */
  called(cursor: Cursor, call: RegistryCall): void;
  /** All paths of the entry point are done. The event comes once for each call. */
  concluded(summary: CallSummary, run: Run): void;

  /** What registry calls gave, or values made of that, are used. */
  used(cursor: Cursor, outputs: readonly Output[], use: Use, site: Site): void;
  /** The key or null of a failed call is used, which ends the path. */
  usedMissing(cursor: Cursor, origin: Origin): void;
  compared(cursor: Cursor, subject: Value, operator: ComparisonOperator, other: Value): void;
  testedForTruth(cursor: Cursor, value: Value): void;
  testedForNull(cursor: Cursor, value: Value): void;
  /** A status goes into arithmetic, text, the index of a table that cannot be seen, or a function that has no effect. */
  statusComputed(cursor: Cursor, call: RegistryCall, into: 'number' | 'text' | 'table' | 'function'): void;
  /** A condition stores a constant in the variable that held this status. */
  statusOverwritten(cursor: Cursor, call: RegistryCall): void;
  lastErrorRead(cursor: Cursor): void;
  converted(cursor: Cursor, value: Value, conversion: Conversion): void;
  /** The program asks which of the language's types a value has. */
  typeTested(cursor: Cursor, value: Value): void;
  /** A member is read or called of something that was made of a call's result. */
  dereferenced(cursor: Cursor, value: Unknown | Constant): void;
  usedAsFilePath(cursor: Cursor, value: Value): void;
  /** Text is searched for any one of the `alternatives`. */
  searched(cursor: Cursor, text: Value, alternatives: readonly string[], result: Value): void;
  /** A variable of the process's own environment is set. */
  environmentSet(cursor: Cursor, name: Value, value: Value): void;

  /** Memory that holds `substance` is read as a whole. */
  decoded(cursor: Cursor, substance: Value, pointer: Value, decoding: Decoding): void;
  /** A place `offset` bytes into a buffer is addressed. */
  indexed(cursor: Cursor, pointer: Pointer, offset: Value): void;
  /** The program itself reads one element. */
  elementRead(cursor: Cursor, pointer: Pointer, index: Value): void;
  /** One text is put behind another. */
  joined(cursor: Cursor, left: Value, right: Value): void;
  /** A zero is stored somewhere behind the start of a call's data. */
  zeroStored(cursor: Cursor, call: RegistryCall, pointer: Pointer): void;
  lastCharacterDropped(cursor: Cursor, text: Value): void;
  /** The program looks at whether the data ends in a terminator, or strips any. */
  terminatorTested(cursor: Cursor, data: Value): void;

  /** Code that is not followed is called. `contract` has an entry for each of the `values`. */
  calledUnseen(cursor: Cursor, values: readonly Value[], contract: Contract): void;
  /** Such code can reach these values, and may keep or change them. */
  escaped(cursor: Cursor, values: readonly Value[]): void;
  /** Someone else now holds a value that the entry point was given. */
  argumentKept(cursor: Cursor, value: Unknown): void;
  /** Someone else is now to close a key that this path opened. */
  keyHandedOn(cursor: Cursor, key: KeyState): void;
  /** A smart pointer takes a key. */
  adopted(cursor: Cursor, key: Value): void;
  closedAsHandle(cursor: Cursor, handle: Value): void;
  /** Time passes, or code runs that may add or delete entries. */
  registryMayChange(cursor: Cursor): void;
  /** `signalled` is the position of the handle that ends the wait, or `undefined` after a time-out. */
  waited(cursor: Cursor, handles: readonly Value[], signalled: number | undefined): void;

  loopEntered(cursor: Cursor, loop: Loop): void;
  /** Something other than a status could have ended the loop here. */
  loopBounded(cursor: Cursor): void;
  /** A loop adds 1 to a number. */
  counted(cursor: Cursor): void;
  /** The path goes round a loop. `roots` are what the frames hold outside their slots. */
  turned(cursor: Cursor, roots: readonly (Value | undefined)[]): void;
  /** Any function returns or throws. */
  leaving(cursor: Cursor, how: 'return' | 'throw', value: Value): void;
  /** The path has left the entry point, and its caller holds the result. */
  finished(cursor: Cursor, exit: Exit): void;
}

export type Subscriber = { readonly [Name in keyof Events]?: (...args: Parameters<Events[Name]>) => void };

/** Passes each event to the subscribers that want it, in their order. */
export function broadcastTo(subscribers: readonly Subscriber[]): Events {
  function emitter<Name extends keyof Events>(name: Name): (...args: Parameters<Events[Name]>) => void {
    const handlers = subscribers.flatMap((subscriber) => {
      const handler: ((...args: Parameters<Events[Name]>) => void) | undefined = subscriber[name];
      return handler ? [handler] : [];
    });
    const [only] = handlers;
    if (only && handlers.length === 1) return only;
    return (...args) => {
      for (const handler of handlers) handler(...args);
    };
  }
  return {
    declared: emitter('declared'),
    miscounted: emitter('miscounted'),
    closing: emitter('closing'),
    calling: emitter('calling'),
    called: emitter('called'),
    concluded: emitter('concluded'),
    used: emitter('used'),
    usedMissing: emitter('usedMissing'),
    compared: emitter('compared'),
    testedForTruth: emitter('testedForTruth'),
    testedForNull: emitter('testedForNull'),
    statusComputed: emitter('statusComputed'),
    statusOverwritten: emitter('statusOverwritten'),
    lastErrorRead: emitter('lastErrorRead'),
    converted: emitter('converted'),
    typeTested: emitter('typeTested'),
    dereferenced: emitter('dereferenced'),
    usedAsFilePath: emitter('usedAsFilePath'),
    searched: emitter('searched'),
    environmentSet: emitter('environmentSet'),
    decoded: emitter('decoded'),
    indexed: emitter('indexed'),
    elementRead: emitter('elementRead'),
    joined: emitter('joined'),
    zeroStored: emitter('zeroStored'),
    lastCharacterDropped: emitter('lastCharacterDropped'),
    terminatorTested: emitter('terminatorTested'),
    calledUnseen: emitter('calledUnseen'),
    escaped: emitter('escaped'),
    argumentKept: emitter('argumentKept'),
    keyHandedOn: emitter('keyHandedOn'),
    adopted: emitter('adopted'),
    closedAsHandle: emitter('closedAsHandle'),
    registryMayChange: emitter('registryMayChange'),
    waited: emitter('waited'),
    loopEntered: emitter('loopEntered'),
    loopBounded: emitter('loopBounded'),
    counted: emitter('counted'),
    turned: emitter('turned'),
    leaving: emitter('leaving'),
    finished: emitter('finished'),
  };
}
