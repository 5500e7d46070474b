/** What a constructor leaves for the methods of its class, in a language that has one constructor to a class. */
import type { ClassDefinition, FunctionDefinition } from '../../analysis/form/program.js';
import type { Model } from '../../analysis/machine.js';
import { UNDEFINED, type Value } from '../../analysis/state/values.js';
import { builtin, evaluate, unknown } from './build.js';

/** The constructor is given this many unknown arguments, so that none takes its default. */
const MOST_ARGUMENTS = 24;

/** Any method may change an object or a buffer in place, and an empty field waits to be filled from outside. */
function lasts(value: Value): boolean {
  if (value.kind === 'unknown') return value.origin?.direct === true;
  return value.kind === 'constant' ? Boolean(value.value) : value.kind === 'text' || value.kind === 'host';
}

function copying(fields: readonly string[]): Model {
  return (machine, [self = UNDEFINED, built = UNDEFINED]) => {
    for (const field of fields) {
      const value = machine.get(built, field);
      // The methods are checked for an object whose key did open.
      if (value.kind === 'constant' && value.value === null) return machine.exit();
      if (lasts(value)) machine.set(self, field, value);
    }
    return UNDEFINED;
  };
}

/** The object is built aside, and only `fields`, which nothing but the constructor assigns, are copied to `this`. */
export function preludeOf(owner: ClassDefinition, fields: readonly string[]): FunctionDefinition | undefined {
  const { construct } = owner;
  if (!construct || fields.length === 0) return undefined;
  const { site } = construct;
  const args = Array.from({ length: MOST_ARGUMENTS }, () => ({ value: unknown(), site }));
  const built = {
    kind: 'call',
    callee: { kind: 'class', definition: owner },
    arguments: args,
    site,
    constructs: true,
  } as const;
  const statements = [evaluate(builtin(copying(fields), site, { kind: 'this' }, built))];
  return { name: owner.name, site, reachesRegistry: true, lower: () => ({ parameters: [], statements }) };
}
