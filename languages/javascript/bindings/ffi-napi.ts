/** ffi and ffi-napi, with the cells of ref and ref-napi. */
import type { Machine, Model } from '../../../analysis/machine.js';
import type { Site } from '../../../analysis/form/program.js';
import {
  constant,
  isNullPointer,
  NULL,
  stringOf,
  UNDEFINED,
  ZEROED,
  type Value,
} from '../../../analysis/state/values.js';
import { inert, passThrough } from '../../shared/models.js';
import { withTerminator } from '../../shared/text.js';
import { encodeText, isBuffer, readScalar, scalarAt, widthOfEncoding } from '../library/buffers.js';
import { FALSE, given, hostWith, named, TRUE, type Models } from '../library/models.js';
import {
  declareFunction,
  declareTable,
  NARROW_STRING,
  POINTER,
  POINTER_BYTES,
  pointerTo,
  scalarType,
  typeIn,
  typeValue,
  type CType,
} from './declare.js';

function typeNamed(name: string): CType | undefined {
  const base = name.replace(/[\s*]+/g, '').toLowerCase();
  let type = base === 'pointer' ? POINTER : base === 'string' || base === 'cstring' ? NARROW_STRING : scalarType(base);
  for (const each of name) if (each === '*') type = reference(type ?? {});
  return type;
}

/** A `char *` takes a Buffer here, whatever that holds. */
function reference(target: CType): CType {
  return { ...pointerTo(target), text: undefined };
}

function typeOf(value: Value | undefined): CType {
  return typeIn(value) ?? typeNamed(stringOf(value) ?? '') ?? {};
}

function refType(type: CType): Value {
  return typeValue(type, { member: (name) => (name === 'size' && type.bytes ? constant(type.bytes) : undefined) });
}

function declare(machine: Machine, name: string, [result, list]: readonly Value[], site: Site): Value {
  const parameters = list && machine.itemsOf(list)?.map(typeOf);
  return declareFunction(machine, name, { site, returns: typeOf(result), parameters });
}

const library: Model = (machine, [, table]) =>
  declareTable(machine, table, (name, signature, site) =>
    declare(machine, name, machine.itemsOf(signature) ?? [], site),
  );

/** The address of a symbol is taken to be its name. */
const DYNAMIC_LIBRARY = hostWith('ffi library', { get: passThrough, close: inert });

const foreignFunction: Model = (machine, [symbol, ...signature]) => {
  const name = stringOf(symbol);
  return name === undefined ? undefined : declare(machine, name, signature, machine.site);
};

const alloc: Model = (machine, [type, value]) => {
  const width = typeOf(type).bytes;
  // The cell is a Buffer, so its `length` counts bytes.
  return machine.allocate({ bytes: width ? constant(width) : machine.derive(), holding: given(value) ?? ZEROED });
};

function terminated(machine: Machine, text: Value, encoding: Value | undefined): Value | undefined {
  const width = widthOfEncoding(encoding);
  return width && encodeText(machine, withTerminator(machine, text), width);
}

/** Each is a function of ref, and also a method that ref adds to Buffer. */
const BUFFER_FUNCTIONS: Readonly<Record<string, Model>> = {
  deref: (machine, [cell = UNDEFINED]) => machine.read(cell),
  ref: (machine, [buffer]) =>
    machine.allocate({ bytes: constant(POINTER_BYTES), width: POINTER_BYTES, holding: buffer }),
  address: (_machine, [buffer]) => buffer,
  isNull: (machine, [value = UNDEFINED]) => machine.branch(value, (holds) => (holds ? FALSE : TRUE)),
  readCString: (machine, [buffer = UNDEFINED, offset]) =>
    machine.decode(scalarAt(machine, buffer, 1, offset), { width: 1 }),
  reinterpret: (machine, [buffer = UNDEFINED, bytes, offset]) =>
    machine.view(scalarAt(machine, buffer, 1, offset), { bytes }),
  reinterpretUntilZeros: (machine, [buffer = UNDEFINED]) => machine.decode(buffer, {}),
  ...named<Model>('readPointer readUInt64LE readInt64LE', (machine, [buffer = UNDEFINED, offset]) =>
    readScalar(machine, buffer, POINTER_BYTES, offset),
  ),
};

export const FFI_NAPI: Models = {
  externals: {
    'ffi.Library': library,
    'ffi.DynamicLibrary': () => DYNAMIC_LIBRARY,
    'ffi.ForeignFunction': foreignFunction,
    'ref.get': (machine, [cell = UNDEFINED, offset]) => (isNullPointer(offset) ? machine.read(cell) : undefined),
    'ref.set'(machine, [cell, offset, value]) {
      if (!cell || !value || !isNullPointer(offset)) return undefined;
      machine.write(cell, value);
      return UNDEFINED;
    },
    'ref.alloc': alloc,
    'ref.allocCString': (machine, [text = UNDEFINED, encoding]) => terminated(machine, text, encoding),
    'ref.refType': (_machine, [type]) => refType(reference(typeOf(type))),
    'ref.coerceType': (_machine, [type]) => refType(typeOf(type)),
    'ref.NULL': NULL,
    ...Object.fromEntries(Object.entries(BUFFER_FUNCTIONS).map(([name, model]) => [`ref.${name}`, model])),
  },
  external(path) {
    const [, group, name = ''] = /^(?:ref|ffi)\.(types|sizeof)\.(\w+)$/.exec(path) ?? [];
    const type = group && typeNamed(name);
    return type ? (group === 'types' ? refType(type) : constant(type.bytes)) : undefined;
  },
  methods: {
    Library: library,
    ...Object.fromEntries(
      Object.entries(BUFFER_FUNCTIONS).map(([name, model]): [string, Model] => [
        name,
        (machine, args, receiver = UNDEFINED) =>
          receiver.kind === 'host' || receiver.kind === 'external' ? undefined : model(machine, [receiver, ...args]),
      ]),
    ),
  },
  // A Buffer's `type` only tells `deref` how to read it.
  assignProperty: (_machine, object, name) => name === 'type' && isBuffer(object),
};
