/** The parts of the base class library that registry code leans on. Anything else is unseen code. */
import type { Library, Model } from '../../../analysis/machine.js';
import { constant, UNDEFINED, ZERO } from '../../../analysis/state/values.js';
import { readLastError } from '../../shared/kernel32.js';
import { discard, endProcess, inert, passThrough, print, pure } from '../../shared/models.js';
import { byName } from '../../shared/tables.js';
import { joinedList, otherFilePath } from '../../shared/text.js';
import { elementOf, isBuffer, isSafeHandle, sizeOf, type Type } from '../syntax/types.js';
import * as core from './core.js';
import * as memory from './memory.js';
import * as paths from './paths.js';
import { disposed, newSafeHandle } from './registry-key.js';
import { sequenceMethod } from './sequences.js';
import * as builder from './string-builder.js';
import * as text from './text.js';

const join: Model = (machine, args) =>
  (args[1] && args.length === 2 && joinedList(machine, args[1], args[0])) || pure(machine, args);

/** Names are resolved while lowering, where their types are known. Only what a sequence holds shows later. */
export const LIBRARY: Library = { external: () => undefined, method: sequenceMethod, trustsNames: false };

export interface Member {
  readonly model: Model;
  readonly returns?: Type;
}

interface Signature {
  readonly args: readonly Type[];
  readonly typeArgument: Type;
}

/** Each row is a list of names, their model and their type. */
function table<T>(rows: readonly (readonly [string, T, Type?])[]): ReadonlyMap<string, { model: T; returns: Type }> {
  return byName(rows.map(([names, model, returns]) => [names, { model, returns }] as const));
}

/** `each('A', 'b c')` is `'A.b A.c'`. */
const each = (owner: string, names: string) => names.replace(/\S+/g, `${owner}.$&`);
const { instance } = core;
const rejectsNull = instance(pure);

const STATIC = table<Model>([
  [each('Marshal', 'AllocHGlobal AllocCoTaskMem') + ' NativeMemory.Alloc', memory.allocateUnmanaged, 'nint'],
  ['NativeMemory.AllocZeroed', memory.zeroedArray(1)],
  [each('Marshal', 'FreeHGlobal FreeCoTaskMem') + ' NativeMemory.Free Thread.Sleep GC.SuppressFinalize', inert],
  [each('Marshal', 'PtrToStringUni PtrToStringAuto'), text.fromPointer(2), 'string'],
  [each('Marshal', 'PtrToStringAnsi PtrToStringUTF8'), text.fromPointer(1), 'string'],
  [
    each('Marshal', 'StringToHGlobalUni StringToHGlobalAuto StringToCoTaskMemUni StringToCoTaskMemAuto'),
    text.terminatedAs(2),
    'nint',
  ],
  [each('Marshal', 'StringToHGlobalAnsi StringToCoTaskMemAnsi StringToCoTaskMemUTF8'), text.terminatedAs(1), 'nint'],
  ['Marshal.ReadByte', memory.readCell(1), 'byte'],
  ['Marshal.ReadInt16', memory.readCell(2), 'short'],
  ['Marshal.ReadInt32', memory.readCell(4), 'int'],
  ['Marshal.ReadInt64 Marshal.ReadIntPtr', memory.readCell(8)],
  ['Marshal.WriteByte', memory.writeCell(1)],
  ['Marshal.WriteInt16', memory.writeCell(2)],
  ['Marshal.WriteInt32', memory.writeCell(4)],
  ['Marshal.WriteInt64 Marshal.WriteIntPtr', memory.writeCell(8)],
  [
    each('Marshal', 'GetLastWin32Error GetLastPInvokeError GetLastSystemError GetHRForLastWin32Error'),
    readLastError,
    'int',
  ],
  ['Marshal.ThrowExceptionForHR', core.throwIfNegative],
  ['MemoryMarshal.GetReference MemoryMarshal.GetArrayDataReference', passThrough],
  ['MemoryMarshal.AsBytes', memory.viewedAs(1), 'Span<byte>'],
  ['Array.Copy', memory.copy((count) => (count === 3 ? [0, 1, 2] : [0, 2, 4]))],
  ['Buffer.BlockCopy', memory.copy(() => [0, 2, 4], 1)],
  ['Array.Clear', memory.clear],
  ['Array.Resize', memory.resize],
  ['Array.IndexOf', text.search, 'int'],
  [
    each('BitConverter', 'ToInt32 ToUInt32') +
      ' ' +
      each('BinaryPrimitives', 'ReadInt32LittleEndian ReadUInt32LittleEndian'),
    memory.readNumber(4),
    'int',
  ],
  [
    each('BitConverter', 'ToInt64 ToUInt64') +
      ' ' +
      each('BinaryPrimitives', 'ReadInt64LittleEndian ReadUInt64LittleEndian'),
    memory.readNumber(8),
    'long',
  ],
  [
    each('Convert', 'ToInt32 ToUInt32'),
    (machine, args) => (args.length > 1 || core.isNullValue(args[0]) ? machine.derive() : args[0]),
    'int',
  ],
  [each('Convert', 'ToBoolean ToInt64 ToUInt64 ToDouble ToByte') + ' Math.Min Math.Max', pure],
  ['Convert.ToString ' + each('Strings', 'Left Mid Right Trim'), pure, 'string'],
  ['string.Join', join, 'string'],
  ['string.Format', paths.format, 'string'],
  ['string.Concat', paths.concat, 'string'],
  ['Path.Combine', paths.combine, 'string'],
  [each('Path', 'GetDirectoryName GetFullPath ChangeExtension'), otherFilePath, 'string'],
  ['Environment.GetFolderPath Directory.GetCurrentDirectory Path.GetTempPath', paths.someFilePath, 'string'],
  [each('Assembly', 'GetExecutingAssembly GetEntryAssembly GetCallingAssembly GetAssembly'), inert, 'Assembly'],
  ['Environment.ExpandEnvironmentVariables BitConverter.ToString Convert.ToBase64String', rejectsNull, 'string'],
  ['int.Parse uint.Parse long.Parse bool.Parse double.Parse Guid.Parse Version.Parse', rejectsNull],
  ['string.IsNullOrEmpty', text.isNullOrEmpty, 'bool'],
  ['string.IsNullOrWhiteSpace', text.isNullOrBlank, 'bool'],
  ['string.Equals object.Equals object.ReferenceEquals', core.equals, 'bool'],
  [
    [
      each('Console', 'Write WriteLine'),
      each('Debug', 'Write WriteLine Print'),
      each('Trace', 'Write WriteLine TraceError TraceWarning TraceInformation'),
      'MessageBox.Show',
    ].join(' '),
    print,
  ],
  ['Debug.Assert Trace.Assert Contract.Assert Contract.Assume Assert.IsTrue Assert.True', core.assertTrue],

  ['Assert.Equal Assert.AreEqual', core.assertEqual],
  ['Environment.Exit Environment.FailFast Assert.Fail Assert.Inconclusive Assert.Ignore', endProcess],
  ['GC.KeepAlive', discard],
  ['WaitHandle.WaitAny', core.waitAny, 'int'],
  ['nint.Add nuint.Add', memory.slice, 'nint'],
]);

/** Those whose meaning depends on the types of their arguments. */
const OVERLOADED = table<(signature: Signature) => Model>([
  ['Marshal.SizeOf Unsafe.SizeOf', ({ args, typeArgument }) => core.marshalledSize(typeArgument ?? args[0]), 'int'],
  ['Marshal.Copy', ({ args }) => memory.copy(() => (isBuffer(args[0]) ? [0, 2, 3] : [0, 1, 3]))],
  ['BitConverter.GetBytes', ({ args }) => memory.presetBytes(sizeOf(args[0])), 'byte[]'],
  ['GCHandle.Alloc', ({ args }) => (isBuffer(args[0]) ? passThrough : () => undefined), 'GCHandle'],
]);

export function staticMethod(owner: string, name: string, signature: Signature): Member | undefined {
  const path = `${owner}.${name}`;
  if (name === 'TryParse' || /^(File|Directory)\.Exists$/.test(path))
    return { model: core.falseForNull, returns: 'bool' };
  if (path === 'MemoryMarshal.Cast') {
    return { model: memory.viewedAs(sizeOf(signature.typeArgument)), returns: `Span<${signature.typeArgument}>` };
  }
  const overloaded = OVERLOADED.get(path);
  return overloaded ? { model: overloaded.model(signature), returns: overloaded.returns } : STATIC.get(path);
}

const throwIfFailed = core.onStatus((machine, succeeded) =>
  machine.branch(succeeded, (holds) => (holds ? UNDEFINED : machine.raise())),
);

const ANY = table<Model>([
  ['ToString', rejectsNull, 'string'],
  ['GetType', core.getType],
  ['GetHashCode CompareTo', rejectsNull],
  ['Equals', instance(core.equals), 'bool'],
  [
    'HasFlag',
    (machine, [mask, flag]) => mask && flag && machine.compute('==', machine.compute('&', mask, flag), flag),
    'bool',
  ],
  ['Dispose Close', instance(disposed(false))],
  ['DangerousGetHandle AddrOfPinnedObject ToPointer ToInt32 ToInt64 ToUInt32 ToUInt64', passThrough],
  ['ThrowIfFailed', throwIfFailed],
  ['WaitOne', core.waitOne, 'bool'],
]);

const STRING = table<Model>([
  ['Trim TrimEnd TrimStart Replace', text.search, 'string'],
  ['IndexOf LastIndexOf IndexOfAny', text.search, 'int'],
  ...['EndsWith', 'StartsWith', 'Contains'].map((name) => [name, text.question(name), 'bool'] as const),
  ['Split', text.search, 'string[]'],
  ['Substring', text.substring, 'string'],
  ['Remove', text.remove, 'string'],
  ['ToLower ToUpper ToLowerInvariant ToUpperInvariant PadLeft PadRight Insert', rejectsNull, 'string'],
  ['ToCharArray', instance(text.encodedAs(2)), 'char[]'],
  ['AsSpan', text.asSpan, 'Span<char>'],
]);

const BY_TYPE = new Map([
  ['string', STRING],
  ['GCHandle', table<Model>([['Free', inert]])],
  [
    'Encoding',
    table<Model>([
      ['GetString', text.getString, 'string'],
      ['GetChars', text.getString],
      ['GetBytes', text.getBytes, 'byte[]'],
      ['GetByteCount', text.getByteCount, 'int'],
    ]),
  ],
  [
    'StringBuilder',
    table<Model>([
      ['ToString', builder.builderText, 'string'],
      ['Clear', builder.clearBuilder, 'StringBuilder'],
      ['EnsureCapacity', builder.ensureCapacity, 'int'],
    ]),
  ],
]);

const BUFFER = table<Model>([
  ['IndexOf TrimEnd Contains', text.search],
  ['Clear', memory.clear],
  ['CopyTo', memory.copy(() => [0, 1, -1])],
]);

function bufferMethod(type: Type, name: string): Member | undefined {
  const item = elementOf(type);
  if (item === 'string') return undefined;
  if (name === 'AsSpan' || name === 'Slice') return { model: text.asSpan, returns: `Span<${item}>` };
  if (name === 'ToArray' || name === 'Clone') return { model: memory.copyOfBuffer, returns: `${item}[]` };
  return name === 'ToString' && type === 'Span<char>'
    ? { model: text.fromCharacters, returns: 'string' }
    : BUFFER.get(name);
}

/** The model gets the receiver as its first argument. */
export function methodOf(type: Type, name: string): Member | undefined {
  if (type?.endsWith('?') && /^(ToString|Equals|GetHashCode|GetValueOrDefault)$/.test(name)) return { model: pure };
  if (type?.endsWith('Event') && name === 'Reset') return { model: inert };
  return (
    (isBuffer(type)
      ? bufferMethod(type, name)
      : BY_TYPE.get(type?.endsWith('Encoding') ? 'Encoding' : (type ?? ''))?.get(name)) ?? ANY.get(name)
  );
}

export function propertyOf(type: Type, name: string): Member | undefined {
  if (paths.holdsFilePath(`${type}.${name}`)) return { model: paths.someFilePath, returns: 'string' };
  if (name === 'Assembly' || name === 'MainModule') return { model: inert, returns: name };
  if (name === 'Length' && type === 'StringBuilder') return { model: builder.builderText, returns: 'int' };
  if (name === 'Length') return { model: core.lengthOf(type), returns: 'int' };
  if (type?.endsWith('?') && name === 'Value') return { model: core.dereferenced, returns: type.slice(0, -1) };
  if (type?.endsWith('?') && name === 'HasValue')
    return {
      model: (machine, [value]) => (!value || core.isNullValue(value) ? constant(false) : machine.ask(name, value)),
    };
  if (name === 'SafeWaitHandle' || (name === 'Handle' && /(Event|WaitHandle)$/.test(type ?? '')))
    return { model: passThrough };
  if (/^Is(Invalid|Null)$/.test(name) && (isSafeHandle(type) || type === 'HKEY')) {
    return { model: (machine, [handle]) => handle && machine.compute('==', handle, ZERO), returns: 'bool' };
  }
  // These change as the object's methods are called, which a field would not.
  if (name === 'Count') return { model: instance((machine, args) => machine.ask(name, ...args)), returns: 'int' };
  if (name.endsWith('Capacity') && type !== undefined && type !== 'StringBuilder') {
    return { model: instance(inert), returns: 'int' };
  }
  if (name === 'Succeeded') return { model: core.onStatus((_, succeeded) => succeeded), returns: 'bool' };
  if (name === 'Failed')
    return { model: core.onStatus((machine, succeeded) => machine.compute('==', succeeded, ZERO)), returns: 'bool' };
  return undefined;
}

/** `widens`: the file has the marshaller fill some array of characters from narrow text. */
export function constructorOf(type: Type, args: readonly Type[], widens: boolean): Model | undefined {
  const [first] = args;
  if (type?.startsWith('Span<')) return isBuffer(first) ? memory.slice : memory.spanOver(sizeOf(elementOf(type)));
  switch (type) {
    case 'nint':
    case 'nuint':
    case 'HKEY':
      return (_, [value]) => value ?? ZERO;
    case 'UnicodeEncoding':
      return args.length === 0 ? () => constant(2) : undefined;
    case 'UTF8Encoding':
    case 'ASCIIEncoding':
      return () => constant(1);
    case 'SafeRegistryHandle':
      return newSafeHandle;
    case 'StringBuilder':
      return builder.newBuilder(first === 'string' ? 1 : 0);
    case 'string':
      if (first?.endsWith('*')) return text.fromPointer(first === 'char*' ? 2 : 1);
      return !isBuffer(first) ? pure : widens ? text.fromWidened : text.fromCharacters;
    case 'Win32Exception':
      return args.length === 0 || first === 'string' ? readLastError : pure;
    case 'Version':
    case 'Guid':
      return rejectsNull;
    default:
      return type?.endsWith('Exception') ? pure : undefined;
  }
}
