/** Mozilla's js-ctypes. Calling a type makes a CData, which a function takes by value and `address()` points to. */
import type { Machine, Model } from '../../../analysis/machine.js';
import {
  constant,
  modelled,
  NULL,
  stringOf,
  UNDEFINED,
  ZEROED,
  type Host,
  type Value,
} from '../../../analysis/state/values.js';
import { inert, passThrough } from '../../shared/models.js';
import { isText, terminatedBuffer } from '../../shared/text.js';
import { isBuffer } from '../library/buffers.js';
import { FALSE, given, hostWith, isHost, named, self, times, TRUE, type Models } from '../library/models.js';
import { declareFunction, POINTER, pointerTo, scalarType, typeIn, typeValue, type CType } from './declare.js';

const LOADED_LIBRARY = hostWith('ctypes library', { close: inert });

function cellOf(value: Value | undefined): Value | undefined {
  return isHost(value, 'CData') ? value.holds?.[0] : undefined;
}

function byValue(machine: Machine, value: Value): Value {
  const cell = cellOf(value);
  return cell ? machine.read(cell) : value;
}

function scalarData(cell: Value): Host {
  const methods = hostWith(
    'CData',
    {
      address: () => cell,
      isNull: (machine) => machine.branch(machine.read(cell), (holds) => (holds ? FALSE : TRUE)),
      readString: (machine) => readString(machine, [], machine.read(cell)),
    },
    [cell],
  );
  return {
    ...methods,
    member: (name, machine) =>
      name === 'value'
        ? machine.read(cell)
        : name === 'contents'
          ? machine.read(machine.read(cell))
          : methods.member?.(name, machine),
  };
}

/** An array is a plain buffer, since it is passed by address either way. */
function arrayType(element: CType, fixed: Value | undefined): Value {
  const create: Model = (machine, [argument]) => {
    const { bytes: width, character } = element;
    if (character && argument && (isText(argument) || (argument.kind === 'unknown' && !argument.origin))) {
      return isText(argument) && !fixed ? terminatedBuffer(machine, argument, character) : machine.derive();
    }
    const length = fixed ?? argument;
    if (!width || !length || length.kind === 'pointer') return undefined;
    return machine.allocate({
      bytes: times(machine, length, width),
      width,
      holding: fixed && argument ? undefined : ZEROED,
    });
  };
  return modelled(`array of ${JSON.stringify(element)}`, create, fixed && [fixed]);
}

function ctype(type: CType): Host {
  return typeValue(type, {
    call(machine, [value]) {
      if (type.bytes === undefined) return undefined;
      const holding = value ? byValue(machine, value) : ZEROED;
      return scalarData(machine.allocate({ bytes: constant(type.bytes), width: type.bytes, holding }));
    },
    member(name) {
      if (name === 'ptr') return ctype(pointerTo(type));
      if (name === 'array') return modelled('array', (_machine, [length]) => arrayType(type, given(length)));
      return name === 'size' && type.bytes ? constant(type.bytes) : undefined;
    },
  });
}

const declare: Model = (machine, [symbol, , result, ...types]) => {
  const name = stringOf(symbol);
  if (name === undefined || !result) return undefined;
  const parameters = types.map((each) => typeIn(each) ?? {});
  const target = declareFunction(machine, name, { site: machine.site, parameters, returns: typeIn(result) });
  return modelled(
    'ctypes function',
    (inner, args) =>
      inner.call(
        target,
        args.map((each) => byValue(inner, each)),
      ),
    [target],
  );
};

const readString: Model = (machine, _args, memory = UNDEFINED) => {
  const width = isBuffer(memory) && (memory.width === 1 || memory.width === 2) ? memory.width : undefined;
  return machine.decode(memory, { width });
};

/** A cast to a pointer type changes how the memory is read. */
const cast: Model = (machine, [value = UNDEFINED, target]) => {
  const type = typeIn(target);
  const width = type?.text ?? type?.pointee;
  if (!isBuffer(value) || !type) return value;
  if (!type.isPointer) return type.bytes ? scalarData(machine.view(value, { width: type.bytes })) : value;
  return width ? machine.view(value, { width }) : value;
};

export const JS_CTYPES: Models = {
  externals: {
    'ctypes.open': () => LOADED_LIBRARY,
    'ctypes.cast': cast,
    ...named('ctypes.Int64 ctypes.UInt64', passThrough),
    'ctypes.voidptr_t': ctype(POINTER),
    'ctypes.PointerType': (_machine, [target]) => ctype(pointerTo(typeIn(target) ?? {})),
    'ctypes.ArrayType': (_machine, [element, length]) => arrayType(typeIn(element) ?? {}, given(length)),
    'ctypes.StructType': () => ctype({}),
  },
  external(path) {
    const type = path.startsWith('ctypes.') ? scalarType(path.slice('ctypes.'.length)) : undefined;
    return type && ctype(type);
  },
  methods: {
    declare,
    ...named('readString readStringReplaceMalformed', readString),
    address: self,
    addressOfElement: (machine, [index = NULL], array) =>
      isBuffer(array) ? machine.view(array, { offset: times(machine, index, array.width ?? 1) }) : undefined,
  },
  property: (machine, object, name) => (name === 'contents' && isBuffer(object) ? machine.read(object) : undefined),
  assignProperty(machine, object, name, value) {
    const cell = name === 'value' ? cellOf(object) : undefined;
    if (cell) machine.write(cell, byValue(machine, value));
    return cell !== undefined;
  },
};
