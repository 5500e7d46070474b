/** ffi-rs, whose `load` declares a function and calls it. */
import type { Machine, Model } from '../../../analysis/machine.js';
import type { Site } from '../../../analysis/form/program.js';
import { constant, modelled, stringOf, UNDEFINED, type Value } from '../../../analysis/state/values.js';
import { inert } from '../../shared/models.js';
import { named, TRUE, type Models } from '../library/models.js';
import {
  declareFunction,
  declareTable,
  NARROW_STRING,
  POINTER,
  scalarType,
  typeIn,
  typeValue,
  WIDE_STRING,
  type CType,
} from './declare.js';

function typeNamed(name: string): CType {
  if (name === 'String') return NARROW_STRING;
  if (name === 'WString') return WIDE_STRING;
  if (name === 'Boolean') return { bytes: 1 };
  return /External|Array/.test(name) ? POINTER : (scalarType(name === 'BigInt' ? 'i64' : name.toLowerCase()) ?? {});
}

function declare(machine: Machine, name: string, options: Value, site: Site): Value {
  const parameters = machine.itemsOf(machine.get(options, 'paramsType'))?.map((each) => typeIn(each) ?? {});
  const target = declareFunction(machine, name, { site, parameters, returns: typeIn(machine.get(options, 'retType')) });
  const errno = machine.get(options, 'errno');
  const wrapsResult = errno.kind === 'constant' && errno.value === TRUE.value;
  const call: Model = (inner, [list = UNDEFINED]) => {
    const args = inner.itemsOf(list);
    return (
      args &&
      inner.call(target, args, (value) =>
        wrapsResult ? inner.record({ value, errnoCode: inner.derive(), errnoMessage: inner.derive() }) : value,
      )
    );
  };
  return modelled('ffi-rs function', call, [target]);
}

const load: Model = (machine, [options = UNDEFINED]) => {
  const name = stringOf(machine.get(options, 'funcName'));
  if (name === undefined) return undefined;
  return machine.call(declare(machine, name, options, machine.site), [machine.get(options, 'paramsValue')]);
};

/** Makes a cell for each value. */
const createPointer: Model = (machine, [options = UNDEFINED]) => {
  const types = machine.itemsOf(machine.get(options, 'paramsType'));
  const cells = machine.itemsOf(machine.get(options, 'paramsValue'))?.map((holding, index) => {
    const width = typeIn(types?.[index])?.bytes;
    return machine.allocate({ bytes: width ? constant(width) : undefined, width, holding });
  });
  return cells && machine.list(cells);
};

const readPointers: Model = (machine, [argument = UNDEFINED]) => {
  const cells = machine.itemsOf(argument) ?? machine.itemsOf(machine.get(argument, 'paramsValue'));
  return cells && machine.list(cells.map((cell) => machine.read(cell)));
};

export const FFI_RS: Models = {
  externals: {
    'ffi-rs.load': load,
    'ffi-rs.define': (machine, [table]) =>
      declareTable(machine, table, (name, options, site) => declare(machine, name, options, site)),
    'ffi-rs.createPointer': createPointer,
    ...named('restorePointer unwrapPointer', readPointers, 'ffi-rs.'),
    ...named('open close freePointer', inert, 'ffi-rs.'),
  },
  external: (path) =>
    path.startsWith('ffi-rs.DataType.') ? typeValue(typeNamed(path.slice(path.lastIndexOf('.') + 1))) : undefined,
};
