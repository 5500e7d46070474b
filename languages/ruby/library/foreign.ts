/** Functions declared through Win32API, Fiddle or FFI. */
import type { DeclaredType, Machine, Model } from '../../../analysis/machine.js';
import { constant, stringOf, type Host, type Value } from '../../../analysis/state/values.js';
import { findFunction } from '../../../win32/functions.js';
import { WordSize } from '../../shared/scripting/word-size.js';
import type { Outline } from '../outline.js';
import { exportedName, foreignFunction } from './foreign-call.js';

/** The names in code that declares a foreign function. */
export const DECLARES = /attach_function|^(extern|Function|(Win32)?API)$/;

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

export class ForeignFunctions {
  /** By the name under which a module has them. */
  private readonly attached = new Map<string, Host>();
  /** A name that is given two meanings depends on the platform, and has none here. */
  private readonly aliases = new Map<string, string>();
  private readonly usesBindings: boolean;
  private readonly wordSize = new WordSize();

  constructor(files: readonly Outline[]) {
    this.usesBindings = files.some(({ tokens }) => tokens.has(/FFI|Fiddle|Importer|^(Win32)?API$|^pack$/));
    for (const { root, tokens, commands } of this.usesBindings ? files : []) {
      const platformTests = root.descendants('call').filter((call) => tokens.namesIn(call)[0] === 'RUBY_PLATFORM');
      this.wordSize.note([...tokens.all, ...root.descendants('binary'), ...platformTests]);
      for (const { name, words } of commands.filter((each) => each.name.startsWith('type'))) {
        const [alias = '', meaning = ''] = name === 'typedef' ? words.toReversed() : words;
        this.aliases.set(alias, this.aliases.has(alias) ? '' : meaning);
      }
    }
  }

  sizeOf(type: Value | undefined): number | undefined {
    const name = type?.kind === 'external' ? /TYPE_(\w+)$/.exec(type.path)?.[1] : stringOf(type);
    const meaning = (this.aliases.get(name ?? '') ?? name)?.toLowerCase() ?? '';
    return SIZES.find(([pattern]) => pattern.test(meaning))?.[1];
  }

  /** A function that a module has been given, or one whose declaration is out of sight. */
  named(name: string): Host | undefined {
    return (
      this.attached.get(name) ?? (this.usesBindings ? foreignFunction(name, { wordSize: this.wordSize }) : undefined)
    );
  }

  /** A name of the program's own choosing, such as `close`, stands for the function only on a module. */
  method(name: string): Model | undefined {
    const call = this.named(name)?.call;
    if (!call || findFunction(name)) return call;
    return (machine, args, receiver) =>
      receiver?.kind === 'class' || receiver?.kind === 'external' ? call(machine, args) : undefined;
  }

  /** `Fiddle::Function.new(address, types, result)`. */
  readonly fiddleFunction: Model = (machine, [address, types]) => {
    return this.declare(machine, exportedName(address), this.typesIn(machine, types));
  };

  /** FFI's `attach_function(name, [realName,] types, result)`. */
  readonly attachFunction: Model = (machine, [first, second, third]) => {
    const realName = stringOf(second);
    const types = this.typesIn(machine, realName === undefined ? second : third);
    return this.attach(stringOf(first), this.declare(machine, realName ?? stringOf(first), types));
  };

  /** Fiddle::Importer's `extern(prototype)`. */
  readonly extern: Model = (machine, [prototype]) => {
    const [, name, list = ''] = /(\w+)\s*\(([^]*)\)/.exec(stringOf(prototype) ?? '') ?? [];
    const types = list.split(',').map((type) => type.replace(/\bconst\b/, '').trim());
    const sizeOf = (type: string) => this.sizeOf(constant(type)) ?? this.sizeOf(constant(type.replace(/ +\w+$/, '')));
    const parameters = /^\s*(void)?\s*$/.test(list) ? [] : types.map((type) => ({ bytes: sizeOf(type) }));
    return this.attach(name, this.declare(machine, name, parameters));
  };

  /** `Win32API.new(dll, name, types, result)`, whose numbers have 32 bits. */
  readonly win32Api: Model = (machine, [, name, types]) => {
    const parameters = lettersIn(machine, types)?.map((letter) => ({ bytes: /[LNI]/.test(letter) ? 4 : undefined }));
    return this.declare(machine, stringOf(name), parameters);
  };

  /** The gem's `Win32::API.new(name, types, result, dll)`, whose numbers are as wide as pointers. */
  readonly win32ApiGem: Model = (machine, [name, types]) => {
    const parameters = lettersIn(machine, types)?.map(() => ({}));
    return this.declare(machine, stringOf(name), parameters);
  };

  private declare(machine: Machine, name = '', parameters?: readonly DeclaredType[]): Host | undefined {
    // Ruby tries the name with an A when there is none without.
    const exported = findFunction(`${name}A`) ? `${name}A` : name;
    const { wordSize } = this;
    const binding = { site: machine.site, parameters: wordSize.declared(parameters) };
    machine.declare(exported, binding);
    return foreignFunction(exported, { binding, wordSize });
  }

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
