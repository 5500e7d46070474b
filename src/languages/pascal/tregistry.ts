/** TRegistry: an object that holds one open key at a time. */
import { native, type Machine, type Model, type Result } from '../../analysis/machine.js';
import type { Expression } from '../../analysis/program.js';
import { constant, isNullPointer, NULL, same, stringOf, UNDEFINED, ZERO, type Value } from '../../analysis/values.js';
import type { ApiFunction } from '../../win32/api.js';
import { PredefinedKey, Right } from '../../win32/constants.js';
import { hasRole } from '../../win32/outcomes.js';
import { TREGISTRY } from '../../win32/wrappers/tregistry.js';
import { builtin, member, unknown } from '../shared/build.js';
import type { Call } from './calls.js';
import { addressOf, asText, type Operand } from './operands.js';
import type { Scope } from './scope.js';
import type { Term } from './syntax/tree.js';
import { BOOLEAN, NUMBER, registryClassOf, UNKNOWN, type Type } from './types.js';

/** The key that reads and writes go to. After a failed open or a close it is the key that they must not use. */
const CURRENT = 'currentkey';
/** The key that is really open, or 0. */
const OPEN = '#open';
/** The key whose subkeys were listed last. */
const LISTED = '#listed';
/** The path that was last found to exist. */
const EXISTING = '#existing';

const ROOT = constant(PredefinedKey.HKEY_CURRENT_USER);
const METHODS = new Map(Object.values(TREGISTRY).map((row) => [row.name.toLowerCase(), row]));
const PROPERTIES = new Set(['access', 'rootkey', CURRENT, 'currentpath', 'lazywrite', 'lasterror', 'lasterrormsg']);
/** Without an open key these find nothing, which is as good as a test of the open. */
const PROBES = new Set([TREGISTRY.ValueExists, TREGISTRY.HasSubKeys, TREGISTRY.GetDataSize, TREGISTRY.GetDataType]);

export const tregistryMember = (name: string): boolean =>
  name !== 'create' && (METHODS.has(name) || PROPERTIES.has(name));

export function createRegistry(type: Type, { arguments: args = [], site }: Call): Operand {
  const hasOwnConstructor = 'structure' in type && type.structure?.members.has('create');
  const isPlain = registryClassOf(type) === 'tregistry' && !hasOwnConstructor;
  const create: Model = (machine, values) =>
    machine.call(native(TREGISTRY.Create), [], (object) => {
      machine.keep(...values);
      if (isPlain) {
        machine.set(object, 'access', values[0] ?? constant(Right.KEY_ALL_ACCESS));
        for (const field of [CURRENT, OPEN, EXISTING]) machine.set(object, field, ZERO);
      }
      return object;
    });
  return { value: builtin(create, site, ...args.map(({ value }) => value)), type, site };
}

/** `Free`, of any object. */
export const freeObject: Model = (machine, [object = NULL]) =>
  machine.openerOf(object) === TREGISTRY.Create ? machine.call(native(TREGISTRY.Free), [object]) : UNDEFINED;

export function lowerRegistryMember(self: Operand, call: Call): Operand | undefined {
  const { name, site, scope, terms, arguments: args = [] } = call;
  const family = registryClassOf(self.type);
  const row = METHODS.get(name);
  if (!family || row === TREGISTRY.Free || row === TREGISTRY.Create || name === 'destroy') return undefined;
  if (PROPERTIES.has(name))
    return {
      value: member(self.value, name),
      type: name.endsWith('key') || name === 'access' ? NUMBER : UNKNOWN,
      site,
    };
  if (!row || family !== 'tregistry') {
    // The INI file classes keep their keys to themselves. A method of a class from another unit may do anything.
    if (family === 'tregistry') return undefined;
    return { value: unknown(...args.map(addressOf)), type: UNKNOWN, site };
  }
  const [first] = terms;
  if (row === TREGISTRY.GetKeyNames && first?.kind === 'name') scope.frame?.keyNames.add(first.name);
  const model = row.operation === 'open' ? open(row, call) : row === TREGISTRY.CloseKey ? closeKey : access(row, call);
  const isOutput = (index: number): boolean =>
    index === args.length - 1 ? hasRole(row, 'structOut') : index === 1 && row === TREGISTRY.ReadBinaryData;
  const values = args.map((operand, index) => (isOutput(index) ? addressOf(operand) : asText(operand)));
  const type = row.failure === 'false' || name.endsWith('exists') ? BOOLEAN : UNKNOWN;
  const callee = builtin(() => ({ kind: 'host', tag: row.name, call: model }), site);
  const passed = [self, ...args].map((operand, index) => ({
    value: values[index - 1] ?? self.value,
    site: operand.site,
  }));
  return { value: { kind: 'call', callee, arguments: passed, site }, type, site };
}

function open(row: ApiFunction, { terms: [term], scope, isDropped }: Call): Model {
  const isListedName = term !== undefined && beginsWithKeyName(term, scope);
  return (machine, [self = NULL, path = UNDEFINED]) => {
    const previous = machine.get(self, OPEN);
    const start = stringOf(path) ?? (path.kind === 'text' ? path.prefix : '');
    const isRelative = isListedName ? !same(previous, machine.get(self, LISTED)) : /^[^\\]/.test(start);
    const parent = isRelative && !isNullPointer(previous) ? previous : ROOT;
    const cell = machine.allocate({});
    const mask = hasRole(row, 'access') ? [machine.get(self, 'access')] : [];
    return machine.call(native(row), [self, parent, path, ...mask, cell], (opened) => {
      const key = machine.read(cell);
      if (!isNullPointer(opened)) {
        machine.set(self, OPEN, key);
        machine.set(self, CURRENT, key);
      } else if (isDropped && isKnownToExist(machine, self, path)) {
        return machine.exit();
      } else if (isDropped || isNullPointer(previous)) {
        // Otherwise the program may know that the previous key stays open.
        machine.set(self, CURRENT, key);
      }
      return opened;
    });
  };
}

function isKnownToExist(machine: Machine, self: Value, path: Value): boolean {
  const existing = machine.get(self, EXISTING);
  if (existing.kind !== 'host') return false;
  const [one, other] = [existing.holds?.[0], path].map(stringOf);
  return one === undefined || other === undefined || one.toLowerCase().startsWith(other.toLowerCase());
}

const closeKey: Model = (machine, [self = NULL]) => {
  const key = machine.get(self, OPEN);
  machine.set(self, OPEN, ZERO);
  if (!machine.openerOf(key)) return UNDEFINED;
  machine.set(self, CURRENT, key);
  return machine.call(native(TREGISTRY.CloseKey), [key]);
};

function access(row: ApiFunction, { scope }: Call): Model {
  return (machine, [self = NULL, ...args]) => {
    const [name = UNDEFINED] = args;
    const exists = (): Value => {
      machine.set(self, EXISTING, { kind: 'host', tag: EXISTING, holds: [name] });
      return constant(true);
    };
    if (row === TREGISTRY.KeyExists) return machine.either(exists, () => constant(false));
    if (row === TREGISTRY.CreateKey) return machine.derive(exists());
    if (!hasRole(row, 'key')) return machine.call(native(row), [self, name], ownResult(machine, row));

    const key = machine.get(self, CURRENT);
    const isOpen = !isNullPointer(machine.get(self, OPEN)) && same(key, machine.get(self, OPEN));
    const isForeign = !machine.openerOf(key) && !isNullPointer(key);
    if (!isOpen && !isForeign) {
      if (PROBES.has(row)) return row === TREGISTRY.GetDataSize ? constant(-1) : constant(false);
      if (row.failure === 'false' && !row.changes) return constant(false);
      if (scope.handlesExceptions) return machine.raise();
    }
    if (row === TREGISTRY.GetKeyNames) machine.set(self, LISTED, key);
    const taken = args.slice(0, row.parameters.length - 2);
    const others = args.slice(taken.length);
    if (row.operation === 'write') machine.use(...others);
    else machine.callUnseen(...others);
    return machine.call(
      native(row),
      [self, isNullPointer(key) ? machine.derive() : key, ...taken],
      ownResult(machine, row),
    );
  };
}

/** A row that never fails has no result of its own. */
function ownResult(machine: Machine, row: ApiFunction): (result: Value) => Result {
  return (result) => (row.failure === 'false' ? result : machine.derive());
}

/** Another `RootKey` closes the open key. */
export function assignRegistryProperty(target: Operand, { value, site }: Operand): Expression | undefined {
  if (target.value.kind !== 'member' || target.value.name !== 'rootkey' || target.type !== NUMBER) return undefined;
  const setRoot: Model = (machine, [self = NULL, root = ROOT]) => {
    machine.keep(root);
    if (same(root, machine.get(self, 'rootkey'))) return root;
    machine.set(self, 'rootkey', root);
    for (const field of [OPEN, CURRENT]) machine.set(self, field, ZERO);
    return root;
  };
  return builtin(setRoot, site, target.value.object, value);
}

/** Whether a path begins with an item of a list that GetKeyNames filled, and so is relative. */
function beginsWithKeyName(term: Term, scope: Scope): boolean {
  if (term.kind === 'binary') return beginsWithKeyName(term.left, scope);
  if (term.kind === 'index' || (term.kind === 'member' && term.name === 'strings'))
    return beginsWithKeyName(term.object, scope);
  return term.kind === 'name' && scope.frame?.keyNames.has(term.name) === true;
}

/** Follows such names through assignments, in the order of the text. */
export function noteKeyName(name: string, value: Term, scope: Scope): void {
  if (beginsWithKeyName(value, scope)) scope.frame?.keyNames.add(name);
  else scope.frame?.keyNames.delete(name);
}
