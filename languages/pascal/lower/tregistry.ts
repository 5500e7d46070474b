/** Lowers the members of TRegistry and its descendants. */
import type { Model } from '../../../analysis/machine.js';
import type { Expression } from '../../../analysis/form/program.js';
import { modelled } from '../../../analysis/state/values.js';
import type { ApiFunction } from '../../../win32/api.js';
import { hasRole } from '../../../win32/outcomes.js';
import { TREGISTRY } from '../../../win32/wrappers/tregistry.js';
import { builtin, callOf, member, unknown } from '../../shared/build.js';
import type { PascalCall } from './calls.js';
import { addressOf, asText, type Operand } from './operands.js';
import type { PascalScope } from './scope.js';
import type { Term } from '../syntax/tree.js';
import {
  askAboutOpen,
  closeKey,
  create,
  CURRENT_KEY,
  freeObject,
  openKey,
  setRootKey,
  useKey,
  usePath,
} from '../library/tregistry.js';
import { BOOLEAN, lineageOf, NUMBER, registryClassOf, UNKNOWN, type Type } from './types.js';

const METHODS = new Map(Object.values(TREGISTRY).map((row) => [row.name.toLowerCase(), row]));
METHODS.delete('create');
METHODS.set('destroy', TREGISTRY.Free).set('disposeof', TREGISTRY.Free);

const ROOT_KEY: Type = { kind: 'number' };
const PROPERTIES = new Map<string, Type>([
  ['access', NUMBER],
  ['rootkey', ROOT_KEY],
  [CURRENT_KEY, NUMBER],
  ...['currentpath', 'lazywrite', 'lasterror', 'lasterrormsg'].map((name) => [name, UNKNOWN] as const),
]);

const TELLS_OF_FAILURE = /^(currentpath|lasterror)$/;

export const isRegistryMember = (name: string): boolean => METHODS.has(name) || PROPERTIES.has(name);

export function createRegistry(type: Type, { arguments: args = [], site }: PascalCall): Operand {
  const hasOwnConstructor = lineageOf(type).some(({ structure }) => structure?.members.has('create'));
  const isPlain = registryClassOf(type) === 'tregistry' && !hasOwnConstructor;
  return { value: builtin(create(isPlain), site, ...args.map(({ value }) => value)), type, site };
}

export function lowerRegistryMember(self: Operand, call: PascalCall): Operand | undefined {
  const { name, site, scope, terms, arguments: args = [] } = call;
  const family = registryClassOf(self.type);
  if (!family) return undefined;
  const property = PROPERTIES.get(name);
  if (TELLS_OF_FAILURE.test(name)) return { value: builtin(askAboutOpen, site, self.value), type: UNKNOWN, site };
  if (property) return { value: member(self.value, name), type: property, site };
  const row = METHODS.get(name);
  if (family !== 'tregistry' && row !== TREGISTRY.Free) {
    // The INI file classes open their own keys, and keep nothing that they are given.
    return { value: unknown(...args.map(addressOf)), type: UNKNOWN, site };
  }
  if (!row) return undefined;

  const [first] = terms;
  if (row === TREGISTRY.GetKeyNames && first?.kind === 'name') scope.current?.keyNames.add(first.name);
  const output = hasRole(row, 'structOut') ? args.at(-1) : row === TREGISTRY.ReadBinaryData ? args[1] : undefined;
  const passed = [self, ...args].map((operand) => ({
    value: operand === output ? addressOf(operand) : asText(operand),
    site: operand.site,
  }));
  const method = modelled(row.name, modelOf(row, call));
  const type = row.failure === 'false' || name.endsWith('exists') ? BOOLEAN : UNKNOWN;
  return {
    value: callOf(
      builtin(() => method, site),
      passed,
      site,
    ),
    type,
    site,
  };
}

function modelOf(row: ApiFunction, { terms: [path], scope, isDropped }: PascalCall): Model {
  if (row === TREGISTRY.Free) return freeObject;
  if (row === TREGISTRY.CloseKey) return closeKey;
  if (row.operation === 'open') {
    const isListed = path !== undefined && beginsWithKeyName(path, scope);
    return openKey(row, { isListed, isDropped, restoresAccess: scope.unit.mayBeFreePascal });
  }
  return hasRole(row, 'key') && !hasRole(row, 'subKey') ? useKey(row, scope.handlesExceptions) : usePath(row);
}

export function assignRootKey({ value: place, type }: Operand, { value, site }: Operand): Expression | undefined {
  return type === ROOT_KEY && place.kind === 'member' ? builtin(setRootKey, site, place.object, value) : undefined;
}

/** Whether a path begins with an item of a list that GetKeyNames filled, and so is relative. */
function beginsWithKeyName(path: Term, scope: PascalScope): boolean {
  let term = path;
  for (;;) {
    if (term.kind === 'binary') term = term.left;
    else if (term.kind === 'index' || (term.kind === 'member' && term.name === 'strings')) term = term.object;
    else return term.kind === 'name' && scope.current?.keyNames.has(term.name) === true;
  }
}

/** Follows such names through assignments, in the order of the text. */
export function noteKeyName(name: string, value: Term, scope: PascalScope): void {
  if (beginsWithKeyName(value, scope)) scope.current?.keyNames.add(name);
  else scope.current?.keyNames.delete(name);
}
