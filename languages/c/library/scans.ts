/** Reading an operand as a string: up to its terminator, or within a length. */
import type { Expression } from '../../../analysis/form/program.js';
import type { Model } from '../../../analysis/machine.js';
import { stringOf, type Value } from '../../../analysis/state/values.js';
import { builtin, literal, unknown } from '../../shared/build.js';
import { valueOf, type Term } from '../lower/terms.js';
import { characterWidth, elementOf, times } from '../types.js';

export function widthOf({ type }: Term): 1 | 2 | undefined {
  return characterWidth(type.kind === 'object' ? type.of : elementOf(type));
}

export function reading(width: 1 | 2 | undefined): Model {
  return (machine, [pointer, bytes]) => pointer && machine.decode(pointer, { width, bytes });
}

/** A known string stays whole, for the comparison to cut. */
export function readingToCompare(width: 1 | 2 | undefined): Model {
  return (machine, [text, bytes]) =>
    stringOf(text) === undefined ? text && machine.decode(text, { width, bytes }) : text;
}

/** The operand as a string, where it is one: read up to its terminator. */
export function scanned(operand: Term): Expression {
  const [value, width] = [valueOf(operand), widthOf(operand)];
  if (value.kind === 'literal')
    return typeof value.value === 'string' ? { ...value, value: value.value.replace(/\0[^]*/, '') } : value;
  return width && operand.type.kind !== 'object' ? builtin(reading(width), operand.site, value) : value;
}

/** A function that takes a string does so whatever its argument's type is called. */
export function scannedAnyway(operand: Term): Expression {
  return widthOf(operand) || operand.type.kind === 'scalar'
    ? scanned(operand)
    : builtin(reading(undefined), operand.site, valueOf(operand));
}

export function bounded(operand: Term, count: Expression, width = widthOf(operand), read = reading): Expression {
  return builtin(read(width), operand.site, valueOf(operand), width ? times(count, literal(width)) : unknown());
}

/** The memory of a string object, whose type tells how its text is encoded. */
export function textInMemory(operand: Term): Expression {
  const width = widthOf({ ...operand, type: operand.uncast ?? operand.type });
  const model: Model = (machine, [text]) => {
    if (!width || !text || text.kind === 'pointer') return text;
    return text.kind === 'constant'
      ? { ...text, width }
      : machine.allocate({ width, holding: { kind: 'contents', fill: 'text', text, width } });
  };
  return builtin(model, operand.site, operand.code);
}

/** The length of a string of one-byte characters, which is no measure of the same text in UTF-16. */
export function narrowLength(length: Value): Value {
  if (length.kind === 'unknown') length.countsNarrowText = true;
  return length;
}
