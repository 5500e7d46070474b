/** Perl's built-in functions. */
import type { Model } from '../../analysis/machine.js';
import { constant, isNullPointer, numberOf, originOf, stringOf, UNDEFINED, ZERO } from '../../analysis/values.js';
import { endProcess, inert, passThrough, pure } from '../shared/models.js';
import { sprintf } from '../shared/text.js';

const PACKED_SIZES: Readonly<Record<string, number>> = { c: 1, s: 2, i: 4, l: 4, q: 8, V: 4, N: 4, v: 2, n: 2 };

export const lastError: Model = (machine) => machine.lastStatus();

/** Looks at its operands for certain, and gives something that depends on them. */
export const consume: Model = (machine, args) => {
  machine.use(...args);
  return machine.derive(...args);
};

/** An item of what a call gave in list context. At -1, whether it gave any. */
export const itemAt: Model = (machine, [list = UNDEFINED, index]) => {
  const items = machine.itemsOf(list);
  const position = numberOf(index) ?? 0;
  if (position < 0) return list.kind === 'constant' && list.value === undefined ? list : machine.derive();
  if (items) return items[position] ?? UNDEFINED;
  return position === 0 || isNullPointer(list) ? list : machine.derive(list, constant(position));
};

/** A failed read leaves its output empty, so a test of the output for truth is a test of the read. */
export const emptyIfUnread: Model = (_machine, [value = UNDEFINED]) => {
  const origin = originOf(value);
  return origin?.invalid && origin.part !== 'newKey' && origin.part !== 'result' ? UNDEFINED : value;
};

/** `ref`, `keys`, a dereference and the like give nothing for undef, so a test of them is a test of it. */
export const unlessUndefined =
  (model: Model): Model =>
  (machine, args) => {
    const [first] = args;
    return first?.kind === 'constant' && first.value === null && first.origin ? first : model(machine, args);
  };

const length: Model = (machine, args) => (emptyIfUnread(machine, args) === UNDEFINED ? ZERO : machine.derive(...args));

const store: Model = (machine, args) => {
  machine.use(...args);
  machine.keep(...args);
  return machine.derive();
};

/** Only the size of a single number is followed. */
const pack: Model = (machine, [template, ...values]) => {
  const [, letter = ''] = /^(\w)[<>]?1?$/.exec(stringOf(template) ?? '') ?? [];
  const bytes = PACKED_SIZES[letter] ?? PACKED_SIZES[letter.toLowerCase()];
  const holding = machine.derive(...values);
  return bytes ? machine.allocate({ bytes: constant(bytes), holding }) : holding;
};

const named = (names: string, model: Model): [string, Model][] => names.split(' ').map((name) => [name, model]);

export const FUNCTIONS: ReadonlyMap<string, Model> = new Map([
  ...named('print printf say warn carp cluck unpack split', consume),
  ...named('lc uc lcfirst ucfirst substr index rindex join hex oct int abs ord chr quotemeta -e', pure),
  ...named('ref blessed', unlessUndefined(pure)),
  ...named('keys values each', unlessUndefined(inert)),
  ...named('sort reverse wantarray time sleep', inert),
  ...named('push unshift', store),
  ...named('exit exec', endProcess),
  ['sprintf', sprintf],
  ['scalar', passThrough],
  ['length', length],
  ['pack', pack],
  ['regLastError', lastError],
]);
