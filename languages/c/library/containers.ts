/**
 * Strings, vectors of bytes or characters, and `std::array`. A string that was given a length holds a buffer, with
 * room for the terminator that the class keeps behind it; any other string holds its text.
 */
import type { Machine, Model } from '../../../analysis/machine.js';
import type { Expression, Site } from '../../../analysis/form/program.js';
import { constant, originOf, PRESET, ZERO, ZEROED, type Value } from '../../../analysis/state/values.js';
import { assign, binary, builtin, literal, unknown } from '../../shared/build.js';
import { pure } from '../../shared/models.js';
import type { Call } from '../lower/calls.js';
import { advance, exposed, itemAt, placeOf, term, valueOf, type Term } from '../lower/terms.js';
import { BOOL, bytesOf, constantIn, elementOf, pointerTo, SIZE, type CType } from '../types.js';
import type { Construction, LibraryClass, ObjectType } from './classes.js';
import { bounded, scanned } from './strings.js';

interface Shape {
  readonly width: 1 | 2;
  /** Elements that lie behind the counted ones. */
  readonly spare: 0 | 1;
}

function shapeOf({ model, of }: ObjectType): Shape {
  return { width: bytesOf(of) === 2 ? 2 : 1, spare: model.isText ? 1 : 0 };
}

function bytesFor(machine: Machine, count: Value, { width, spare }: Shape): Value {
  return machine.compute('*', machine.compute('+', count, constant(spare)), constant(width));
}

function allocate(shape: Shape): Model {
  return (machine, [count = ZERO, filler = ZERO]) => {
    const holding = filler.kind === 'constant' && !filler.value ? ZEROED : PRESET;
    return machine.allocate({ bytes: bytesFor(machine, count, shape), width: shape.width, holding });
  };
}

function resize(shape: Shape): Model {
  return (machine, [old = ZERO, count = ZERO]) => {
    const origin = originOf(old.kind === 'pointer' ? machine.read(old) : old);
    if (!origin || origin.invalid) return allocate(shape)(machine, [count]);
    // The data is cut to length, or padded with zeros.
    const bytes = bytesFor(machine, count, { ...shape, spare: 0 });
    if (shape.spare) return machine.decode(old, { width: shape.width, bytes });
    machine.noteTerminatorTest(old);
    return machine.view(old, { bytes });
  };
}

function size({ width, spare }: Shape): Model {
  return (machine, [held = ZERO]) => {
    if (held.kind !== 'pointer' || !held.bytes) return machine.lengthOf(held);
    return machine.compute('-', machine.compute('/', held.bytes, constant(width)), constant(spare));
  };
}

const dropLast: Model = (machine, [text]) => text && machine.dropLast(text);

/** The program looks for the terminator, or strips it. */
const inspect: Model = (machine, [text = ZERO, ...rest]) => {
  machine.noteTerminatorTest(text);
  return machine.derive(text, ...rest);
};

function construct({ type, args, site, form }: Construction): Expression {
  const [first, second] = args;
  const shape = shapeOf(type);
  if (!first) return shape.spare ? { kind: 'literal', value: '', width: shape.width } : unknown();
  if (first.type.kind === 'object' && !second) return first.code;
  if (form === 'braces' && !elementOf(first.type)) return unknown(...args.map(exposed));
  const isCount =
    first.type.kind === 'scalar' || (!elementOf(first.type) && second?.code.kind === 'literal' && !second.code.value);
  const mayBeCount = !shape.spare && !second && form === 'parentheses' && first.code.kind === 'external';
  if ((isCount && (second !== undefined || !shape.spare)) || mayBeCount)
    return builtin(allocate(shape), site, ...args.map(valueOf));
  if (!elementOf(first.type) || !shape.spare) return builtin(pure, site, ...args.map(valueOf));
  if (!second) return scanned(first);
  return elementOf(second.type) ? builtin(pure, site, valueOf(first)) : bounded(first, valueOf(second), shape.width);
}

function store(self: Term, value: Expression, site: Site): Term {
  const place = placeOf(self);
  return term(place ? assign(place, value) : value, site, self.type);
}

const call: LibraryClass['call'] = ({ cx, name, args, site }, self, type) => {
  const shape = shapeOf(type);
  const items = term(self.code, self.site, pointerTo(type.of));
  const count = builtin(size(shape), site, self.code);
  const [first] = args;
  const read = (): Expression[] => (args.length === 1 ? args.map(scanned) : args.map(valueOf));
  switch (name) {
    case 'data':
    case 'constData':
    case 'c_str':
    case 'begin':
    case 'GetString':
      return { ...items, isText: type.model.isText, container: self.site };
    case 'end':
      return { ...items, code: builtin(pure, site, self.code) };
    case 'front':
    case 'at':
      return itemAt(items, first ? valueOf(first) : literal(0), site);
    case 'size':
    case 'length':
    case 'GetLength':
      return term(count, site, SIZE);
    case 'empty':
    case 'IsEmpty':
      return term(binary('==', count, literal(0)), site, BOOL);
    case 'resize':
      return first && store(self, builtin(resize(shape), site, self.code, valueOf(first)), site);
    case 'assign':
      return store(self, construct({ cx, type, args, site, form: 'parentheses' }), site);
    case 'clear':
    case 'Empty':
      return store(self, construct({ cx, type, args: [], site }), site);
    case 'pop_back':
      return store(self, builtin(dropLast, site, self.code), site);
    case 'append':
    case 'Append':
      return store(self, builtin(pure, site, self.code, ...read()), site);
    case 'push_back':
    case 'erase':
      return store(self, builtin(inspect, site, self.code, ...args.map(valueOf)), site);
    case 'back':
    case 'find':
    case 'rfind':
    case 'find_first_of':
    case 'find_last_not_of':
      return term(builtin(inspect, site, self.code, ...read()), site, SIZE);
    case 'compare':
    case 'Compare':
    case 'CompareNoCase':
    case 'capacity':
      return term(builtin(pure, site, self.code, ...read()), site, SIZE);
    case 'substr':
      return term(builtin(pure, site, self.code, ...args.map(valueOf)), site, type);
    default:
      return undefined;
  }
};

export const STRING: LibraryClass = { isText: true, hasSize: true, construct, call };
export const VECTOR: LibraryClass = { hasSize: true, construct, call };

export function callArrayMethod(
  { cx, name, args: [first], site }: Call,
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
