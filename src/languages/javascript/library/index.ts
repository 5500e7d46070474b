/** Puts the models of the standard library and of every binding together. */
import type { Library, Model } from '../../../analysis/machine.js';
import { constant, modelled, type Value } from '../../../analysis/values.js';
import { REGISTRY_CONSTANTS, WINDOWS_CONSTANTS } from '../../../win32/constants.js';
import { KERNEL32 } from '../../shared/kernel32.js';
import { append } from '../../shared/maps.js';
import { BINDINGS, projectBindings } from '../bindings/index.js';
import type { Project } from '../modules/project.js';
import { BUFFERS } from './buffers.js';
import { COLLECTIONS } from './collections.js';
import { DISPOSAL } from './disposal.js';
import { accessors, FUNCTIONS } from './functions.js';
import { GLOBALS } from './globals.js';
import type { Models } from './models.js';
import { PROMISES } from './promises.js';
import { TEXT } from './text.js';

/** Where several answer to one name, the first that does not decline is taken. */
const FIXED: readonly Models[] = [...BINDINGS, BUFFERS, TEXT, COLLECTIONS, FUNCTIONS, PROMISES, DISPOSAL, GLOBALS];

let fixedMethods: Map<string, Model[]> | undefined;

function methodsOf(all: readonly Models[]): Map<string, Model[]> {
  const methods = new Map<string, Model[]>();
  for (const [name, model] of all.flatMap((each) => Object.entries(each.methods ?? {}))) append(methods, name, model);
  return methods;
}

function firstAnswer<Item, Answer>(
  items: readonly Item[],
  ask: (item: Item) => Answer | undefined,
): Answer | undefined {
  for (const item of items) {
    const answer = ask(item);
    if (answer !== undefined) return answer;
  }
  return undefined;
}

export function createLibrary(project: Project): Library {
  const own = [...projectBindings(project), accessors(project)];
  const all = [...own, ...FIXED];
  const methods = [methodsOf(own), (fixedMethods ??= methodsOf(FIXED))];
  const externals = new Map<string, Value | undefined>();
  return {
    // An `errcheck` hook, as in node-ctypes, tests every status where that cannot be seen.
    trustsNames: !project.main.outline.memberWrites.has('errcheck'),
    boundsMemory: true,
    external(path) {
      if (!externals.has(path)) externals.set(path, externalAt(all, path));
      return externals.get(path);
    },
    method(name) {
      const models = methods.flatMap((table) => table.get(name) ?? []);
      if (models.length === 0) return KERNEL32.get(name);
      return (machine, args, receiver) => {
        // `store.replace(name, key)` only shares its name with a method of the standard library.
        const isForeign = receiver?.kind === 'unknown' || receiver?.kind === 'external';
        if (isForeign && args.some((value) => machine.openerOf(value))) return undefined;
        return firstAnswer(models, (model) => model(machine, args, receiver));
      };
    },
    property: (machine, object, name) => firstAnswer(all, (each) => each.property?.(machine, object, name)),
    assignProperty: (machine, object, name, value) =>
      all.some((each) => each.assignProperty?.(machine, object, name, value)),
  };
}

function externalAt(all: readonly Models[], spelled: string): Value | undefined {
  const path = spelled.replace(/^(globalThis|global|window|buffer)\./, '').replace(/\.default(?=\.|$)/, '');
  const name = path.slice(path.lastIndexOf('.') + 1);
  const found =
    firstAnswer(all, ({ externals, external }) =>
      externals && Object.hasOwn(externals, path) ? externals[path] : external?.(path),
    ) ?? KERNEL32.get(name);
  if (found) return typeof found === 'function' ? modelled(path, found) : found;
  const value =
    REGISTRY_CONSTANTS.get(name) ??
    (name.includes('_') || name === 'INFINITE' ? WINDOWS_CONSTANTS.get(name) : undefined);
  return value === undefined ? undefined : constant(value);
}
