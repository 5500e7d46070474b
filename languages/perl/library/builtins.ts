/** Perl's built-in functions. */
import type { Model } from '../../../analysis/machine.js';
import { constant, isNullPointer, numberOf, originOf, UNDEFINED, ZERO } from '../../../analysis/state/values.js';
import { consumeAndKeep, endProcess, inert, passThrough, pure } from '../../shared/models.js';
import { packedSizes } from '../../shared/scripting/bytes.js';
import { byName } from '../../shared/tables.js';
import { sprintf } from '../../shared/text.js';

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

/** A key in an object is its class's to close. */
const bless: Model = (machine, [object = UNDEFINED]) => {
  machine.keep(object);
  return object;
};

/** Only the size of numbers is followed. */
const pack: Model = (machine, [template, ...values]) => {
  const bytes = packedSizes(template)?.reduce((sum, size) => sum + size, 0);
  const holding = machine.derive(...values);
  return bytes ? machine.allocate({ bytes: constant(bytes), holding }) : holding;
};

export const FUNCTIONS = byName<Model>([
  ['print printf say warn carp cluck unpack split', consume],
  ['lc uc lcfirst ucfirst substr index rindex join hex oct int abs ord chr quotemeta -e', pure],
  ['ref blessed', unlessUndefined(pure)],
  ['keys values each', unlessUndefined(inert)],
  ['sort reverse wantarray time sleep', inert],
  ['push unshift', consumeAndKeep],
  ['exit exec', endProcess],
  ['sprintf', sprintf],
  ['scalar', passThrough],
  ['bless', bless],
  ['length', length],
  ['pack', pack],
  ['regLastError', lastError],
]);
