/** Expressions together with their C types. */
import type { Model } from '../../../analysis/machine.js';
import type { Expression, Place, Site } from '../../../analysis/form/program.js';
import { numberOf, originOf, UNDEFINED } from '../../../analysis/state/values.js';
import { builtin, element, isPlace, literal, member, unknown } from '../../shared/build.js';
import { pure } from '../../shared/models.js';

import { bytesOf, constantIn, elementOf, OPAQUE, sizeOf, times, type CType } from '../types.js';

export interface Term {
  /** A place, if the expression is an lvalue. */
  readonly code: Expression;
  readonly type: CType;
  readonly site: Site;
  /** Its address, where that says more than the place does. */
  readonly address?: Expression;
  /** Its type before any casts. */
  readonly uncast?: CType;
  /** It cannot be assigned, not even through a reference. */
  readonly isConstant?: boolean;
  /** It points at the text of a string object. */
  readonly isText?: boolean;
  /** The vector or string whose first item it is, or points at. */
  readonly container?: Site;
  /** It is the iterator to the end of a container. */
  readonly isEnd?: boolean;
  /** Whoever receives it takes over what it owns. */
  readonly isMoved?: boolean;
}

export function term(code: Expression, site: Site, type: CType = OPAQUE): Term {
  return { code, type, site };
}

export function placeOf({ code }: Term): Place | undefined {
  return isPlace(code) ? code : undefined;
}

function innermost(type: CType): CType {
  return type.kind === 'array' ? innermost(type.of) : type;
}

/** Stores its operands out of sight, and gives the first back. */
export const keep: Model = (machine, args) => {
  machine.keep(...args);
  return args[0] ?? UNDEFINED;
};

const passToUnseenCode: Model = (machine, args) => machine.callUnseen(...args);

/** A constructor of another file. It may wrap a status, and test it later. */
export function unseenConstructor(args: readonly Term[], site: Site): Expression {
  return args.length > 0 ? builtin(passToUnseenCode, site, ...args.map(exposed)) : unknown();
}

const box: Model = (machine, [value]) => machine.allocate({ holding: value });

export function addressOf(operand: Term): Expression {
  const { type, code, address } = operand;
  if (address) return address;
  if (!isPlace(code)) return type.kind === 'array' || type.kind === 'record' ? code : builtin(box, operand.site, code);
  const bytes = type.kind === 'object' || (type.kind === 'opaque' && !type.structure) ? undefined : sizeOf(type);
  return { kind: 'address', place: code, bytes, width: bytesOf(innermost(type)) };
}

/** An array gives its address. A copy of a struct is not tracked, so the original counts as handed on. */
export function valueOf(operand: Term): Expression {
  if (operand.type.kind === 'array') return addressOf(operand);
  return operand.type.kind === 'record' && isPlace(operand.code) ? unknown(addressOf(operand)) : operand.code;
}

/** A string may be passed to be overwritten, but hardly one that was made of what a failed call left. */
const exposeString: Model = (machine, [address = UNDEFINED]) => {
  const held = machine.read(address);
  return originOf(held)?.invalid ? machine.list([held, address]) : address;
};

/** What code that cannot be seen gets when it is passed the operand. */
export function exposed(operand: Term): Expression {
  const { type, site } = operand;
  if (type.kind === 'record') return addressOf(operand);
  if (type.kind !== 'object' || !placeOf(operand) || operand.isConstant) return valueOf(operand);
  return type.model.isText ? builtin(exposeString, site, addressOf(operand)) : addressOf(operand);
}

function viewAs(width: number, onlyPointers: boolean): Model {
  return (machine, [pointer]) => {
    const applies =
      pointer?.kind === 'pointer' ? pointer.width !== width : pointer?.kind === 'unknown' && !onlyPointers;
    return pointer && applies ? machine.view(pointer, { width }) : pointer;
  };
}

/** A pointer whose elements are of the given type. With `onlyPointers`, an unknown one stays what it is. */
export function typedPointer(pointer: Expression, of: CType | undefined, site: Site, onlyPointers = false): Expression {
  const width = bytesOf(of);
  if (width === undefined || pointer.kind === 'literal') return pointer;
  return pointer.kind === 'address' ? { ...pointer, width } : builtin(viewAs(width, onlyPointers), site, pointer);
}

const offsetBy: Model = (machine, [pointer, offset]) => {
  if (!pointer || !offset || numberOf(offset) === 0) return pointer;
  return pointer.kind === 'constant' ? machine.derive(offset) : machine.view(pointer, { offset });
};

/** `pointer + count`. */
export function advance(pointer: Expression, of: CType, count: Expression, site: Site): Expression {
  if (constantIn(count) === 0) return pointer;
  if (of.kind === 'record' || of.kind === 'opaque') return builtin(pure, site, builtin(keep, site, pointer), count);
  return builtin(offsetBy, site, pointer, times(count, sizeOf(of) ?? literal(1)));
}

/** `pointer[index]`. */
export function itemAt(pointer: Term, index: Expression, site: Site): Term {
  const type = elementOf(pointer.type) ?? OPAQUE;
  const base = valueOf(pointer);
  const isFirst = constantIn(index) === 0;
  const needsWidth = !isFirst || pointer.uncast !== undefined || (bytesOf(type) ?? 4) < 4;
  const code = element(needsWidth ? typedPointer(base, type, site, isFirst) : base, index);
  const isCell = !isFirst && (type.kind !== 'scalar' || (type.bytes ?? 8) >= 4);
  return { code, type, site, address: isCell ? undefined : advance(base, type, index, site) };
}

/** A field of the struct at an address. */
export function fieldAt(address: Expression, name: string, type: CType, site: Site): Term {
  return referent(term(member(address, name), site, type));
}

export const sized: Model = (machine, [pointer, bytes]) => pointer && machine.view(pointer, { bytes });

/** A reference is held as a pointer, and stands for what that points at. */
export function referent(operand: Term): Term {
  const { type, code, site } = operand;
  if (type.kind !== 'reference') return operand;
  const bytes = type.of.kind === 'array' ? sizeOf(type.of) : undefined;
  const address = bytes ? typedPointer(builtin(sized, site, code, bytes), innermost(type.of), site) : code;
  return { code: element(code, literal(0)), type: type.of, site, address };
}
