/** Allocating, clearing and copying memory. */
import type { Model } from '../../../analysis/machine.js';
import type { Expression, Site } from '../../../analysis/form/program.js';
import {
  CLEARED,
  constant,
  numberOf,
  originOf,
  same,
  UNSET,
  ZERO,
  ZEROED,
  type Contents,
} from '../../../analysis/state/values.js';
import { builtin, literal, unknown } from '../../shared/build.js';
import { filledWith, inert } from '../../shared/models.js';
import { byName } from '../../shared/tables.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import type { LoweredCall } from '../lower/calls.js';
import type { LoweringContext } from '../lower/context.js';
import { typeOf } from '../lower/declarators.js';
import { lowerTerm, lowerValue } from '../lower/expressions.js';
import { readInitializer } from '../lower/initializers.js';
import { exposed, keep, term, valueOf, type Term } from '../lower/terms.js';
import {
  bytesOf,
  characterWidth,
  constantIn,
  elementOf,
  pointerTo,
  sizeOf,
  times,
  VOID,
  type CType,
} from '../types.js';
import { MEMORY_HOLDER } from './holders.js';
import type { Intrinsic } from './index.js';

/** Whether the code goes on to test the pointer that an allocation gives. If not, failure is not its concern. */
function isTested({ fragment: { text } }: LoweringContext, node: Syntax): boolean {
  const target = /([\w.> -]*\w) =(?: \([\w *]*\)| \w+_cast <[^=;]*> \()? $/.exec(
    text.slice(Math.max(0, node.start - 120), node.start),
  );
  const name = target?.[1]?.split(' ').at(-1);
  if (name === undefined) return false;
  const following = text.slice(node.end, node.end + 120);
  return new RegExp(`^(?: \\))*(?: ; if \\( [^;{,]*\\b${name} (?:[=!]=|\\)|&&|\\|\\|)| \\) (?:[=!]=|\\)))`).test(
    following,
  );
}

function mayFail(cx: LoweringContext, node: Syntax): boolean {
  return (node.type !== 'new_expression' || node.text.includes('nothrow')) && isTested(cx, node);
}

function allocation(
  cx: LoweringContext,
  node: Syntax,
  bytes: Expression,
  holding: Contents | undefined,
  of: CType = VOID,
): Term {
  const site = cx.site(node);
  const isFallible = mayFail(cx, node);
  const model: Model = (machine, [size]) => {
    const allocate = () => machine.allocate({ bytes: size, width: bytesOf(of), holding });
    if (!isFallible) return allocate();
    return machine.either(allocate, () => {
      machine.overwriteLastError();
      return ZERO;
    });
  };
  return term(builtin(model, site, bytes), site, pointerTo(of));
}

/** An allocator, by the position of its size and what it leaves in the memory. */
function allocator(position: number, holding: (args: readonly Term[]) => Contents | undefined): Intrinsic {
  return ({ cx, node, args }) => {
    const size = args.length === position + 1 ? args[position] : undefined;
    return size && allocation(cx, node, valueOf(size), holding(args));
  };
}

function byFlags(position: number, zeroing: number): (args: readonly Term[]) => Contents | undefined {
  return (args) => {
    const flags = constantIn(args[position]?.code);
    return flags === undefined ? undefined : flags & zeroing ? ZEROED : UNSET;
  };
}

const calloc: Intrinsic = ({ cx, node, args: [count, size] }) =>
  count && size && allocation(cx, node, times(valueOf(count), valueOf(size)), ZEROED);

const resize: Model = (machine, [old, bytes]) => {
  const held = old?.kind === 'pointer' ? machine.read(old) : undefined;
  const origin = originOf(held);
  if (old && origin && !origin.invalid) return machine.view(old, { bytes });
  if (old) machine.keep(old);
  return machine.allocate({ bytes, holding: UNSET });
};

function reallocator(pointer: number, size: number): Intrinsic {
  return ({ args, site }) => {
    const [old, bytes] = [args[pointer], args[size]];
    return old && bytes && term(builtin(resize, site, valueOf(old), valueOf(bytes)), site, pointerTo(VOID));
  };
}

/** A project's own allocator, told by its name and its one numeric argument. What it leaves is not known. */
export function guessAllocator({ cx, node, name, args }: LoweredCall): Term | undefined {
  if (
    !/(^|[_a-z])(m?alloc|Alloc|Malloc|MALLOC|ALLOC)$/.test(name) ||
    /(re|c|z|str\w*|string\w*|array\w*)_?alloc$/i.test(name)
  )
    return undefined;
  const [size, other] = args.filter(({ type }) => type.kind === 'scalar' && type.name !== 'HANDLE');
  return size && !other ? allocation(cx, node, valueOf(size), undefined) : undefined;
}

/** A number or key that is cleared holds 0. A buffer holds the empty string, as the program's default. */
const clear: Model = (machine, [pointer, value = ZERO]) => {
  const isCell =
    pointer?.kind === 'pointer' && pointer.width !== undefined && numberOf(pointer.bytes) === pointer.width;
  if (pointer) machine.fill(pointer, numberOf(value) === 0 ? (isCell ? ZERO : CLEARED) : filledWith(value));
  return pointer;
};

function clearing(valueAt?: number): Intrinsic {
  return ({ args, site }) => {
    const [pointer, value] = [args[0], valueAt === undefined ? undefined : args[valueAt]];
    return pointer && term(builtin(clear, site, valueOf(pointer), value ? valueOf(value) : literal(0)), site);
  };
}

/** `width` is that of the source's characters, if it is a string. */
function copy(width: 1 | 2 | undefined): Model {
  return (machine, [target, source, bytes]) => {
    if (!target || !source || !bytes) return undefined;
    const fillsWithText =
      width &&
      target.kind === 'pointer' &&
      same(target.bytes, bytes) &&
      same(bytes, machine.compute('*', machine.lengthOf(source), constant(width)));
    if (fillsWithText) {
      machine.fill(target, { kind: 'contents', fill: 'text', text: machine.decode(source, { width }), width });
      return target;
    }
    machine.keep(source);
    machine.fill(target, machine.decode(source, { bytes }));
    return target;
  };
}

function copying(sourceAt: number): Intrinsic {
  return ({ args, site }) => {
    const parts = [args[0], args[sourceAt], args[sourceAt + 1]].flatMap((part) => (part ? valueOf(part) : []));
    const source = args[sourceAt];
    return source && parts.length === 3
      ? term(builtin(copy(characterWidth(elementOf(source.type))), site, ...parts), site)
      : undefined;
  };
}

const free: Intrinsic = ({ args, site }) => term(builtin(inert, site, ...args.map(valueOf)), site);

const makeUnique =
  (holding: Contents): Intrinsic =>
  ({ cx, node, args: [count], types: [target] }) => {
    const of = target?.text.endsWith(']') ? elementOf(typeOf(cx, target)) : undefined;
    const each = of && sizeOf(of);
    if (!count || !of || !each) return undefined;
    return {
      ...allocation(cx, node, times(valueOf(count), each), holding, of),
      type: { kind: 'object', model: MEMORY_HOLDER, of },
    };
  };

export const MEMORY = byName<Intrinsic>([
  ['malloc alloca _alloca _malloca CoTaskMemAlloc g_malloc xmalloc', allocator(0, () => UNSET)],
  ['g_malloc0', allocator(0, () => ZEROED)],
  ['LocalAlloc GlobalAlloc', allocator(1, byFlags(0, 0x40))],
  ['HeapAlloc RtlAllocateHeap', allocator(2, byFlags(1, 8))],
  ['calloc xcalloc', calloc],
  ['realloc CoTaskMemRealloc xrealloc g_realloc', reallocator(0, 1)],
  ['free _freea HeapFree LocalFree GlobalFree CoTaskMemFree g_free', free],
  ['memset wmemset', clearing(1)],
  ['ZeroMemory RtlZeroMemory SecureZeroMemory RtlSecureZeroMemory bzero', clearing()],
  ['memcpy memmove CopyMemory MoveMemory RtlCopyMemory RtlMoveMemory', copying(1)],
  ['memcpy_s memmove_s', copying(2)],
  ['make_unique', makeUnique(ZEROED)],
  ['make_unique_for_overwrite', makeUnique(UNSET)],
]);

/** It is not null, and its destructor may close what is stored in it. */
const newObject: Model = (machine) => {
  const object = machine.allocate({});
  machine.keep(object);
  return object;
};

export function lowerNew(cx: LoweringContext, node: Syntax, site: Site): Term {
  const of = typeOf(cx, node.field('type'));
  const [length, list] = [node.field('declarator')?.field('length'), node.field('arguments')];
  const each = sizeOf(of);
  if (length && each && of.kind === 'scalar')
    return allocation(cx, node, times(lowerValue(cx, length), each), list ? ZEROED : UNSET, of);
  const items = list ? readInitializer(cx, list).items.map(exposed) : [];
  return term(mayFail(cx, node) ? unknown(...items) : builtin(newObject, site, unknown(...items)), site, pointerTo(of));
}

export function lowerDelete(cx: LoweringContext, node: Syntax, site: Site): Term {
  const pointers = node.children.map((part) => lowerTerm(cx, part));
  const hasDestructor = pointers.some(({ type }) => elementOf(type)?.kind !== 'scalar');
  return term(builtin(hasDestructor ? keep : inert, site, ...pointers.map(valueOf)), site);
}
