/** regedit and regedit-rs. Each call takes many keys at once. */
import type { Machine, Model, Result } from '../../../analysis/machine.js';
import { Speller } from '../../../analysis/state/spelling.js';
import { constant, NULL, stringOf, UNDEFINED, Unknown, type Value } from '../../../analysis/state/values.js';
import { Right } from '../../../win32/constants.js';
import { REGEDIT, REGEDIT_RS } from '../../../win32/wrappers/npm.js';
import { entriesOf } from '../library/objects.js';
import type { Models } from '../library/models.js';
import { textOfPieces } from '../library/rewriting.js';
import { addressOf, callBack, errorOf, hasFailed, mayBeCallback, requestAll, typeOf, type Roles } from './request.js';

type Name = keyof typeof REGEDIT;

const FUNCTION =
  /^regedit(?<rust>-rs)?(?<arch>\.arch)?(?<promises>\.promisified)?\.(?<name>[a-z]+?)(?:Sync|(?<bits>32|64))?$/i;
const DATA_CLASS = /^regedit-rs\.Reg(Sz|ExpandSz|MultiSz|Dword|Qword|Binary)Value$/;
/** Past this many, the keys of a call are not looked at one by one. */
const MOST_CALLS = 32;

function each(machine: Machine, list: Value): readonly Value[] {
  return machine.itemsOf(list) ?? [list];
}

function valuesPut(machine: Machine, keys: Value): Roles[] | undefined {
  return entriesOf(machine, keys)?.flatMap(([path, values]) =>
    (entriesOf(machine, values) ?? [[new Unknown(), new Unknown()] as const]).map(([name, item]) => {
      const type = machine.get(item, 'type');
      const isDefault = stringOf(type) === 'REG_DEFAULT';
      return {
        ...addressOf(machine, path),
        valueName: isDefault ? constant('') : name,
        valueType: isDefault ? undefined : typeOf(machine, type),
        value: machine.get(item, 'value'),
      };
    }),
  );
}

/** regedit takes `key\name`, and regedit-rs takes `{ key: [names] }`. */
function valuesDeleted(machine: Machine, given: Value): Roles[] {
  const byKey = entriesOf(machine, given)?.flatMap(([path, names]) =>
    each(machine, names).map((valueName) => ({ ...addressOf(machine, path), valueName })),
  );
  return (
    byKey ??
    each(machine, given).map((path) => {
      const speller = new Speller();
      const [whole = '', key = whole, name] = /^([^]*)\\([^\\]*)$|[^]*/.exec(speller.spell(path)) ?? [];
      const valueName = name === undefined ? new Unknown() : textOfPieces(machine, speller.piecesOf(name));
      return { ...addressOf(machine, textOfPieces(machine, speller.piecesOf(key))), valueName };
    })
  );
}

function rolesOf(machine: Machine, name: Name, given: Value): Roles[] {
  if (name === 'putValue') return valuesPut(machine, given) ?? [addressOf(machine, new Unknown())];
  if (name === 'deleteValue') return valuesDeleted(machine, given);
  return each(machine, given)
    .flatMap((keys) => each(machine, keys))
    .map((path) => addressOf(machine, path));
}

function operation(rows: typeof REGEDIT, name: Name, view: Value | undefined, callsBack: boolean): Model {
  return (machine, [given = UNDEFINED, ...rest]) => {
    const last = rest.at(-1);
    const callback = callsBack && mayBeCallback(last) ? last : undefined;
    // An argument between the two chooses the view.
    const asked = rest.length > (callback ? 1 : 0) ? new Unknown() : view;
    const calls = rolesOf(machine, name, given).map((roles) => ({ row: rows[name], roles: { ...roles, view: asked } }));
    const fail = (): Result => {
      const error = errorOf(machine, new Unknown());
      return callsBack ? callBack(machine, callback, [error, new Unknown()], new Unknown()) : machine.raise(error);
    };
    const succeed = (result: Value): Result =>
      callsBack ? callBack(machine, callback, [NULL, result], new Unknown()) : result;
    return requestAll(machine, calls.slice(0, MOST_CALLS), (result) => {
      if (name === 'list') return machine.either(() => succeed(result), fail);
      return hasFailed(result) ? fail() : succeed(UNDEFINED);
    });
  };
}

function dataOfType(type: string): Model {
  const name = `REG_${type.replace(/(?<=.)Sz/, '_Sz').toUpperCase()}`;
  return (machine, [value = UNDEFINED]) => machine.record({ type: constant(name), value, rawValue: new Unknown() });
}

export const REGEDIT_MODELS: Models = {
  external(path) {
    if (!path.startsWith('regedit')) return undefined;
    const type = DATA_CLASS.exec(path)?.[1];
    if (type) return dataOfType(type);
    const { rust, arch, promises, name = '', bits } = FUNCTION.exec(path)?.groups ?? {};
    if (!Object.hasOwn(REGEDIT, name)) return undefined;
    const flag = bits && constant(bits === '32' ? Right.KEY_WOW64_32KEY : Right.KEY_WOW64_64KEY);
    const view = flag || (arch ? constant(Right.KEY_WOW64_64KEY) : undefined);
    return operation(rust ? REGEDIT_RS : REGEDIT, name as Name, view, !rust && !promises);
  },
};
