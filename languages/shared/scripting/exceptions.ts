/** Typed handlers. A wrapper throws its status, and the program's own exceptions are known by their class. */
import type { Machine, Model } from '../../../analysis/machine.js';
import type { Expression, Site, Statement, TryStatement } from '../../../analysis/form/program.js';
import { constant, originOf, type Value } from '../../../analysis/state/values.js';
import { builtin, variable } from '../build.js';
import type { Lowering } from './lowering.js';

export interface ExceptionClasses {
  /** The class itself and all that it inherits from, or `undefined` if some of that is out of sight. */
  ancestry(name: string): readonly string[] | undefined;
  /** The failures of a registry wrapper that a handler for this class catches. */
  statuses(name: string): 'all' | readonly number[];
}

export interface Handler {
  /** The last part of each class's name. */
  readonly classes: readonly string[];
  readonly site: Site;
  body(exception: Expression): Statement;
}

const TAG = 'exception ';

export function exceptionOf(name: string): Model {
  return (machine, args) => {
    machine.use(...args);
    return { kind: 'host', tag: TAG + name, member: () => machine.derive() };
  };
}

function matchesStatus(machine: Machine, status: Value, caught: readonly ('all' | readonly number[])[]) {
  if (caught.includes('all')) return constant(true);
  const codes = caught.flatMap((each) => (each === 'all' ? [] : each));
  const tryFrom = (index: number): ReturnType<Machine['branch']> => {
    const code = codes[index];
    if (code === undefined) return constant(false);
    const equal = machine.compute('==', status, constant(code));
    return machine.branch(equal, (holds) => (holds ? constant(true) : tryFrom(index + 1)));
  };
  return tryFrom(0);
}

/** What unseen code threw is taken to be caught by one of the handlers, so that it is never thrown on aloud. */
function catches(names: readonly string[], isLast: boolean, classes: ExceptionClasses): Model {
  return (machine, [thrown]) => {
    if (thrown?.kind === 'host') {
      if (!thrown.tag.startsWith(TAG)) return constant(false);
      const ancestry = classes.ancestry(thrown.tag.slice(TAG.length));
      if (ancestry) return constant(names.some((name) => ancestry.includes(name) || !classes.ancestry(name)));
    } else if (thrown && originOf(thrown)?.part === 'status') {
      const caught = names.map((name) => classes.statuses(name));
      return matchesStatus(machine, thrown, caught);
    }
    return isLast ? constant(true) : machine.derive();
  };
}

/** Tries the handlers in order, and throws on what none of them catches. */
export function dispatch(
  lowering: Lowering,
  handlers: readonly Handler[],
  classes: ExceptionClasses,
  site: Site,
): TryStatement['handler'] {
  if (handlers.length === 0) return undefined;
  const exception = lowering.temporary('exception');
  const thrown = variable(exception);
  const body = handlers.reduceRight<Statement>(
    (otherwise, handler, index) => ({
      kind: 'if',
      test: builtin(catches(handler.classes, index === handlers.length - 1, classes), handler.site, thrown),
      then: handler.body(thrown),
      else: otherwise,
    }),
    { kind: 'throw', value: thrown, site },
  );
  return { exception, body };
}

/** Follows `parentOf` up to `root`. */
export function ancestryOf(
  name: string,
  root: string,
  parentOf: (name: string) => string | undefined,
): string[] | undefined {
  const ancestry = new Set([name]);
  for (const each of ancestry) {
    const parent = parentOf(each);
    if (parent) ancestry.add(parent);
  }
  return ancestry.has(root) ? [...ancestry] : undefined;
}
