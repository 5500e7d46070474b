/** Functions declared through Win32API, Fiddle or FFI. */
import type { Binding, DeclaredType, Machine, Model } from '../../analysis/machine.js';
import { constant, modelled, numberOf, stringOf, type Host, type Value } from '../../analysis/values.js';
import { flowOf, type Role } from '../../win32/api.js';
import { findFunction } from '../../win32/functions.js';
import { KERNEL32 } from '../shared/kernel32.js';
import { byteLength, encoded, inMemory, isEncoded, isText, joinBytes } from '../shared/scripting/bytes.js';
import { memoryOf } from './pointers.js';

export const DECLARES = /attach_function|\bextern\b|(API|Function)\.new/;

const FUNCTION_TAG = 'foreign ';

/** Sizes on 64-bit Windows, under the names of C, of FFI and of Fiddle's constants. */
const SIZES: readonly (readonly [RegExp, number])[] = [
  [
    /\*|^(pointer|voidp|string|const_string|buffer_\w+|u?intptr_t|s?size_t|ptrdiff_t|u?int64(_t)?|(unsigned |u)?long[ _]long)$/,
    8,
  ],
  [/^((unsigned |u)?(int|long)|u?int32(_t)?|dword)$/, 4],
  [/^((unsigned |u)?short|u?int16(_t)?|wchar)$/, 2],
  [/^((unsigned |u)?char|u?int8(_t)?|byte)$/, 1],
];

export function isForeign(value: Value | undefined): value is Host {
  return value?.kind === 'host' && value.tag.startsWith(FUNCTION_TAG);
}

export class ForeignFunctions {
  /** By the name under which a module has them. */
  private readonly attached = new Map<string, Host>();
  /** A name that is given two meanings depends on the platform, and has none here. */
  private readonly aliases = new Map<string, string>();
  private readonly usesBindings: boolean;

  constructor(text: string) {
    this.usesBindings = /FFI|Fiddle|Importer|Win32(::)?API|\.pack\b/.test(text);
    for (const [, type, name, alias, meaning] of text.matchAll(
      /\btypedef[ (]+:(\w+), *:(\w+)|\btypealias[ (]+.(\w+)., *.([\w *]+)/g,
    )) {
      const key = name ?? alias ?? '';
      this.aliases.set(key, this.aliases.has(key) ? '' : (type ?? meaning ?? ''));
    }
  }

  sizeOf(type: Value | undefined): number | undefined {
    const name = type?.kind === 'external' ? /TYPE_(\w+)$/.exec(type.path)?.[1] : stringOf(type);
    const meaning = (this.aliases.get(name ?? '') ?? name)?.toLowerCase() ?? '';
    return SIZES.find(([pattern]) => pattern.test(meaning))?.[1];
  }

  /** A function that a module has been given, or one whose declaration is out of sight. */
  named(name: string): Host | undefined {
    return this.attached.get(name) ?? (this.usesBindings ? foreignFunction(name) : undefined);
  }

  /** `Fiddle::Function.new(address, types, result)`. */
  readonly fiddleFunction: Model = (machine, [address, types]) => {
    const name = isForeign(address) ? address.tag.slice(FUNCTION_TAG.length) : undefined;
    return declared(machine, name, this.typesIn(machine, types));
  };

  /** FFI's `attach_function(name, [realName,] types, result)`. */
  readonly attachFunction: Model = (machine, [first, second, third]) => {
    const realName = stringOf(second);
    const types = this.typesIn(machine, realName === undefined ? second : third);
    return this.attach(stringOf(first), declared(machine, realName ?? stringOf(first), types));
  };

  /** Fiddle::Importer's `extern(prototype)`. */
  readonly extern: Model = (machine, [prototype]) => {
    const [, name, list = ''] = /(\w+)\s*\(([^]*)\)/.exec(stringOf(prototype) ?? '') ?? [];
    const types = list.split(',').map((type) => type.replace(/\bconst\b/, '').trim());
    const sizeOf = (type: string) => this.sizeOf(constant(type)) ?? this.sizeOf(constant(type.replace(/ +\w+$/, '')));
    const parameters = /^\s*(void)?\s*$/.test(list) ? [] : types.map((type) => ({ bytes: sizeOf(type) }));
    return this.attach(name, declared(machine, name, parameters));
  };

  private typesIn(machine: Machine, list: Value | undefined): DeclaredType[] | undefined {
    const typeOf = (type: Value): DeclaredType => ({
      bytes: this.sizeOf(type),
      text: stringOf(type) === 'string' ? 1 : undefined,
    });
    return list && machine.itemsOf(list)?.map(typeOf);
  }

  private attach(name: string | undefined, found: Host | undefined): Host | undefined {
    if (name !== undefined && found) this.attached.set(name, found);
    return found;
  }
}

function lettersIn(machine: Machine, types: Value | undefined): string[] | undefined {
  const letters = stringOf(types)?.split('') ?? (types && machine.itemsOf(types)?.map((each) => stringOf(each) ?? ''));
  return letters?.map((letter) => letter.toUpperCase()).filter((letter) => letter !== 'V');
}

/** `Win32API.new(dll, name, types, result)`, whose numbers have 32 bits. */
export const win32Api: Model = (machine, [, name, types]) => {
  const sizeOf = (letter: string) => (/[LNI]/.test(letter) ? 4 : undefined);
  return declared(
    machine,
    stringOf(name),
    lettersIn(machine, types)?.map((letter) => ({ bytes: sizeOf(letter) })),
  );
};

/** The gem's `Win32::API.new(name, types, result, dll)`, whose numbers are as wide as pointers. */
export const win32ApiGem: Model = (machine, [name, types]) =>
  declared(
    machine,
    stringOf(name),
    lettersIn(machine, types)?.map(() => ({})),
  );

function declared(
  machine: Machine,
  name: string | undefined,
  parameters: readonly DeclaredType[] | undefined,
): Host | undefined {
  if (name === undefined) return undefined;
  // Win32API tries the name with an A when there is none without.
  const exported = findFunction(name)?.api.text === 'suffixed' && findFunction(`${name}A`) ? `${name}A` : name;
  const binding = { site: machine.site, parameters };
  machine.declare(exported, binding);
  return foreignFunction(exported, binding);
}

export function foreignFunction(name: string, binding?: Binding): Host | undefined {
  const call = findFunction(name) ? registryCall(name, binding) : KERNEL32.get(name);
  if (!call) return undefined;
  const direct = modelled(FUNCTION_TAG + name, call);
  return { ...direct, member: (method) => (/^call$/i.test(method) ? direct : undefined) };
}

function registryCall(name: string, binding: Binding | undefined): Model {
  return (machine, args) => {
    const callee = machine.declare(name, binding ?? { site: machine.site });
    const roles = callee?.api.parameters.map(({ role }) => role) ?? [];
    // Without a declaration, another arity or a size in place of an output means some other library's function.
    const isOther = args.length !== roles.length || roles.some((role, index) => flowOf(role) && numberOf(args[index]));
    if (!callee || (!binding && isOther)) return undefined;
    return machine.call(
      callee,
      args.map((value, index) =>
        marshal(
          machine,
          roles[index] === 'data' ? withTerminatorIfCounted(machine, value, args[index + 1]) : value,
          roles[index],
        ),
      ),
    );
  };
}

/** CRuby keeps a wide NUL behind a wide string. It is taken to be there only where the size counts on it. */
function withTerminatorIfCounted(machine: Machine, data: Value, size: Value | undefined): Value {
  if (!isEncoded(data) || data.data !== 2 || !size) return data;
  const isCounted = numberOf(machine.compute('-', size, byteLength(machine, data))) === 2;
  return isCounted ? joinBytes(machine, data, encoded(constant('\0'), 2)) : data;
}

/** A string goes as its bytes. What a call writes into one that is not known as a buffer is not followed. */
function marshal(machine: Machine, value: Value, role: Role | undefined): Value {
  if (!isText(value) && !isEncoded(value)) return memoryOf(value);
  if (role && flowOf(role)) return machine.derive();
  if (value.kind === 'constant' && !stringOf(value)?.includes('\0')) return { ...value, width: 1 };
  return inMemory(machine, isEncoded(value) ? value : encoded(value, 1));
}
