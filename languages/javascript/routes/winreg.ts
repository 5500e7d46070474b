/** winreg. An object stands for a key, and each of its methods starts reg.exe and calls back. */
import type { Machine, Model, Result } from '../../../analysis/machine.js';
import { Speller } from '../../../analysis/state/spelling.js';
import {
  constant,
  NULL,
  originOf,
  stringOf,
  UNDEFINED,
  Unknown,
  ZERO,
  type Host,
  type Value,
} from '../../../analysis/state/values.js';
import { HIVES } from '../../../win32/commands/reg.js';
import { Right } from '../../../win32/constants.js';
import { NODE_WINREG, NODE_WINREG_1_2_5, WINREG_TYPES } from '../../../win32/wrappers/npm.js';
import { given, hostWith, type Models } from '../library/models.js';
import { textOfPieces } from '../library/rewriting.js';
import { optionsIn } from './launch.js';
import {
  callBack,
  errorOf,
  hasFailed,
  mayBeCallback,
  printedBy,
  request,
  rootNamed,
  typeOf,
  type Roles,
} from './request.js';
import { versionOf } from './versions.js';

type Method = Exclude<keyof typeof NODE_WINREG, 'new Registry'>;

const METHODS = Object.keys(NODE_WINREG).filter((name): name is Method => name !== 'new Registry');
const VIEWS = new Map([
  ['x86', Right.KEY_WOW64_32KEY],
  ['x64', Right.KEY_WOW64_64KEY],
]);

function answer(machine: Machine, name: Method, result: Value, done: (...args: Value[]) => Result): Result {
  if (name === 'keyExists' || name === 'valueExists') return done(NULL, result);
  const data = NODE_WINREG[name].returns ? [result] : [];
  if (!hasFailed(result)) return done(NULL, ...data);
  const withError = (): Result => done(errorOf(machine, printedBy(result)), ...data);
  // The line of an empty value does not parse, which gives neither an error nor an item.
  return name === 'get' ? machine.either(withError, () => done(NULL, result)) : withError();
}

function method(name: Method, address: Roles): Model {
  return (machine, args, self = UNDEFINED) => {
    const [valueName, type, value] = mayBeCallback(args.at(-1)) ? args.slice(0, -1) : args;
    const rows = versionOf('winreg', machine.site.source.path) === '1.2.5' ? NODE_WINREG_1_2_5 : NODE_WINREG;
    const roles = { ...address, valueName, valueType: typeOf(machine, type), text: type, value, callback: args.at(-1) };
    return request(machine, { row: rows[name], roles }, (result) =>
      answer(machine, name, result, (...answers) => callBack(machine, args.at(-1), answers, self)),
    );
  };
}

function keyAt(address: Roles, fields: Readonly<Record<string, Value>> = {}): Host {
  const methods = Object.fromEntries(METHODS.map((name) => [name, method(name, address)]));
  return hostWith('winreg', { ...fields, ...methods }, Object.values(address));
}

/** A key that the program came by out of sight. */
function unknownKey(key: Unknown): Host {
  return keyAt({ key: key.part('hive'), subKey: key, view: key.part('arch') });
}

/** For a parameter or a field whose type says that it is a key. */
export const asWinregKey: Model = (_machine, [value = new Unknown()]) =>
  value.kind === 'unknown' ? unknownKey(value) : value;

const construct: Model = (machine, [settings]) => {
  const options = optionsIn(machine, settings);
  if (!options) return unknownKey(new Unknown());
  const hive = given(options.get('hive')) ?? constant('HKLM');
  const path = given(options.get('key')) ?? constant('');
  const arch = given(options.get('arch'));
  const flag = VIEWS.get(stringOf(arch) ?? '');
  const view = !arch ? ZERO : flag === undefined ? machine.ask('view', arch) : constant(flag);
  const speller = new Speller();
  const subKey = textOfPieces(machine, speller.piecesOf(speller.spell(path).replace(/^\\/, '')));
  const key = rootNamed(machine, hive);
  const roles = { hive, key, subKey: path, view, text: arch };
  return request(machine, { row: NODE_WINREG['new Registry'], roles }, () =>
    keyAt({ key, subKey, view }, { hive, key: path }),
  );
};

/** What `keys` lists are such objects too. */
function ofListedKey(name: Method): Model {
  return (machine, args, key) => {
    const { library, listsNames } = originOf(key)?.call.request.api ?? {};
    if (key?.kind !== 'unknown' || library !== NODE_WINREG.keys.library || !listsNames) return undefined;
    return machine.call(machine.get(unknownKey(key), name), args);
  };
}

export const WINREG: Models = {
  externals: {
    winreg: construct,
    ...Object.fromEntries([...Object.keys(HIVES), ...WINREG_TYPES].map((name) => [`winreg.${name}`, constant(name)])),
    'winreg.DEFAULT_VALUE': constant(''),
  },
  methods: Object.fromEntries(METHODS.map((name) => [name, ofListedKey(name)])),
};
