/** Python's built-ins and standard library, as far as registry code meets them. */
import type { Library, Machine, Model } from '../../../analysis/machine.js';
import {
  constant,
  filePath,
  modelled,
  numberOf,
  stringOf,
  ZEROED,
  type Value,
} from '../../../analysis/state/values.js';
import { WINDOWS_CONSTANTS } from '../../../win32/constants.js';
import { readLastError } from '../../shared/kernel32.js';
import { endProcess, inert, passThrough, print, pure } from '../../shared/models.js';
import {
  asText,
  byteLength,
  copyBytes,
  decodeBytes,
  encoded,
  isEncoded,
  packNumber,
  searchText,
  sliceBytes,
  toInteger,
  unpackNumber,
  widthOfEncoding,
  type Width,
} from '../../shared/scripting/bytes.js';
import { formatted, isText, joinedList, otherFilePath, pieceOfText, withTerminator } from '../../shared/text.js';
import { append } from '../../shared/scripting/collections.js';
import { StoredBindings } from '../../shared/scripting/stored.js';
import {
  addressOf,
  cast,
  contentsOf,
  createBuffer,
  isCount,
  isCType,
  isScalar,
  namedType,
  plainValue,
  pointerType,
} from './c-types.js';
import { isForeign } from './ctypes.js';
import { spellingsOf } from '../imports.js';
import type { PythonProgram } from '../program.js';
import { enterOnStack } from './managers.js';
import { truth } from './operators.js';
import { closeHandle, detachHandle, isHandle, wrapperFunction } from './winreg.js';

const STRUCT_BYTES: Readonly<Record<string, number>> = { B: 1, H: 2, I: 4, L: 4, Q: 8, P: 8 };

function structSize(format: Value | undefined): number | undefined {
  return STRUCT_BYTES[
    stringOf(format)
      ?.replace(/^[<>=@!]/, '')
      .toUpperCase() ?? ''
  ];
}

const widthOf = (encoding: Value | undefined) => (encoding ? widthOfEncoding(stringOf(encoding)) : 1);

const encode: Model = (machine, [encoding], text) => {
  const width = widthOf(encoding);
  // Plain "utf-16" puts a byte order mark first, so the length is no longer that of the text.
  return text && (width && !/16$/.test(stringOf(encoding) ?? '') ? encoded(text, width) : machine.derive(text));
};

const decode: Model = (machine, [encoding], bytes) => bytes && decodeBytes(machine, bytes, widthOf(encoding));

const length: Model = (machine, [value]) => {
  if (value?.kind !== 'pointer') return value && byteLength(machine, value);
  const items = machine.itemsOf(value);
  if (!value.bytes) return items ? constant(items.length) : machine.derive();
  return machine.compute('/', value.bytes, constant(value.width ?? 1));
};

/** `bytes` and `bytearray`. */
const toBytes: Model = (machine, [value, encoding]) => {
  if (encoding) return encode(machine, [encoding], value);
  if (!value || isEncoded(value)) return value;
  const memory = addressOf(value);
  if (memory.kind === 'pointer') return memory.bytes && copyBytes(machine, memory, memory.bytes);
  return isCount(value) ? machine.allocate({ bytes: value, width: 1, holding: ZEROED }) : machine.derive(value);
};

const sizeOf: Model = (machine, [value]) => {
  if (isCType(value)) return value.holds[0];
  const memory = value && addressOf(value);
  return (memory?.kind === 'pointer' ? memory.bytes : undefined) ?? machine.derive();
};

const reference: Model = (machine, [value, offset]) =>
  value && (offset ? machine.view(addressOf(value), { offset }) : addressOf(value));

function textAt(width: Width): Model {
  return (machine, [address, count]) => {
    if (!address) return undefined;
    const memory = plainValue(machine, address);
    if (!count) return machine.decode(memory, { width });
    const bytes = machine.compute('*', plainValue(machine, count), constant(width));
    return width === 2 ? machine.decode(memory, { width, bytes }) : sliceBytes(machine, memory, constant(0), bytes);
  };
}

const unpack: Model = (machine, [format, packed, offset]) => {
  const bytes = offset ? undefined : structSize(format);
  return (
    packed && (bytes ? machine.list([unpackNumber(machine, packed, bytes)]) : decodeBytes(machine, packed, undefined))
  );
};

const getAttribute: Model = (machine, [object, attribute, fallback]) => {
  const name = stringOf(attribute);
  if (name === undefined) return undefined;
  if (object?.kind === 'host') return object.member?.(name, machine);
  if (object?.kind !== 'external') return undefined;
  const known = WINDOWS_CONSTANTS.get(name);
  return known === undefined
    ? fallback
      ? undefined
      : { kind: 'external', path: `${object.path}.${name}` }
    : constant(known);
};

const importModule: Model = (_machine, [name]) => {
  const path = stringOf(name);
  return path === undefined ? undefined : { kind: 'external', path };
};

const joinPath: Model = (machine, args) =>
  args.length > 0 && args.every((each) => stringOf(each) !== '')
    ? args
        .map((each) => pieceOfText(machine, each))
        .reduce((path, name) => machine.compute('concat', machine.compute('concat', path, constant('\\')), name))
    : pure(machine, args);

const FUNCTIONS = new Map<string, Model>(
  Object.entries<Model>({
    len: length,
    int: toInteger,
    bool: (machine, args) => {
      const value = truth(machine, args);
      return typeof value === 'object' ? machine.branch(value, constant) : undefined;
    },
    str: (machine, [value, encoding]) =>
      encoding ? decode(machine, [encoding], value) : asText(machine, value ? [value] : []),
    bytes: toBytes,
    bytearray: toBytes,
    memoryview: passThrough,
    getattr: getAttribute,
    __import__: importModule,
    'importlib.import_module': importModule,
    'os.path.join': joinPath,
    // What comes back no longer holds references.
    'os.path.expandvars': print,
    'os.path.dirname': otherFilePath,
    'os.path.normpath': otherFilePath,
    'typing.cast': (_machine, [, value]) => value,
    'int.from_bytes': (machine, [packed]) => packed && unpackNumber(machine, packed, undefined),
    'struct.pack': (machine, [format, value]) => {
      const bytes = structSize(format);
      return bytes === undefined ? undefined : packNumber(machine, value, bytes);
    },
    'struct.unpack': unpack,
    'struct.unpack_from': unpack,
    'ctypes.byref': reference,
    'ctypes.pointer': reference,
    'ctypes.addressof': reference,
    'ctypes.sizeof': sizeOf,
    'ctypes.POINTER': (_machine, [target]) => pointerType(target),
    'ctypes.cast': (machine, [value, type]) => value && cast(machine, value, type),
    'ctypes.create_string_buffer': (machine, [initial, size]) => initial && createBuffer(machine, 1, initial, size),
    'ctypes.create_unicode_buffer': (machine, [initial, size]) => initial && createBuffer(machine, 2, initial, size),
    'ctypes.string_at': textAt(1),
    'ctypes.wstring_at': textAt(2),
    'ctypes.memset': (machine, [memory, byte]) => {
      if (memory) machine.fill(memory, numberOf(byte) === 0 ? ZEROED : machine.derive());
      return memory;
    },
    'ctypes.get_last_error': readLastError,
    'ctypes.GetLastError': readLastError,
    'ctypes.FormatError': (machine, args) => machine.derive(args[0] ?? machine.readLastError()),
    'ctypes.WinError': (machine, args) => args[0] ?? machine.readLastError(),
  }),
);

const FAMILIES: readonly (readonly [RegExp, Model])[] = [
  [/^(print|logging\.(debug|info|warning|error|exception|critical)|warnings\.warn|sys\.std(out|err)\.write)$/, print],
  [/^os\.(getcwd|path\.(abspath|realpath|expanduser))$/, filePath],
  [/^(min|max|abs|hex|repr|float|ord|chr|range|os\.path\.\w+)$/, pure],
  [/^(isinstance|hasattr|type|id|time\.sleep)$/, inert],
  [/^(exit|quit|sys\.exit|os\._exit|os\.abort)$/, endProcess],
];

const METHODS = new Map<string, Model>(
  Object.entries<Model>({
    Close: closeHandle,
    Detach: detachHandle,
    close: closeHandle,
    enter_context: enterOnStack,
    encode,
    decode,
    join: (machine, [list], separator) => list && joinedList(machine, list, separator),
    tobytes: (_machine, _args, bytes) => bytes,
    to_bytes: (machine, [size], value) => {
      const bytes = numberOf(size);
      return bytes === undefined ? undefined : packNumber(machine, value, bytes);
    },
    format: (machine, args, template) => {
      const text = stringOf(template);
      return text === undefined ? undefined : formatted(machine, text, /\{[^}]*\}/, args);
    },
  }),
);

const METHOD_FAMILIES: readonly (readonly [RegExp, Model])[] = [
  [
    /^([lr]?strip|r?split|r?partition|r?find|index|replace|(starts|ends)with|remove(pre|suf)fix|lower|upper|casefold)$/,
    searchText,
  ],
  [
    /^(append|add|extend|insert)$/,
    (machine, args, list) =>
      list?.kind === 'pointer' && !machine.itemsOf(list) ? undefined : append(machine, args, list),
  ],
];

const inFamily = (families: typeof FAMILIES, name: string) => families.find(([pattern]) => pattern.test(name))?.[1];

function property(machine: Machine, object: Value, name: string): Value | undefined {
  if (name === 'handle' && isHandle(machine, object)) return object;
  if (
    name === 'winerror' &&
    (object.kind === 'constant' || (object.kind === 'unknown' && object.origin?.part === 'status'))
  )
    return object;
  // An instance of a type from another module is its own cell.
  if (name === 'value' && object.kind === 'unknown') return machine.read(object);
  if (name === 'contents' && object.kind === 'unknown') return object;
  if (object.kind !== 'pointer' || !object.bytes) return undefined;
  if (name === 'raw') return copyBytes(machine, object, object.bytes);
  if (name === 'contents') return contentsOf(object);
  // ctypes stops at the array's end if it meets no terminator.
  if (name === 'value') return machine.decode(object, { width: object.width === 2 ? 2 : 1, bytes: object.bytes });
  return undefined;
}

function assignProperty(machine: Machine, object: Value, name: string, value: Value): boolean {
  if (name !== 'value' && name !== 'raw') return false;
  if (isScalar(object) || object.kind === 'unknown') machine.write(addressOf(object), plainValue(machine, value));
  else if (object.kind === 'pointer' && object.bytes) {
    const text = isText(value) ? withTerminator(machine, value) : undefined;
    machine.fill(object, text ? { kind: 'contents', fill: 'text', text, width: 2 } : machine.derive(value));
  } else return false;
  return true;
}

export function pythonLibrary(program: PythonProgram): Library {
  const { ctypes } = program;
  const stored = new StoredBindings(isForeign);
  const loadLibrary = modelled('ctypes loader', () => ctypes.dll);

  function qualified(path: string): Value | undefined {
    const name = path.slice(path.lastIndexOf('.') + 1);
    if (/(^|\.)_?winreg\.\w+$/.test(path)) return wrapperFunction('winreg', name);
    if (/^(win32\.)?win32api\.Reg\w+$/.test(path)) return wrapperFunction('win32api', name);
    if (path === 'sys.executable' || path === '__file__') return Object.assign(filePath(), { permanent: true });
    const model = FUNCTIONS.get(path) ?? inFamily(FAMILIES, path);
    if (model) return modelled(path, model);
    if (/^ctypes\.((Win|Ole|C)DLL|(win|ole|c)dll\.LoadLibrary)$/.test(path)) return loadLibrary;
    if (/^ctypes\.(win|ole|c)dll\.\w+$/.test(path)) return ctypes.dll;
    if (/^ctypes\.(WIN|C)FUNCTYPE$/.test(path)) return modelled(path, ctypes.prototype);
    return /^ctypes\.(wintypes\.)?\w+$/.test(path) ? namedType(name) : undefined;
  }

  function external(path: string): Value | undefined {
    const name = path.slice(path.lastIndexOf('.') + 1);
    const number = WINDOWS_CONSTANTS.get(name);
    if (number !== undefined && (name.includes('_') || name === 'INFINITE')) return constant(number);
    const stars = program.loaded.flatMap((file) => file.stars);
    const modelledValue = spellingsOf(path, stars, ctypes.isImported).map(qualified).find(Boolean);
    return (
      modelledValue ?? (/^(ctypes|win32\w+)\.|\b(win|ole|c)dll\./.test(path) ? undefined : ctypes.undeclared(name))
    );
  }

  return {
    trustsNames: false,
    boundsMemory: true,
    external,
    method: (name) => METHODS.get(name) ?? inFamily(METHOD_FAMILIES, name) ?? ctypes.undeclared(name)?.call,
    property: (machine, object, name) => stored.recall(object, name) ?? property(machine, object, name),
    assignProperty(machine, object, name, value) {
      stored.remember(name, value);
      return assignProperty(machine, object, name, value);
    },
  };
}
