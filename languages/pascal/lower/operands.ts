/** Lowered expressions with their types, and the conversions between them. */
import type { Expression, Place, Site } from '../../../analysis/form/program.js';
import { builtin, element, isPlace, literal } from '../../shared/build.js';
import { scanText, settleText, viewAs } from '../library/memory.js';
import { bytesOf, characterWidth, isAggregate, itemOf, sizeOf, type Type } from './types.js';

export interface Operand {
  /** For a fixed array or a record, its address. */
  readonly value: Expression;
  readonly type: Type;
  readonly site: Site;
  /** Its address, where that is more than the address of `value`. */
  readonly address?: Expression;
  /** A constant, or a variable that no routine may take as a `var` argument. */
  readonly isFixed?: boolean;
  /** Bytes per character of the text that was cast to this pointer. */
  readonly textWidth?: 1 | 2;
  /** What was cast to this pointer to bytes. */
  readonly uncast?: Expression;
}

function addressOfPlace(place: Place, type: Type): Expression {
  // What follows an element is part of the same buffer.
  if (place.kind === 'element') return { kind: 'address', place };
  return { kind: 'address', place, bytes: sizeOf(type), width: bytesOf(type.kind === 'array' ? type.item : type) };
}

/** What is stored at a place. */
export function stored(place: Place, type: Type, site: Site): Operand {
  return { value: isAggregate(type) ? addressOfPlace(place, type) : place, type, site };
}

/** What a pointer points to. */
export function referenced(pointer: Expression, type: Type, site: Site): Operand {
  if (!isAggregate(type)) return { value: element(pointer, literal(0)), type, site, address: pointer };
  const size = sizeOf(type);
  const value = size ? builtin(viewAs(bytesOf(itemOf(type))), site, pointer, size) : pointer;
  return { value, type, site };
}

export function addressOf({ value, type, address }: Operand): Expression {
  return address ?? (isPlace(value) && !isAggregate(type) ? addressOfPlace(value, type) : value);
}

/** The operand where a string is due. A `PChar` or an array of characters is read up to its terminator. */
export function asText({ value, type, site }: Operand): Expression {
  const width = characterWidth(type);
  if (!width || value.kind === 'literal') return value;
  if (type.kind !== 'string') return builtin(scanText(width), site, value);
  return isPlace(value) && !type.isRaw ? builtin(settleText, site, value) : value;
}

/** `#0` is the number 0 where a character is due. */
export function asCharacter({ value }: Operand): Expression {
  return value.kind === 'literal' && value.value === '\0' ? literal(0) : value;
}

/** The operand as a value of `type`. */
export function convert(operand: Operand, type: Type): Expression {
  if (type.kind === 'char') return asCharacter(operand);
  const becomesText = type.kind === 'string' || (type.kind === 'unknown' && operand.type.kind !== 'pointer');
  return becomesText ? asText(operand) : operand.value;
}
