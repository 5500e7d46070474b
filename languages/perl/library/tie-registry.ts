/** Win32::TieRegistry: keys are objects and tied hashes at once, and are `undef` where they could not be opened. */
import { native, type Library, type Machine, type Model, type Result } from '../../../analysis/machine.js';
import type { Expression } from '../../../analysis/form/program.js';
import { textOf } from '../../../analysis/form/sites.js';
import {
  constant,
  isNullPointer,
  numberOf,
  stringOf,
  UNDEFINED,
  type Host,
  type Native,
  type Value,
} from '../../../analysis/state/values.js';
import type { ApiFunction } from '../../../win32/api.js';
import { Right, WINDOWS_CONSTANTS } from '../../../win32/constants.js';
import { isEssentialKey } from '../../../win32/standard-entries.js';
import { TIE_REGISTRY } from '../../../win32/wrappers/perl.js';
import { builtin, literal } from '../../shared/build.js';
import { inert } from '../../shared/models.js';
import type { PerlScope } from '../lower/scope.js';
import type { Term } from '../syntax/tree.js';
import { placeOf, typedData } from './tied-arguments.js';

const ROOT: Host = { kind: 'host', tag: 'Win32::TieRegistry' };
/** A key's mask, which the keys opened under it inherit. */
const ACCESS = '#access';
/** A key's path from the root, where that is known. */
const PATH = '#path';
const FETCH_VALUE = { ...TIE_REGISTRY.GetValue, name: TIE_REGISTRY.FETCH.name };
const LONGEST_QUOTE = 60;
const ROWS = new Map<string, ApiFunction>(Object.entries(TIE_REGISTRY));
const OTHER_METHODS =
  /^(Information|MemberNames|SubKeyClasses|SubKeyTimes|Flush|Path|Machine|Access|Handle|Delimiter|ArrayValues|TieValues|SplitMultis|FixSzNulls|DWordsToHex|DualTypes|DualBinVals|FastDelete|SetOptions|GetOptions)$/;

export const tiedRoot: Model = () => ROOT;

export const isTiedRoot = (name: string, { program }: PerlScope): boolean => program.tiedRoots.has(name);

const isKey = (machine: Machine, value: Value): boolean =>
  machine.openerOf(value)?.library === TIE_REGISTRY.Open.library;

/** The known start and end of a string. */
function endsOf(path: Value): [string, string] {
  const whole = stringOf(path) ?? '';
  return path.kind === 'text' ? [path.prefix, path.suffix] : [whole, whole];
}

/** `/Name` is a value of this very key. Any other entry may lie under a subkey. */
const namesOwnValue = (path: Value): boolean => /^[/\\][^/\\]*$/.test(stringOf(path) ?? endsOf(path)[0]);

const namesKey = (path: Value): boolean =>
  /[^/\\][/\\]$/.test(endsOf(path)[1]) || (path.kind === 'text' && /^[/\\]$/.test(path.suffix));

/** An entry has no function's name, so messages quote its code. */
function calleeOf({ site }: Machine, row: ApiFunction): Native {
  const code = textOf(site);
  const isQuoted = /^[A-Z]+$/.test(row.name) && code.length <= LONGEST_QUOTE && !code.includes('\n');
  return isQuoted ? { ...native(row), name: `\`${code}\`` } : native(row);
}

/** A hive is always there, and so are some keys, though only the user's own are sure to open for writing. */
function alwaysOpens(path: string, access: Value): boolean {
  const [hive = '', ...names] = path.split(/[/\\]/).filter(Boolean);
  const isGranted = /^(CUser|HKEY_CURRENT_USER)$/i.test(hive) || !((numberOf(access) ?? -1) & Right.KEY_SET_VALUE);
  return names.length === 0 || (isGranted && isEssentialKey(names.join('\\')));
}

function open(machine: Machine, row: ApiFunction, parent: Value, path: Value, options?: Value): Result {
  const fields = options && machine.fieldsOf(options);
  const given = fields?.find(({ name }) => name === 'Access')?.value;
  const inherited = parent === ROOT ? constant(Right.KEY_READ | Right.KEY_WRITE) : machine.get(parent, ACCESS);
  const named = WINDOWS_CONSTANTS.get(stringOf(given) ?? '');
  const access = named !== undefined ? constant(named) : (given ?? (options && !fields ? machine.derive() : inherited));
  const [head, tail] = [parent === ROOT ? '' : stringOf(machine.get(parent, PATH)), stringOf(path)];
  const whole =
    head === undefined || tail === undefined || row === TIE_REGISTRY.Connect ? undefined : `${head}/${tail}`;
  return machine.call(
    calleeOf(machine, row),
    [...placeOf(machine, parent === ROOT ? undefined : parent, path), access],
    (key) => {
      if (isNullPointer(key)) return whole !== undefined && alwaysOpens(whole, access) ? machine.exit() : key;
      if (whole !== undefined) machine.set(key, PATH, constant(whole));
      machine.set(key, ACCESS, access);
      return key;
    },
  );
}

export const tiedMethod: Library['method'] = (name) => {
  const row = ROWS.get(name);
  if (!row && !OTHER_METHODS.test(name)) return undefined;
  return (machine, args, receiver = UNDEFINED) => {
    if (receiver !== ROOT && !isKey(machine, receiver)) return undefined;
    machine.dereference(receiver);
    const [first = UNDEFINED, second, third] = args;
    if (row?.operation === 'open')
      return open(machine, row, receiver, first, row === TIE_REGISTRY.Connect ? third : second);
    machine.use(...args);
    if (!row || receiver === ROOT) return machine.derive();
    const passed = [receiver, first, ...typedData(machine, second, third)].slice(0, row.parameters.length);
    return machine.call(native(row), passed, (result) =>
      row.failure === 'false' || row.listsNames ? result : machine.derive(),
    );
  };
};

/** Runs `tied` for an entry of a key. It is not asked about the entries of other hashes, which stay plain places. */
function onEntry(
  term: Term,
  place: Expression,
  scope: PerlScope,
  plain: Expression,
  tied: (machine: Machine, key: Value, path: Value, data?: Value) => Result,
): Expression | undefined {
  if (scope.program.tiedRoots.size === 0 || term.kind !== 'subscript') return undefined;
  if (place.kind !== 'member' && place.kind !== 'element') return undefined;
  const site = scope.site(term);
  const holder = { kind: 'variable', variable: scope.temporary('hash') } as const;
  const isTied: Model = (machine, [object = UNDEFINED]) => constant(object === ROOT || isKey(machine, object));
  const path = place.kind === 'member' ? literal(place.name) : place.index;
  const entry = { ...place, object: holder };
  return {
    kind: 'conditional',
    test: builtin(isTied, site, { kind: 'assign', place: holder, value: place.object }),
    // The entry of an undefined key is undefined, and nothing dies.
    then: builtin(
      (machine, [key = UNDEFINED, name = UNDEFINED, data]) =>
        isNullPointer(key) ? key : tied(machine, key, name, data),
      site,
      holder,
      path,
      ...(plain.kind === 'assign' ? [plain.value] : []),
    ),
    else: plain.kind === 'assign' ? { ...plain, place: entry } : entry,
  };
}

const onValue =
  (row: ApiFunction) =>
  (machine: Machine, key: Value, path: Value, data?: Value): Result => {
    if (key === ROOT || !namesOwnValue(path)) {
      // It may lie under a subkey, which is then changed through this key.
      if (row.operation === 'write') machine.keep(key);
      return machine.derive();
    }
    const name = stringOf(path)?.slice(1);
    const args = [key, name === undefined ? path : constant(name), ...typedData(machine, data)];
    return machine.call(calleeOf(machine, row), args.slice(0, row.parameters.length), () => machine.derive());
  };

export const fetchEntry = (term: Term, place: Expression, scope: PerlScope): Expression | undefined =>
  onEntry(term, place, scope, place, (machine, key, path) =>
    namesKey(path) ? open(machine, TIE_REGISTRY.FETCH, key, path) : onValue(FETCH_VALUE)(machine, key, path),
  );

/** To store a hash under a key's path creates that key. */
function store(machine: Machine, key: Value, path: Value, data?: Value): Result {
  if (!namesKey(path)) return onValue(TIE_REGISTRY.STORE)(machine, key, path, data);
  machine.keep(key);
  return machine.call(native(TIE_REGISTRY.STORE_KEY), placeOf(machine, key === ROOT ? undefined : key, path), () =>
    machine.derive(),
  );
}

/** `keys` lists the entries of a key. */
export const listEntries: Model = (machine, args) =>
  args[0] && isKey(machine, args[0]) ? machine.call(native(TIE_REGISTRY.KEYS), [args[0]]) : inert(machine, args);

export function storeEntry(term: Term, place: Expression, value: Expression, scope: PerlScope): Expression | undefined {
  if (place.kind !== 'member' && place.kind !== 'element') return undefined;
  const held = { kind: 'variable', variable: scope.temporary('value') } as const;
  const stored = onEntry(term, place, scope, { kind: 'assign', place, value: held }, store);
  return (
    stored && { kind: 'sequence', statements: [{ kind: 'declare', variable: held.variable, value }], value: stored }
  );
}

export const deleteEntry = (term: Term, place: Expression, scope: PerlScope): Expression | undefined =>
  onEntry(term, place, scope, place, onValue(TIE_REGISTRY.DELETE));
