/** bun:ffi. */
import type { Model } from '../../../analysis/machine.js';
import { stringOf, UNDEFINED, type Value } from '../../../analysis/state/values.js';
import { inert } from '../../shared/models.js';
import { isBuffer, readScalar, scalarAt } from '../library/buffers.js';
import { given, hostWith, type Models } from '../library/models.js';
import { declareFunction, declareTable, POINTER, scalarType, typeIn, typeValue, type CType } from './declare.js';

/** An argument of type `cstring` is any pointer. */
function typeNamed(name: string): CType | undefined {
  return /^(ptr|pointer|cstring|buffer|function|void ?\*|char ?\*)$/.test(name) ? POINTER : scalarType(name);
}

function typeOf(value: Value | undefined): CType {
  return typeIn(value) ?? typeNamed(stringOf(value) ?? '') ?? {};
}

const dlopen: Model = (machine, [, table]) => {
  const symbols = declareTable(machine, table, (name, signature, site) => {
    const parameters = machine.itemsOf(machine.get(signature, 'args'))?.map(typeOf);
    return declareFunction(machine, name, { site, parameters, returns: typeOf(machine.get(signature, 'returns')) });
  });
  return hostWith('bun library', { symbols: symbols ?? machine.derive(), close: inert }, symbols && [symbols]);
};

const toBuffer: Model = (machine, [memory = UNDEFINED, offset, bytes]) =>
  given(bytes) ? machine.view(scalarAt(machine, memory, 1, offset), { bytes }) : machine.decode(memory, {});

export const BUN_FFI: Models = {
  externals: {
    'bun:ffi.dlopen': dlopen,
    'bun:ffi.ptr': (machine, [buffer = UNDEFINED, offset]) =>
      given(offset) ? machine.view(buffer, { offset }) : buffer,
    'bun:ffi.toBuffer': toBuffer,
    'bun:ffi.toArrayBuffer'(machine, args) {
      const view = toBuffer(machine, args);
      return typeof view === 'object' && isBuffer(view) ? { ...view, width: undefined } : view;
    },
    'bun:ffi.CString': (machine, [memory = UNDEFINED, offset, bytes]) =>
      machine.decode(scalarAt(machine, memory, 1, offset), { width: 1, bytes: given(bytes) }),
  },
  external(path) {
    const [, group, name = ''] = /^bun:ffi\.(FFIType|read)\.(\w+)$/.exec(path) ?? [];
    const type = group && typeNamed(name);
    if (!type) return undefined;
    if (group === 'FFIType') return typeValue(type);
    return (machine, [memory = UNDEFINED, offset]) => readScalar(machine, memory, type.bytes ?? 1, offset);
  },
};
