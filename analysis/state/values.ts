/** What a variable can hold on one path. Values never change; memory lives in the state. */
import type { ApiFunction, Role } from '../../win32/api.js';
import type { RegistryCall } from '../calls.js';
import type { ClassDefinition, FunctionDefinition, Primitive, Variable } from '../form/program.js';
import type { Binding, Machine, Model } from '../machine.js';
import type { ToolCommand } from './command.js';
import type { Range } from './ranges.js';

export type Value = Constant | Unknown | Linear | Text | Pointer | Contents | Callable | External | Host;
export type Callable = Closure | ClassValue | Native;

/** The registry call that a value came from. */
export interface Origin {
  readonly call: RegistryCall;
  readonly part: 'status' | 'result' | Role;
  /** The status or output itself, as opposed to something computed from it. */
  readonly direct: boolean;
  /** The call failed and did not write it. */
  readonly invalid?: boolean;
  /** Where the call put it. */
  readonly cell?: Pointer;
}

export interface Constant {
  readonly kind: 'constant';
  readonly value: Primitive;
  readonly origin?: Origin;
  /** Bytes per character: of a string that lies in memory with its terminator, or by which a count was multiplied. */
  readonly width?: 1 | 2;
  /** How many operations inside loops led to it. Counters are forgotten after a few. */
  readonly steps?: number;
  /** It is the size of this pointer itself, as opposed to that of the memory behind it. */
  readonly sizeOf?: Value;
  /** The string with a `LOST_BACKSLASH` wherever its literal swallowed one. */
  readonly written?: string;
}

/** A mark from the private use area. */
export const LOST_BACKSLASH = '\uF8FF';

const DEEPEST_PART = 6;

/** A value that is not known. It is equal to itself, and the state remembers what branches learned of it. */
export class Unknown {
  private static count = 0;
  readonly kind = 'unknown';
  readonly id = ++Unknown.count;
  /** The values that it can have before any test. */
  range: Range | undefined = undefined;
  /** It is true exactly when `subject` lies in the range `holds`. */
  test: { readonly subject: Unknown; readonly holds: Range } | undefined = undefined;
  /** The bits that were set in it with `|`. */
  bits = 0;
  /** It is its parent with only these bits kept. */
  mask: number | undefined = undefined;
  /** The other unknown that it was computed from. */
  partner: Unknown | undefined = undefined;
  /** The string of which this is the length. */
  lengthOf: Value | undefined = undefined;
  /** That string has characters of one byte, and so may be longer than its UTF-16 form. */
  countsNarrowText = false;
  /** The name by which the program first knew it. */
  label: string | undefined = undefined;
  /** The class of which it is an instance. */
  instanceOf: ClassDefinition | undefined = undefined;
  /** An argument of the entry point, or something made of one. */
  fromCaller = false;
  /** The caller's value that a library function made it of. */
  madeOf: Unknown | undefined = undefined;
  /** It is the path of a file or folder, without quotes, and may hold a space. */
  isPath = false;
  /** It outlives every path: a global, or what one holds. */
  permanent = false;
  /** Some path has compared it with another unknown. If none has, there is no need to look for its equals. */
  hasDifferences = false;
  /** As for a `Constant`. */
  steps = 0;
  /** Scratch space for a walk over a state. */
  visit = 0;
  order = 0;
  private parts: Map<string, Unknown> | undefined = undefined;

  constructor(
    readonly origin?: Origin,
    readonly parent?: Unknown,
    readonly path = '',
    private readonly depth = 0,
  ) {}

  /** The same field or computation always gives the same unknown, so that two tests of it agree. */
  part(path: string, partner?: Unknown): Unknown {
    const key = partner ? `${path}#${String(partner.id)}` : path;
    let part = (this.parts ??= new Map<string, Unknown>()).get(key);
    if (!part) {
      const depth = 1 + this.depth + (partner?.depth ?? 0);
      const origin = indirect(weightier(this.origin, partner?.origin));
      // A walk along a list would otherwise never come back to a state that it has been in.
      part = depth > DEEPEST_PART ? new Unknown(origin) : new Unknown(origin, this, path, depth);
      part.fromCaller = this.fromCaller;
      if (part.parent) part.partner = partner;
      this.parts.set(key, part);
    }
    return part;
  }
}

/** `scale * of + offset`: enough arithmetic to compare a size with a capacity. */
export interface Linear {
  readonly kind: 'linear';
  readonly of: Unknown;
  readonly scale: number;
  readonly offset: number;
  readonly steps?: number;
  /** As for a `Constant`: a count was multiplied by this size of a character. */
  readonly width?: 2;
}

/** A string of which only the ends are known. */
export interface Text {
  readonly kind: 'text';
  readonly prefix: string;
  readonly suffix: string;
  /** Stands for the string as a whole. */
  readonly identity: Unknown;
  readonly length: Value;
  /** What it was joined from, if that is only a few strings. */
  readonly pieces?: readonly Value[];
}

/** A reference to an object, list, buffer or variable. Cells and buffers are alike: one field of an object. */
export interface Pointer {
  readonly kind: 'pointer';
  readonly object: Unknown;
  readonly field: string;
  /** The bytes available from here on. */
  readonly bytes?: Value;
  /** Bytes per element. */
  readonly width?: number;
  /** Bytes from the start of the buffer, if not 0. */
  readonly offset?: Value;
}

/** What a buffer or variable holds when it is not one number. */
export type Contents =
  | { readonly kind: 'contents'; readonly fill: 'unset' }
  /** Zeroed by its allocator, as opposed to `preset` by the programmer as a default. */
  | { readonly kind: 'contents'; readonly fill: 'zero' | 'preset' }
  /** Characters stored one by one, none of them a terminator. */
  | { readonly kind: 'contents'; readonly fill: 'characters' }
  /** Each byte is a copy of one number. */
  | { readonly kind: 'contents'; readonly fill: 'repeated' }
  | { readonly kind: 'contents'; readonly fill: 'text'; readonly text: Value; readonly width: 1 | 2 };

export interface Closure {
  readonly kind: 'function';
  readonly definition: FunctionDefinition;
  readonly captured?: ReadonlyMap<Variable, Pointer>;
  readonly self?: Value;
}

export interface ClassValue {
  readonly kind: 'class';
  readonly definition: ClassDefinition;
}

/** A row of the API table, ready to be called. */
export interface Native {
  readonly kind: 'native';
  readonly api: ApiFunction;
  /** As the program spells it, for messages. */
  readonly name: string;
  /** Bytes per character. Absent when the build decides, and the settings do not say. */
  readonly width?: 1 | 2;
  readonly binding?: Binding;
  readonly command?: ToolCommand;
}

export interface External {
  readonly kind: 'external';
  readonly path: string;
}

/** A value that belongs to a library's model: an FFI type, a loaded DLL, a module's exports. */
export interface Host {
  readonly kind: 'host';
  /** Hosts with the same tag and `holds` count as the same value when paths are merged. */
  readonly tag: string;
  readonly data?: unknown;
  /** Values that stay reachable through it, and escape with it. */
  readonly holds?: readonly Value[];
  readonly call?: Model;
  /** A member, or `undefined` to leave it to the library. It must not fork. */
  readonly member?: (name: string, machine: Machine) => Value | undefined;
}

export function constant(value: Primitive): Constant {
  return { kind: 'constant', value };
}

export const UNDEFINED = constant(undefined);
export const NULL = constant(null);
export const ZERO = constant(0);
export const UNSET: Contents = { kind: 'contents', fill: 'unset' };
export const ZEROED: Contents = { kind: 'contents', fill: 'zero' };
export const PRESET: Contents = { kind: 'contents', fill: 'preset' };
/** Preset with zeros, so that a string there is known to be empty. */
export const CLEARED: Contents = { kind: 'contents', fill: 'preset' };

/** A pointer starts with all its fields, since a spread that adds one gives V8 a new shape each time. */
export function pointerTo(object: Unknown, field = '0', bytes?: Value, width?: number, offset?: Value): Pointer {
  return { kind: 'pointer', object, field, bytes, width, offset };
}

/** A path that the system gives, such as that of the running program. It holds no terminator. */
export function filePath(): Unknown {
  return Object.assign(new Unknown(), { isPath: true, fromCaller: true });
}

/** A function that a model implements. */
export function modelled(tag: string, call: Model, holds?: readonly Value[]): Host {
  return { kind: 'host', tag, call, holds };
}

/** The memory behind a library's cell or buffer object, or else the value itself. */
export function unwrapped(value: Value): Value {
  const held = value.kind === 'host' && !value.call && value.holds?.length === 1 ? value.holds[0] : undefined;
  return held?.kind === 'pointer' ? held : value;
}

export function numberOf(value: Value | undefined): number | undefined {
  if (value?.kind !== 'constant') return undefined;
  return typeof value.value === 'number' || typeof value.value === 'boolean' ? Number(value.value) : undefined;
}

/** The bits that are certain to be set. */
export function bitsOf(value: Value | undefined): number {
  return value?.kind === 'unknown' ? value.bits : (numberOf(value) ?? 0);
}

export function stringOf(value: Value | undefined): string | undefined {
  return value?.kind === 'constant' && typeof value.value === 'string' ? value.value : undefined;
}

/** NULL in any of its spellings, or an argument that was left out. */
export function isNullPointer(value: Value | undefined): boolean {
  return value === undefined || (value.kind === 'constant' && !value.value && value.value !== '');
}

export function originOf(value: Value | undefined): Origin | undefined {
  switch (value?.kind) {
    case 'constant':
    case 'unknown':
      return value.origin;
    case 'linear':
      return indirect(value.of.origin);
    case 'text':
      return value.identity.origin;
    default:
      return undefined;
  }
}

export function indirect(origin: Origin | undefined): Origin | undefined {
  if (!origin?.direct) return origin;
  const { call, part, invalid, cell } = origin;
  return { call, part, direct: false, invalid, cell };
}

/** The origin that a result of two values takes: what is computed from garbage is garbage. */
export function weightier(a: Origin | undefined, b: Origin | undefined): Origin | undefined {
  return !a || (b?.invalid && !a.invalid) ? b : a;
}

export function withinRange(range: Range, origin?: Origin): Unknown {
  const unknown = new Unknown(origin);
  unknown.range = range;
  return unknown;
}

/** Whether two values are certainly the same. */
export function same(a: Value | undefined, b: Value | undefined): boolean {
  if (a === b) return true;
  if (!a || !b) return false;
  if (a.kind === 'constant') return b.kind === 'constant' && a.value === b.value;
  if (a.kind === 'linear') return b.kind === 'linear' && a.of === b.of && a.scale === b.scale && a.offset === b.offset;
  if (a.kind === 'text') return b.kind === 'text' && a.identity === b.identity;
  if (a.kind === 'external') return b.kind === 'external' && a.path === b.path;
  if (a.kind !== 'pointer' || b.kind !== 'pointer') return false;
  return a.object === b.object && a.field === b.field && same(a.offset, b.offset);
}

/** The call of which this is the status, or something computed from the status. */
export function callOfStatus(value: Value | undefined): RegistryCall | undefined {
  const origin = originOf(value);
  return origin?.part === 'status' ? origin.call : undefined;
}
