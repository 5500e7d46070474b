/**
 * Strings, vectors of bytes or characters, and `std::array`. A string that was given a length holds a buffer, with
 * room for the terminator that the class keeps behind it; any other string holds its text.
 */
import type { Expression, Site } from '../../../analysis/form/program.js';
import type { Machine, Model } from '../../../analysis/machine.js';
import {
  constant,
  numberOf,
  originOf,
  PRESET,
  same,
  stringOf,
  ZERO,
  ZEROED,
  type Value,
} from '../../../analysis/state/values.js';
import { assign, binary, builtin, literal, unknown } from '../../shared/build.js';
import { pure } from '../../shared/models.js';
import { isText } from '../../shared/text.js';
import type { LoweredCall } from '../lower/calls.js';
import { advance, exposed, itemAt, placeOf, term, valueOf, type Term } from '../lower/terms.js';
import { BOOL, bytesOf, constantIn, elementOf, pointerTo, SIZE, type CType } from '../types.js';
import type { Construction, LibraryClass, ObjectType } from './classes.js';
import { bounded, narrowLength, scanned, widthOf } from './scans.js';

interface Shape {
  readonly width: 1 | 2;
  /** Elements that lie behind the counted ones. */
  readonly spare: 0 | 1;
}

export function shapeOf({ model, of }: ObjectType): Shape {
  return { width: bytesOf(of) === 2 ? 2 : 1, spare: model.isText ? 1 : 0 };
}

export function bytesFor(machine: Machine, count: Value, { width, spare }: Shape): Value {
  return machine.compute('*', machine.compute('+', count, constant(spare)), constant(width));
}

function allocate(shape: Shape): Model {
  return (machine, [count = ZERO, filler = ZERO]) => {
    const holding = filler.kind === 'constant' && !filler.value ? ZEROED : PRESET;
    return machine.allocate({ bytes: bytesFor(machine, count, shape), width: shape.width, holding });
  };
}

function sizeOf(machine: Machine, held: Value, { width, spare }: Shape): Value {
  if (held.kind !== 'pointer' || !held.bytes)
    return width === 1 && spare ? narrowLength(machine.lengthOf(held)) : machine.lengthOf(held);
  return machine.compute('-', machine.compute('/', held.bytes, constant(width)), constant(spare));
}

/** What a string holds, as text. */
function textIn(machine: Machine, held: Value): Value {
  if (held.kind === 'unknown' || isText(held)) return held;
  if (held.kind !== 'pointer' || !held.bytes) return machine.derive(held);
  const width = held.width === 2 ? 2 : 1;
  return machine.decode(held, { width, bytes: machine.compute('-', held.bytes, constant(width)) });
}

function isAllButLast(machine: Machine, held: Value, count: Value, shape: Shape): boolean {
  return held.kind !== 'pointer' && same(count, machine.compute('-', sizeOf(machine, held, shape), constant(1)));
}

function resize(shape: Shape): Model {
  return (machine, [old = ZERO, count = ZERO]) => {
    const origin = originOf(old.kind === 'pointer' ? machine.read(old) : old);
    if (!origin || origin.invalid) return allocate(shape)(machine, [count]);
    if (isAllButLast(machine, old, count, shape)) return machine.dropLast(old);
    // The data is cut to length, or padded with zeros.
    const bytes = bytesFor(machine, count, { ...shape, spare: 0 });
    if (shape.spare) return machine.decode(old, { width: shape.width, bytes });
    machine.noteTerminatorTest(old);
    return machine.view(old, { bytes });
  };
}

/** `substr(from, count)`. */
function part(shape: Shape): Model {
  return (machine, [held = ZERO, from = ZERO, count]) =>
    numberOf(from) === 0 && count && isAllButLast(machine, held, count, shape)
      ? machine.dropLast(held)
      : machine.derive(held, from, ...(count ? [count] : []));
}

const dropLast: Model = (machine, [text]) => text && machine.dropLast(text);

/** The program looks for the terminator, or strips it. */
const inspect: Model = (machine, [text = ZERO, ...rest]) => {
  machine.noteTerminatorTest(text);
  return machine.derive(text, ...rest);
};

function erase(shape: Shape): Model {
  return (machine, args) => {
    const [held = ZERO, from] = args;
    return from && isAllButLast(machine, held, from, shape) ? machine.dropLast(held) : inspect(machine, args);
  };
}

/** A vector that is made of a string's characters gets none of its terminator. */
function charactersOf(width: 1 | 2): Model {
  return (machine, [text]) =>
    text && (text.kind === 'unknown' || isText(text))
      ? machine.view(machine.encode(text, width), { width })
      : machine.derive(text ?? ZERO);
}

export function construct({ type, args, site, form }: Construction): Expression {
  const [first, second] = args;
  const shape = shapeOf(type);
  if (!first) return shape.spare ? { kind: 'literal', value: '', width: shape.width } : unknown();
  if (first.type.kind === 'object' && !second)
    return widthOf(first) === shape.width ? first.code : builtin(pure, site, first.code);
  if (form === 'braces' && !elementOf(first.type)) return unknown(...args.map(exposed));
  if (first.isText && second?.isEnd && !shape.spare && widthOf(first) === shape.width)
    return builtin(charactersOf(shape.width), site, first.code);
  const isCount =
    first.type.kind === 'scalar' || (!elementOf(first.type) && second?.code.kind === 'literal' && !second.code.value);
  const mayBeCount = !shape.spare && !second && form === 'parentheses' && first.code.kind === 'external';
  if ((isCount && (second !== undefined || !shape.spare)) || mayBeCount)
    return builtin(allocate(shape), site, ...args.map(valueOf));
  if (!elementOf(first.type) || !shape.spare) return builtin(pure, site, ...args.map(valueOf));
  if (!second) return scanned(first);
  return elementOf(second.type) ? builtin(pure, site, valueOf(first)) : bounded(first, valueOf(second), shape.width);
}

export function store(self: Term, value: Expression, site: Site): Term {
  const place = placeOf(self);
  return term(place ? assign(place, value) : value, site, self.type);
}

/** An operand of a string's operator as text. A number there is a character. */
function textOperand(operand: Term): Expression {
  const code = operand.type.kind === 'scalar' ? constantIn(operand.code) : undefined;
  if (code !== undefined) return literal(String.fromCharCode(code));
  return widthOf(operand) ? scanned(operand) : builtin(pure, operand.site, valueOf(operand));
}

const join: Model = (machine, [left = ZERO, right = ZERO]) => {
  if (stringOf(right) === '\0') machine.noteTerminatorTest(left);
  return machine.compute('concat', textIn(machine, left), textIn(machine, right));
};

function comparison(operator: '==' | '!='): Model {
  return (machine, args) => {
    const [left = ZERO, right = ZERO] = args.map((side) => textIn(machine, side));
    return args.some((side) => stringOf(side)) ? machine.compute(operator, left, right) : machine.derive(left, right);
  };
}

/** A binary operator, of which one operand is a string object. */
export function operateOnText(operator: string, left: Term, right: Term, site: Site): Expression {
  const model = operator === '+' ? join : operator === '==' || operator === '!=' ? comparison(operator) : pure;
  return builtin(model, site, textOperand(left), textOperand(right));
}

export const callMethod: LibraryClass['call'] = ({ cx, name, args, site }, self, type) => {
  const shape = shapeOf(type);
  const items = term(self.code, self.site, pointerTo(type.of));
  const count = builtin((machine, [held = ZERO]) => sizeOf(machine, held, shape), site, self.code);
  const [first, second] = args;
  const given = (model: Model): Expression => builtin(model, site, self.code, ...args.map(valueOf));
  const read = (model: Model): Expression =>
    first && !second ? builtin(model, site, self.code, scanned(first)) : given(model);
  switch (name) {
    case 'data':
    case 'constData':
    case 'c_str':
    case 'begin':
    case 'cbegin':
      return { ...items, isText: type.model.isText, container: type.model.hasSize ? self.site : undefined };
    case 'end':
    case 'cend':
      return { ...items, code: given(pure), isEnd: true };
    case 'front':
    case 'at':
      return itemAt(items, first ? valueOf(first) : literal(0), site);
    case 'size':
    case 'length':
      return term(count, site, SIZE);
    case 'empty':
      return term(binary('==', count, literal(0)), site, BOOL);
    case 'resize':
      return first && store(self, given(resize(shape)), site);
    case 'assign':
      return store(self, construct({ cx, type, args, site, form: 'parentheses' }), site);
    case 'clear':
      return store(self, construct({ cx, type, args: [], site }), site);
    case 'pop_back':
      return store(self, given(dropLast), site);
    case 'append':
    case 'push_back':
      if (first && !second && shape.spare) return store(self, operateOnText('+', self, first, site), site);
      return store(self, given(inspect), site);
    case 'erase':
      return store(self, given(erase(shape)), site);
    case 'back':
    case 'find':
    case 'rfind':
    case 'find_first_of':
    case 'find_last_not_of':
      return term(read(inspect), site, SIZE);
    case 'compare':
      return term(first && !second ? operateOnText('!=', self, first, site) : given(pure), site, SIZE);
    case 'capacity':
      return term(read(pure), site, SIZE);
    case 'substr':
      return term(given(part(shape)), site, type);
    default:
      return undefined;
  }
};

export const STRING: LibraryClass = { isText: true, hasSize: true, construct, call: callMethod };
export const VECTOR: LibraryClass = { hasSize: true, construct, call: callMethod };

export function callArrayMethod(
  { cx, name, args: [first], site }: LoweredCall,
  self: Term,
  type: CType & { kind: 'array' },
): Term | undefined {
  const start = term(valueOf(self), self.site, pointerTo(type.of));
  const length = type.length ?? unknown();
  switch (name) {
    case 'data':
    case 'begin':
      return { ...start, container: self.site };
    case 'end':
      return { ...start, code: advance(start.code, type.of, length, site) };
    case 'size':
    case 'max_size':
      return term(length, site, SIZE);
    case 'front':
    case 'at':
      return itemAt(self, first ? valueOf(first) : literal(0), site);
    case 'back':
      return itemAt(self, binary('-', length, literal(1)), site);
    case 'fill': {
      const place = placeOf(self);
      return place && term(assign(place, cx.file.library.refer(constantIn(first?.code) === 0 ? ZEROED : PRESET)), site);
    }
    default:
      return undefined;
  }
}
