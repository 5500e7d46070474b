/** Deno's FFI. */
import type { Model } from '../../../analysis/machine.js';
import { stringOf, UNDEFINED, type Value } from '../../../analysis/state/values.js';
import { inert, passThrough } from '../../shared/models.js';
import { hostWith, named, type Models } from '../library/models.js';
import { scalarAt } from '../library/buffers.js';
import { declareFunction, declareTable, POINTER, scalarType, type CType } from './declare.js';

function typeOf(value: Value | undefined): CType {
  const name = stringOf(value) ?? '';
  return /^(pointer|buffer|function)$/.test(name) ? POINTER : (scalarType(name) ?? {});
}

const dlopen: Model = (machine, [, table]) => {
  const symbols = declareTable(machine, table, (alias, signature, site) => {
    const parameters = machine.itemsOf(machine.get(signature, 'parameters'))?.map(typeOf);
    const name = stringOf(machine.get(signature, 'name')) ?? alias;
    return declareFunction(machine, name, { site, parameters, returns: typeOf(machine.get(signature, 'result')) });
  });
  return hostWith('deno library', { symbols: symbols ?? machine.derive(), close: inert }, symbols && [symbols]);
};

const getCString: Model = (machine, [memory = UNDEFINED, offset]) =>
  machine.decode(scalarAt(machine, memory, 1, offset), { width: 1 });

export const DENO: Models = {
  externals: {
    'Deno.dlopen': dlopen,
    // A pointer view has the methods of a DataView, and is likewise the memory itself.
    ...named('UnsafePointer.of UnsafePointer.create UnsafePointer.value UnsafePointerView', passThrough, 'Deno.'),
    'Deno.UnsafePointer.offset': (machine, [memory = UNDEFINED, offset]) => machine.view(memory, { offset }),
    'Deno.UnsafePointer.equals': (machine, [a = UNDEFINED, b = UNDEFINED]) => machine.compute('==', a, b),
    'Deno.UnsafePointerView.getCString': getCString,
  },
  methods: { getCString: (machine, args, view = UNDEFINED) => getCString(machine, [view, ...args]) },
};
