/** koffi 2 and 3. */
import type { DeclaredType, Machine, Model } from '../../../analysis/machine.js';
import { constant, numberOf, stringOf, UNDEFINED, ZERO, ZEROED, type Value } from '../../../analysis/state/values.js';
import { inert, passThrough } from '../../shared/models.js';
import { isBuffer, scalarAt } from '../library/buffers.js';
import { given, hostWith, named, times, type Models } from '../library/models.js';
import type { Project } from '../imports/project.js';
import { lastName } from '../lower/ast.js';
import { declareFunction, directed, POINTER, pointerTo, typeIn, typeValue, type CType } from './declare.js';
import { builtInType, parseType, splitPrototype } from './koffi-prototype.js';

const NAMING_CALL = /^(alias|pointer|opaque|struct|handle)$/;

/** Type names are shared by the whole process, so a declaration may use those of any file. */
class Types {
  private readonly named = new Map<string, CType | undefined>();

  constructor(private readonly project: Project) {}

  of(machine: Machine, value: Value | undefined): CType {
    const text = stringOf(value);
    return text === undefined ? (typeIn(value) ?? {}) : this.parse(machine, text);
  }

  parse(machine: Machine, text: string): CType {
    return parseType(text, (name) => this.lookUp(machine, name));
  }

  define(name: Value | undefined, type: CType): Value {
    const text = stringOf(name);
    if (text !== undefined) this.named.set(text, type);
    return typeValue(type);
  }

  private lookUp(machine: Machine, name: string): CType | undefined {
    if (this.named.has(name)) return this.named.get(name);
    this.named.set(name, undefined);
    for (const script of this.project.loaded) {
      const calls = script.outline.callsByText.get(name) ?? [];
      const call = calls.find(
        (each) =>
          each.type === 'CallExpression' && each.arguments.length > 1 && NAMING_CALL.test(lastName(each.callee) ?? ''),
      );
      const type = call && typeIn(machine.valueOf(script.constantFor(call)));
      if (type) return this.named.set(name, type).get(name);
    }
    return undefined;
  }
}

/** An array goes in only, unless it is marked. A string given to an untyped pointer goes as UTF-8. */
function asParameter(type: CType): DeclaredType {
  if (!type.isPointer) return type;
  const { bytes, pointee, text, copies = 'in' } = type;
  return { bytes, pointee, text, copies, sendsTextAs: text === undefined && pointee === undefined ? 1 : undefined };
}

/** `lib.func(prototype)` and `lib.func([convention,] name, result, parameters)`. */
function declare(types: Types, machine: Machine, args: readonly Value[]): Value | undefined {
  const { site } = machine;
  const [first, result, list] = args.length === 4 ? args.slice(1) : args;
  const text = stringOf(first) ?? (first?.kind === 'text' ? first.prefix : undefined);
  if (text === undefined) return undefined;
  if (args.length >= 3) {
    if (first?.kind !== 'constant') return undefined;
    const parameters = list && machine.itemsOf(list)?.map((each) => asParameter(types.of(machine, each)));
    return declareFunction(machine, text, { site, parameters, returns: types.of(machine, result) });
  }
  const isWhole = first?.kind === 'constant';
  const prototype = splitPrototype(isWhole ? text : `${text})`);
  if (!prototype) return undefined;
  const parameters = isWhole ? prototype.parameters.map((each) => asParameter(types.parse(machine, each))) : undefined;
  return declareFunction(machine, prototype.name, {
    site,
    parameters,
    returns: types.parse(machine, prototype.returns),
  });
}

/** The arguments of `decode` and `encode`, whose offset is optional. */
function locate(types: Types, machine: Machine, args: readonly Value[]): { memory: Value; type: CType; rest: Value[] } {
  const [memory = UNDEFINED, ...others] = args;
  const hasOffset = others.length > 1 && stringOf(others[0]) === undefined && !typeIn(others[0]);
  const [offset, typeName, ...rest] = hasOffset ? others : [ZERO, ...others];
  const type = types.of(machine, typeName);
  return { memory: scalarAt(machine, memory, type.bytes ?? 1, offset), type, rest };
}

function decodeCharacters(machine: Machine, memory: Value, width: 1 | 2, length: Value | undefined): Value {
  const isScan = !length || (numberOf(length) ?? 0) < 0;
  return machine.decode(memory, { width, bytes: isScan ? undefined : times(machine, length, width) });
}

function decode(types: Types, machine: Machine, args: readonly Value[]): Value {
  const { memory, type, rest } = locate(types, machine, args);
  const length = given(rest[0]);
  if (type.character && length) return decodeCharacters(machine, memory, type.character, length);
  if (type.bytes !== undefined && !type.text && !length) return machine.read(memory);
  return machine.decode(memory, {
    bytes: length && type.bytes ? times(machine, length, type.bytes) : machine.derive(),
  });
}

function encode(types: Types, machine: Machine, args: readonly Value[]): Value | undefined {
  const { memory, type, rest } = locate(types, machine, args);
  const [value, length] = rest;
  if (!value || length || type.bytes === undefined) return undefined;
  machine.write(memory, value);
  return UNDEFINED;
}

/** A model that needs the project's named types. */
type TypedModel = (types: Types, machine: Machine, args: readonly Value[]) => Value | undefined;

const withDirection =
  (copies: CType['copies']): TypedModel =>
  (types, machine, [type]) =>
    typeValue(directed(types.of(machine, type), copies));

const MEMBERS: Readonly<Record<string, TypedModel>> = {
  in: withDirection('in'),
  out: withDirection('out'),
  inout: withDirection('both'),
  pointer(types, machine, args) {
    const isNamed = args.length > 1 && numberOf(args[1]) === undefined;
    const [target, depth] = isNamed ? args.slice(1) : args;
    const type = pointerTo(types.of(machine, target));
    return types.define(isNamed ? args[0] : undefined, (numberOf(depth) ?? 1) > 1 ? pointerTo(type) : type);
  },
  alias: (types, machine, [name, type]) => types.define(name, types.of(machine, type)),
  opaque: (types, _machine, [name]) => types.define(name, {}),
  handle: (types, _machine, [name]) => types.define(name, POINTER),
  ...named<TypedModel>('struct pack union array proto', () => typeValue({})),
  ...named<TypedModel>('resolve type', (types, machine, [type]) => typeValue(types.of(machine, type))),
  sizeof(types, machine, [type]) {
    const { bytes } = types.of(machine, type);
    return bytes === undefined ? machine.derive() : constant(bytes);
  },
  alloc(types, machine, [type, count = constant(1)]) {
    const width = types.of(machine, type).bytes;
    return machine.allocate({ bytes: width ? times(machine, count, width) : machine.derive(), width, holding: ZEROED });
  },
  decode,
  encode,
};

/** The part that needs no types. */
export const KOFFI: Models = {
  externals: {
    'koffi.free': inert,
    ...named('as address', passThrough, 'koffi.'),
    'koffi.view': (machine, [memory = UNDEFINED, bytes]) => {
      const view = machine.view(memory, { bytes });
      return isBuffer(view) ? { ...view, width: undefined } : view;
    },
    'koffi.decode.string': (machine, [memory = UNDEFINED, length]) => decodeCharacters(machine, memory, 1, length),
    'koffi.decode.string16': (machine, [memory = UNDEFINED, length]) => decodeCharacters(machine, memory, 2, length),
  },
};

function memberAt(types: Types, path: string): Model | Value | undefined {
  const model = Object.hasOwn(MEMBERS, path) ? MEMBERS[path] : undefined;
  if (model) return (machine, args) => model(types, machine, args);
  const [, group, name = ''] = /^(types|decode)\.(\w+)$/.exec(path) ?? [];
  const type = group && builtInType(name);
  if (!type) return undefined;
  if (group === 'types') return typeValue(type);
  return (machine, [memory = UNDEFINED]) => decode(types, machine, [memory, typeValue(type)]);
}

export function koffi(project: Project): Models {
  const types = new Types(project);
  const func: Model = (machine, args) => declare(types, machine, args);
  const library = hostWith('koffi library', { func, stdcall: func, cdecl: func, unload: inert });
  return {
    externals: { 'koffi.load': () => library },
    external: (path) => (path.startsWith('koffi.') ? memberAt(types, path.slice('koffi.'.length)) : undefined),
    // On any receiver, since the library often arrives from where it cannot be followed.
    methods: { func, stdcall: func, cdecl: func },
  };
}
