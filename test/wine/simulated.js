import { Registry } from '../../simulator/registry/index.js';
import { Session } from './session.mjs';
import { ENVIRONMENT, StepMaker } from './steps.js';

const MOST_OPEN_KEYS = 10;

export function simulatedSession(options) {
  const registry = new Registry({}, { environment: ENVIRONMENT, ...options });
  const session = new Session({
    call: (name, args) => registry.call(name, args),
    createEvent: () => registry.createEvent({ manualReset: true }),
  });
  return { registry, session };
}

/**
 * Draws `length` steps, and performs each on `simulated` to learn what is there for the next.
 * `adapt` may change a step, or refuse it by returning nothing.
 */
export function drawSequence({ seed, length, functions, adapt = (step) => step }, simulated = simulatedSession()) {
  const { registry, session } = simulated;
  const maker = new StepMaker(seed, functions, registry, session);
  const steps = [];
  while (steps.length < length) {
    const open = maker.slotsOf('HKEY');
    const stale = open.find((slot) => registry.handleInfo(session.handleIn(slot)).deleted && maker.random.chance(0.05));
    const surplus = open.length > MOST_OPEN_KEYS ? maker.random.pick(open) : stale;
    const step = surplus === undefined ? adapt(maker.next(), simulated, maker) : ['RegCloseKey', { key: surplus }];
    if (!step) continue;
    session.perform(step);
    steps.push(step);
  }
  return steps;
}
