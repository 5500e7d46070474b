/** On Windows `long` has 4 bytes and `wchar_t` 2. Elsewhere they have 8 and 4, so a Windows program's types are respelled. */
import { wrap, type Koffi } from './koffi.js';

const ON_WINDOWS: Readonly<Record<string, string>> = {
  long: 'int32_t',
  ulong: 'uint32_t',
  'unsigned long': 'uint32_t',
  wchar: 'char16_t',
  wchar_t: 'char16_t',
  wstring: 'str16',
};

/** `long long` is matched only so that it is left whole. */
const HOST_SIZED = /\b(?:(?:unsigned\s+)?long(?:\s+long)?|ulong|wchar(?:_t)?|wstring)\b/g;

/** Functions whose every string is a type, a new type's name or a keyword. */
const TAKE_TYPES = 'alias alignof alloc disposable in inout introspect out pointer proto resolve sizeof type'.split(
  ' ',
);

/** Where the type is among the arguments of the other functions that take one. */
const TYPE_POSITION: Readonly<Record<string, (args: unknown[]) => number>> = {
  array: () => 0,
  as: () => 1,
  call: () => 1,
  decode: (args) => (typeof args[1] === 'number' ? 2 : 1),
  encode: (args) => (typeof args[1] === 'number' ? 2 : 1),
  enumeration: (args) => args.length - 1,
};

const DECODERS = { long: 'int32', ulong: 'uint32', wstring: 'string16' };

export function useWindowsTypes(koffi: Koffi): void {
  const typeObjects = new Map(Object.entries(ON_WINDOWS).map(([host, name]) => [koffi.types[host], koffi.types[name]]));
  typeObjects.delete(undefined);

  function respell(type: unknown): unknown {
    if (typeof type === 'string')
      return type.replace(HOST_SIZED, (name) => ON_WINDOWS[name.replace(/\s+/, ' ')] ?? name);
    return Array.isArray(type) ? type.map(respell) : (typeObjects.get(type) ?? type);
  }

  function respellMembers(members: unknown): unknown {
    if (typeof members !== 'object' || members === null) return members;
    return Object.fromEntries(Object.entries(members).map(([name, type]) => [name, respell(type)]));
  }

  for (const [host, name] of Object.entries(DECODERS)) {
    if (host in koffi.decode) Reflect.set(koffi.decode, host, Reflect.get(koffi.decode, name));
  }
  for (const name of TAKE_TYPES) wrap(koffi, name, (original, args) => original(...args.map(respell)));
  for (const [name, positionIn] of Object.entries(TYPE_POSITION)) {
    wrap(koffi, name, (original, args) => {
      const position = positionIn(args);
      return original(...args.map((argument, index) => (index === position ? respell(argument) : argument)));
    });
  }
  for (const name of ['struct', 'pack', 'union']) {
    wrap(koffi, name, (original, args) => original(...args.slice(0, -1), respellMembers(args.at(-1))));
  }
}
