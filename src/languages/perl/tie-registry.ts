/** Win32::TieRegistry: keys are objects and tied hashes at once, and are `undef` where they could not be opened. */
import { native, type Library, type Machine, type Model, type Result } from '../../analysis/machine.js';
import type { Expression } from '../../analysis/program.js';
import { constant, isNullPointer, stringOf, UNDEFINED, type Host, type Value } from '../../analysis/values.js';
import type { ApiFunction } from '../../win32/api.js';
import { PredefinedKey, Right, WINDOWS_CONSTANTS } from '../../win32/constants.js';
import { TIE_REGISTRY } from '../../win32/wrappers/perl.js';
import { builtin, literal } from '../shared/build.js';
import type { Scope } from './scope.js';
import type { Term } from './syntax/tree.js';

const ROOT: Host = { kind: 'host', tag: 'Win32::TieRegistry' };
/** A key's mask, which the keys opened under it inherit. */
const ACCESS = '#access';
const ROWS = new Map<string, ApiFunction>(Object.entries(TIE_REGISTRY));
const OTHER_METHODS =
  /^(Information|MemberNames|SubKeyClasses|SubKeyTimes|Flush|Path|Machine|Access|Handle|Delimiter|ArrayValues|TieValues|SplitMultis|FixSzNulls|DWordsToHex|DualTypes|DualBinVals|FastDelete|SetOptions|GetOptions)$/;

export const tiedRoot: Model = () => ROOT;

export const isTiedRoot = (name: string, { program }: Scope): boolean => program.tiedRoots.has(name);

const isKey = (machine: Machine, value: Value): boolean =>
  machine.openerOf(value)?.library === TIE_REGISTRY.Open.library;

/** The known start and end of a string. */
function endsOf(path: Value): [string, string] {
  const whole = stringOf(path) ?? '';
  return path.kind === 'text' ? [path.prefix, path.suffix] : [whole, whole];
}

/** `/Name` is a value of this very key. Any other entry may lie under a subkey. */
const namesOwnValue = (path: Value): boolean => /^[/\\][^/\\]*$/.test(stringOf(path) ?? endsOf(path)[0]);

function open(machine: Machine, row: ApiFunction, parent: Value, path: Value, options?: Value): Result {
  const fields = options && machine.fieldsOf(options);
  const given = fields?.find(({ name }) => name === 'Access')?.value;
  const inherited = parent === ROOT ? constant(Right.KEY_READ | Right.KEY_WRITE) : machine.get(parent, ACCESS);
  const named = WINDOWS_CONSTANTS.get(stringOf(given) ?? '');
  const access = named !== undefined ? constant(named) : (given ?? (options && !fields ? machine.derive() : inherited));
  const from = parent === ROOT ? constant(PredefinedKey.HKEY_LOCAL_MACHINE) : parent;
  // A hive is always there.
  const isHive = parent === ROOT && /^[/\\]?\w*[/\\]?$/.test(stringOf(path) ?? '?');
  return machine.call(native(row), [from, path, access], (key) => {
    if (isNullPointer(key)) return isHive && row !== TIE_REGISTRY.Connect ? machine.exit() : key;
    machine.set(key, ACCESS, access);
    return key;
  });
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
    const passed = [receiver, first].slice(0, row.parameters.length);
    return machine.call(native(row), passed, (result) => (row.failure === 'false' ? result : machine.derive()));
  };
};

/** Runs `tied` for an entry of a key. It is not asked about the entries of other hashes, which stay plain places. */
function onEntry(
  term: Term,
  place: Expression,
  scope: Scope,
  plain: Expression,
  tied: (machine: Machine, key: Value, path: Value) => Result,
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
      (machine, [key = UNDEFINED, name = UNDEFINED]) =>
        isNullPointer(key) ? machine.derive() : tied(machine, key, name),
      site,
      holder,
      path,
    ),
    else: plain.kind === 'assign' ? { ...plain, place: entry } : entry,
  };
}

export function fetchEntry(term: Term, place: Expression, scope: Scope): Expression | undefined {
  return onEntry(term, place, scope, place, (machine, key, path) =>
    /[^/\\][/\\]$/.test(endsOf(path)[1]) || (path.kind === 'text' && /^[/\\]$/.test(path.suffix))
      ? open(machine, TIE_REGISTRY.FETCH, key, path)
      : machine.derive(),
  );
}

const change =
  (row: ApiFunction) =>
  (machine: Machine, key: Value, path: Value): Result =>
    key !== ROOT && namesOwnValue(path)
      ? machine.call(native(row), [key, path], () => machine.derive())
      : machine.derive();

export function storeEntry(term: Term, place: Expression, value: Expression, scope: Scope): Expression | undefined {
  if (place.kind !== 'member' && place.kind !== 'element') return undefined;
  const held = { kind: 'variable', variable: scope.temporary('value') } as const;
  const stored = onEntry(term, place, scope, { kind: 'assign', place, value: held }, change(TIE_REGISTRY.STORE));
  return (
    stored && { kind: 'sequence', statements: [{ kind: 'declare', variable: held.variable, value }], value: stored }
  );
}

export const deleteEntry = (term: Term, place: Expression, scope: Scope): Expression | undefined =>
  onEntry(term, place, scope, place, change(TIE_REGISTRY.DELETE));
