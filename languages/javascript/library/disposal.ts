/** `using`, and DisposableStack. */
import type { Machine, Model, Result } from '../../../analysis/machine.js';
import { modelled, NULL, UNDEFINED, type Value } from '../../../analysis/state/values.js';
import { isCallable } from './functions.js';
import { named, type Models } from './models.js';

export const dispose: Model = (machine, [resource]) => {
  if (!resource || resource.kind === 'constant') return UNDEFINED;
  const method = ['@@dispose', '@@asyncDispose'].map((name) => machine.get(resource, name)).find(isCallable);
  return method && machine.call(method, [], () => UNDEFINED, resource);
};

/** The stack is one function, which runs the newest action and then the function that it replaced. */
function push(machine: Machine, stack: Value, action: Value, args: readonly Value[]): void {
  const earlier = machine.get(stack, 'actions');
  const run: Model = (inner) => inner.call(action, args, () => runActions(inner, earlier));
  machine.set(stack, 'actions', modelled('disposal', run, [action, ...args, earlier]));
}

function runActions(machine: Machine, actions: Value): Result {
  return actions.kind === 'constant' ? UNDEFINED : machine.call(actions, []);
}

function takeActions(machine: Machine, stack: Value): Value {
  const actions = machine.get(stack, 'actions');
  machine.set(stack, 'actions', NULL);
  return actions;
}

const STACK_METHODS: Readonly<Record<string, Model>> = {
  defer(machine, [action = UNDEFINED], stack = UNDEFINED) {
    push(machine, stack, action, []);
    return UNDEFINED;
  },
  adopt(machine, [value = UNDEFINED, action = UNDEFINED], stack = UNDEFINED) {
    push(machine, stack, action, [value]);
    return value;
  },
  use(machine, [resource = UNDEFINED], stack = UNDEFINED) {
    push(machine, stack, modelled('dispose', dispose), [resource]);
    return resource;
  },
  move: (machine, _args, stack = UNDEFINED) => createStack(machine, takeActions(machine, stack)),
  ...named<Model>('dispose disposeAsync @@dispose', (machine, _args, stack = UNDEFINED) =>
    runActions(machine, takeActions(machine, stack)),
  ),
};

function createStack(machine: Machine, actions: Value): Value {
  const stack = machine.record({ actions });
  for (const [name, model] of Object.entries(STACK_METHODS)) {
    machine.set(
      stack,
      name,
      modelled(name, (inner, args) => model(inner, args, stack), [stack]),
    );
  }
  return stack;
}

export const DISPOSAL: Models = {
  externals: named<Model>('DisposableStack AsyncDisposableStack', (machine) => createStack(machine, NULL)),
};
