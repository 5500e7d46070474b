/**
 * How a language describes its libraries. A model says what a function does to values and memory, through the
 * `Machine`; it never says what is a fault.
 */
import type { ApiFunction } from '../win32/api.js';
import type { Operator, Site, Variable } from './form/program.js';
import type { Contents, Native, Pointer, Value } from './state/values.js';

/** Returned by the operations that split or end the path. A model must return it at once. */
export const FORKED: unique symbol = Symbol('forked');
export type Result = Value | typeof FORKED;

/** `receiver` is the object of a method call. A model that returns `undefined` declines: the call is unseen code. */
export type Model = (machine: Machine, args: readonly Value[], receiver?: Value) => Result | undefined;

export interface Library {
  /** What a dotted path such as `Buffer.alloc` or `KEY_READ` stands for. Without an answer it stays external. */
  external(path: string): Value | undefined;
  /** The model for a method that the program's own code does not define on the receiver. */
  method(name: string): Model | undefined;
  /** The model for any other unseen function, which goes by what it is given. */
  unseen?(name: string): Model | undefined;
  /** A property that the program's own code has not stored, such as a buffer's `length`. It must not fork. */
  property?(machine: Machine, object: Value, name: string): Value | undefined;
  /** Sees an assignment to a member first, and returns whether it dealt with it. It must not fork. */
  assignProperty?(machine: Machine, object: Value, name: string, value: Value): boolean;
  /** Whether a call spelled like a registry function, with its arity, counts although no declaration was found. */
  readonly trustsNames: boolean;
  /** How long a list may be to be stepped through, if the usual bound is too low for the program. */
  readonly longestList?: number;
  /** Only `nil` and `false` are false, as in Ruby. */
  readonly zeroIsTrue?: boolean;
  /** A null pointer and false are the number 0, as in C. */
  readonly nullIsZero?: boolean;
  /** Buffers know their length, so the length of an unknown value need not be that of a string. */
  readonly boundsMemory?: boolean;
}

/** A program's own FFI or P/Invoke declaration. Whatever is left out is unknown and not checked. */
export interface Binding {
  readonly site: Site;
  readonly parameters?: readonly DeclaredType[];
  readonly returns?: DeclaredType;
  /** The binding tolerates surplus arguments or optional parameters, so calls are not counted against it. */
  readonly anyArity?: boolean;
}

export interface DeclaredType {
  /** Its size on 64-bit Windows: 8 for every pointer. */
  readonly bytes?: number;
  /** For a pointer to a scalar, the scalar's size. */
  readonly pointee?: number;
  /** For a string type, bytes per character. */
  readonly text?: 1 | 2;
  /** For an untyped pointer, the bytes per character in which a string argument is sent. */
  readonly sendsTextAs?: 1 | 2;
  /** The directions in which a list or record argument is copied. Buffers go by address whatever this says. */
  readonly copies?: 'in' | 'out' | 'both';
  /** For a key output that arrives in a self-closing handle. */
  readonly ownership?: ApiFunction['ownership'];
}

export interface Allocation {
  readonly bytes?: Value;
  /** Bytes per element. */
  readonly width?: number;
  /** `UNSET`, `ZEROED`, `PRESET`, or the number that a cell starts with. Unknown if left out. */
  readonly holding?: Value | Contents;
}

export interface Decoding {
  /** Bytes per character, if the data is taken as text. */
  readonly width?: 1 | 2;
  readonly isUtf8?: boolean;
  /** How many bytes are read, or at most read. Left out, the data is scanned up to a terminator. */
  readonly bytes?: Value;
}

/** A cast of data that a wrapper gave as an object of any type. */
export interface Conversion {
  /** As the program spells it. */
  readonly name: string;
  /** The REG_ type whose data has that form, if any has. */
  readonly type: number | 'none';
  /** Other data makes it throw, as opposed to giving null. */
  readonly throws: boolean;
  /** A handler stands ready for that very exception. */
  readonly isHandled: boolean;
}

export interface Machine {
  /** The call being modelled. */
  readonly site: Site;
  /** The keyword of each argument, where it has one. */
  readonly argumentNames: readonly (string | undefined)[];

  /** The value of a global, such as another module's export. */
  valueOf(variable: Variable): Value;
  compute(operator: Operator, left: Value, right: Value): Value;
  /** An unknown result that depends on these values and has no effect: it is as valid as they are. */
  derive(...from: Value[]): Value;
  /** Like `derive`, but the same question about the same values gives the same unknown, as `strcmp` does. */
  ask(question: string, ...about: Value[]): Value;
  /** The characters in a string. */
  lengthOf(text: Value): Value;

  allocate(allocation: Allocation): Pointer;
  record(fields: Readonly<Record<string, Value>>): Pointer;
  list(items: readonly Value[]): Pointer;
  /** A new buffer that holds exactly this text. Join a "\0" to the text for a terminator. */
  encode(text: Value, width: 1 | 2): Pointer;
  /** The same memory from `offset` bytes on, or with another size or element width. Works on unknowns too. */
  view(pointer: Value, change: { readonly offset?: Value; readonly bytes?: Value; readonly width?: number }): Value;

  /** Element `index` (by default 0) of a cell, buffer or list. */
  read(pointer: Value, index?: Value): Value;
  write(pointer: Value, value: Value, index?: Value): void;
  /** What a buffer holds, if that is text, in the form that `fill` takes. */
  encodedTextIn(pointer: Value): Contents | undefined;
  /** Replaces all that a buffer holds: with `ZEROED`, `PRESET`, a text's contents, or an unknown. */
  fill(pointer: Value, contents: Value): void;
  /** Reads a buffer as a whole, and gives the resulting string or copy. */
  decode(pointer: Value, decoding: Decoding): Value;
  /** A string without its last character, whatever that is. */
  dropLast(text: Value): Value;
  convert(value: Value, conversion: Conversion): void;
  /** The program asks which of the language's types a value has. */
  noteTypeTest(value: Value): void;
  /** The program looks at whether the data ends in a terminator, or strips any. */
  noteTerminatorTest(data: Value): void;
  /** The program searches text for any one of the `alternatives`, and gets `result`. */
  noteSearch(text: Value, alternatives: readonly string[], result: Value): void;
  /** The values name a file, or a part of its path. */
  noteFilePath(...values: Value[]): void;
  /** Sets a variable of the process's own environment. */
  setEnvironment(name: Value, value: Value): void;
  get(object: Value, name: string): Value;
  set(object: Value, name: string, value: Value): void;
  /** The items of a list whose length is known. */
  itemsOf(list: Value): readonly Value[] | undefined;
  /** The fields of a record, each with the place where it was written. */
  fieldsOf(
    record: Value,
  ): readonly { readonly name: string; readonly value: Value; readonly site?: Site }[] | undefined;

  /** The values are consumed for certain, as by printing, and not kept. */
  use(...values: Value[]): void;
  /** Like `use`, and a null makes the program throw. */
  dereference(value: Value): void;
  /** The values are stored out of sight, unchanged: keys are handed on, and statuses count as seen. */
  keep(...values: Value[]): void;
  /** The values are given to code that cannot be seen, which may also write to them. Gives its result. */
  callUnseen(...values: Value[]): Value;
  /** A condition is about to store a constant in place of this value. */
  noteOverwritten(value: Value): void;
  /** A status is dropped on purpose. */
  acknowledge(value: Value): void;

  /** Gives the function for a declaration of `name`, or `undefined` when that is no registry function. */
  declare(name: string, binding: Binding, width?: 1 | 2): Native | undefined;
  /** The row that opened a key, for choosing a wrapper's methods. Also answers for the null of a failed open. */
  openerOf(key: Value): ApiFunction | undefined;
  /** A smart pointer takes the key and will close it, whether or not it was opened. */
  adopt(key: Value): void;
  /** CloseHandle. */
  closeHandle(handle: Value): void;
  /** GetLastError. */
  readLastError(): Value;
  /** The code of the registry call made last, for bindings that keep it aside. */
  lastStatus(): Value;
  /** SetLastError, or any call that sets it. */
  overwriteLastError(code?: Value): void;

  /**
   * Calls a function, closure or `Native`. `then` runs once for each way in which it returns, and by default
   * gives the result. Arguments passed on unchanged keep their sites for messages.
   */
  call(callee: Value, args: readonly Value[], then?: (result: Value) => Result, receiver?: Value): Result;
  /** Like `call`, for a callback that runs after its caller has returned: no handler around the call catches for it. */
  callLater(callee: Value, args: readonly Value[], then: () => Result): Result;
  /** Continues with each truth value that `condition` can have. */
  branch(condition: Value, then: (holds: boolean) => Result): Result;
  /** Continues with each of the alternatives. */
  either(...alternatives: (() => Result)[]): Result;
  /** Waits for one of the handles. `signalled` is its position, or `undefined` after a time-out. */
  wait(handles: readonly Value[], mayTimeOut: boolean, then: (signalled: number | undefined) => Result): Result;
  /** Throws as a `throw` statement would. */
  raise(exception?: Value): Result;
  /** Ends the process, or a path that cannot happen. */
  exit(): Result;
}

/** A wrapper's row as something to `call`. */
export function native(api: ApiFunction, width: 1 | 2 = 2): Native {
  return { kind: 'native', api, name: api.name, width };
}
