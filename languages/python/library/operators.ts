/** The operators whose meaning depends on the type of their operands. */
import type { Model } from '../../../analysis/machine.js';
import { constant, filePath, isNullPointer, numberOf, stringOf, ZERO } from '../../../analysis/state/values.js';
import {
  byteLength,
  encoded,
  isEncoded,
  joinBytes,
  mentionsNul,
  repeat,
  isBuffer,
  sliceBytes,
  spellingOf,
} from '../../shared/scripting/bytes.js';
import { formatted, isText, PERCENT_PLACEHOLDER } from '../../shared/text.js';
import { append, contains, itemAt } from '../../shared/scripting/collections.js';
import { arrayType, isCType, plainValue } from './c-types.js';
import { isClosed } from './winreg.js';

/** Repeating a string more often than this makes a buffer. */
const MOST_REPEATS = 4;

export const truth: Model = (machine, [value]) => {
  if (!value) return undefined;
  if (isEncoded(value)) return value.holds[0];
  if (isClosed(machine, value)) return constant(false);
  const mayBeEmpty =
    value.kind === 'pointer' && !value.bytes && !machine.itemsOf(value)?.length && !value.object.instanceOf;
  return mayBeEmpty ? machine.derive() : plainValue(machine, value);
};

/** A parameter that is annotated as `str`, and so is no buffer. */
export const knownToBeText: Model = (machine, [value]) =>
  value?.kind === 'unknown' && !value.origin
    ? { kind: 'text', prefix: '', suffix: '', identity: value, length: machine.lengthOf(value) }
    : value;

export const asBytes: Model = (_machine, [text]) => text && encoded(text, 1);

export const add: Model = (machine, [left, right]) => {
  if (!left || !right) return undefined;
  if (left.kind === 'pointer' || right.kind === 'pointer') return undefined;
  return isEncoded(left) || isEncoded(right) ? joinBytes(machine, left, right) : machine.compute('+', left, right);
};

export const multiply: Model = (machine, args) => {
  const [unit, count] = args.some((each, index) => index === 1 && spellingOf(each)) ? args.toReversed() : args;
  if (!unit || !count) return undefined;
  if (isCType(unit)) return arrayType(machine, unit, count);
  if (isCType(count)) return arrayType(machine, count, unit);
  return repeat(machine, unit, count, MOST_REPEATS);
};

export const remainder: Model = (machine, [left, right]) => {
  if (!left || !right) return undefined;
  const template = stringOf(left);
  const values = machine.itemsOf(right) ?? [right];
  if (template !== undefined) return formatted(machine, template, PERCENT_PLACEHOLDER, values);
  return right.kind === 'pointer' ? machine.derive(left, ...values) : machine.compute('%', left, right);
};

export const isIn: Model = (machine, [value, container]) => {
  if (!value || !container) return undefined;
  if (mentionsNul(value)) machine.noteTerminatorTest(container);
  return contains(machine, container, value);
};

export const getItem: Model = (machine, [object, index]) => {
  if (!object || !index) return undefined;
  const [name, position] = [stringOf(index), numberOf(index)];
  if (object.kind === 'external' && object.path === 'sys.argv' && position === 0) return filePath();
  if (object.kind === 'host')
    return (name === undefined ? undefined : object.member?.(name, machine)) ?? machine.derive();
  if (isBuffer(object)) return machine.read(object, index);
  if (position !== undefined && !isText(object)) return itemAt(machine, object, position);
  machine.use(index);
  machine.keep(index);
  return object.kind === 'pointer' ? machine.callUnseen(object) : machine.derive(object, index);
};

export const setItem: Model = (machine, [value, object, index]) => {
  if (!value || !object || !index) return undefined;
  if (object.kind === 'external' && /^(os\.)?environ$/.test(object.path)) machine.setEnvironment(index, value);
  // An unknown object may be a pointer to a cell.
  const isMemory = isBuffer(object) || (object.kind === 'unknown' && numberOf(index) === 0);
  if (isMemory) machine.write(object, mentionsNul(value) ? ZERO : value, index);
  else append(machine, [index, value], object);
  return value;
};

export const getSlice: Model = (machine, [object, from, to]) => {
  if (!object || !from || !to) return undefined;
  const end = numberOf(to);
  if (object.kind !== 'pointer') {
    return isNullPointer(from) && end === -1 ? machine.dropLast(object) : machine.derive(object, from, to);
  }
  if (!isBuffer(object)) return machine.callUnseen(object);
  if (!isNullPointer(from)) return machine.decode(object, { bytes: machine.derive() });
  const unit = constant(object.width ?? 1);
  const whole = byteLength(machine, object);
  let bytes = to.kind === 'constant' && end === undefined ? whole : machine.compute('*', to, unit);
  if (end !== undefined && end < 0) bytes = machine.compute('+', whole, bytes);
  return object.width === 2 ? machine.decode(object, { width: 2, bytes }) : sliceBytes(machine, object, ZERO, bytes);
};
