/** Puts the models of the standard library and of every binding together. */
import type { Library, Model } from '../../../analysis/machine.js';
import { constant, modelled, type Value } from '../../../analysis/state/values.js';
import { REGISTRY_CONSTANTS, WINDOWS_CONSTANTS } from '../../../win32/constants.js';
import { KERNEL32 } from '../../shared/kernel32.js';
import { append, remember } from '../../shared/maps.js';
import { BINDINGS, projectBindings } from '../bindings/index.js';
import type { Project } from '../imports/project.js';
import { launchers, PACKAGES } from '../routes/index.js';
import { unseenLauncher } from '../routes/runners.js';
import { wrapsResults } from '../lower/named-calls.js';
import { BUFFERS } from './buffers.js';
import { COLLECTIONS } from './collections.js';
import { DISPOSAL } from './disposal.js';
import { accessors, FUNCTIONS } from './functions.js';
import { architecture, GLOBALS } from './globals.js';
import type { Models } from './models.js';
import { OBJECTS } from './objects.js';
import { PATHS } from './paths.js';
import { PROMISES } from './promises.js';
import { RESULTS } from './results.js';
import { REWRITING } from './rewriting.js';
import { TABLES } from './tables.js';
import { TEXT } from './text.js';

/** Where several answer to one name, the first that does not decline is taken. */
const FIXED: readonly Models[] = [
  ...BINDINGS,
  ...PACKAGES,
  BUFFERS,
  TABLES,
  COLLECTIONS,
  OBJECTS,
  REWRITING,
  RESULTS,
  TEXT,
  PATHS,
  FUNCTIONS,
  PROMISES,
  DISPOSAL,
  GLOBALS,
];

/** A script that sets many values often lists them, and loops over the list. */
const MOST_COMMANDS = 32;

/** Several sets of models, arranged for looking up. */
class Index {
  readonly externals = new Map<string, Model | Value>();
  readonly methods = new Map<string, Model[]>();
  readonly patterns: NonNullable<Models['external']>[] = [];
  readonly properties: NonNullable<Models['property']>[] = [];
  readonly assigners: NonNullable<Models['assignProperty']>[] = [];

  constructor(all: readonly Models[]) {
    for (const { externals = {}, methods = {}, external, property, assignProperty } of all) {
      for (const [path, found] of Object.entries(externals))
        if (!this.externals.has(path)) this.externals.set(path, found);
      for (const [name, model] of Object.entries(methods)) append(this.methods, name, model);
      if (external) this.patterns.push(external);
      if (property) this.properties.push(property);
      if (assignProperty) this.assigners.push(assignProperty);
    }
  }
}

let fixedIndex: Index | undefined;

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
  const own = new Index([
    ...projectBindings(project),
    ...launchers(project),
    accessors(project),
    architecture(project),
  ]);
  const fixed = (fixedIndex ??= new Index(FIXED));
  const patterns = own.patterns.concat(fixed.patterns);
  const properties = own.properties.concat(fixed.properties);
  const assigners = own.assigners.concat(fixed.assigners);
  const externals = new Map<string, Value | undefined>();
  const methods = new Map<string, Model | undefined>();
  const modelAt = (path: string): Model | Value | undefined =>
    own.externals.get(path) ?? fixed.externals.get(path) ?? firstAnswer(patterns, (each) => each(path));
  return {
    // An `errcheck` hook, as in node-ctypes, tests every status where that cannot be seen.
    trustsNames: !project.main.outline.memberWrites.has('errcheck') && !wrapsResults(project.main),
    boundsMemory: true,
    longestList: project.main.takesRoutes ? MOST_COMMANDS : undefined,
    unseen: (name) => unseenLauncher(project, name),
    external: (path) => remember(externals, path, () => externalAt(path, modelAt)),
    method: (name) =>
      remember(methods, name, () => {
        const models = (own.methods.get(name) ?? []).concat(fixed.methods.get(name) ?? []);
        return models.length > 0 ? firstThatAccepts(models) : KERNEL32.get(name);
      }),
    property: (machine, object, name) => firstAnswer(properties, (each) => each(machine, object, name)),
    assignProperty: (machine, object, name, value) => assigners.some((each) => each(machine, object, name, value)),
  };
}

function firstThatAccepts(models: readonly Model[]): Model {
  return (machine, args, receiver) => {
    // `store.replace(name, key)` only shares its name with a method of the standard library.
    const isForeign = receiver?.kind === 'unknown' || receiver?.kind === 'external';
    if (isForeign && args.some((value) => machine.openerOf(value))) return undefined;
    return firstAnswer(models, (model) => model(machine, args, receiver));
  };
}

function externalAt(spelled: string, modelAt: (path: string) => Model | Value | undefined): Value | undefined {
  const path = spelled.replace(/^(?:globalThis|global|window|buffer)\.|\.default(?=\.|$)/g, '');
  const name = path.slice(path.lastIndexOf('.') + 1);
  const found = modelAt(path) ?? KERNEL32.get(name);
  if (found) return typeof found === 'function' ? modelled(path, found) : found;
  const value =
    REGISTRY_CONSTANTS.get(name) ??
    (name.includes('_') || name === 'INFINITE' ? WINDOWS_CONSTANTS.get(name) : undefined);
  return value === undefined ? undefined : constant(value);
}
