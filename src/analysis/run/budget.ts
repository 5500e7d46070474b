/** How many steps a helper may take. Past that it is unseen code, and is checked by itself if it reaches the registry. */
import { LimitReached, LIMITS } from '../limits.js';
import type { FunctionDefinition } from '../program.js';
import type { Exit, Frame, Run } from './cursor.js';

/** For each call of a helper that reaches the registry. */
const REGISTRY_STEPS = LIMITS.steps / 8;
/** Any other helper has this many for each call, so that a short check or conversion is followed every time, */
const FREE_STEPS = 48;
/** and this many more over all its calls: more if it is given something that came from the registry. */
const EXTRA_STEPS = { involved: 1200, idle: 200 };

export function isSpent(run: Run, definition: FunctionDefinition): boolean {
  return run.spent.get(definition) === Infinity;
}

export function followWithinBudget(frame: Frame, involved: boolean, follow: () => Exit[]): Exit[] | undefined {
  const { run, definition } = frame;
  const spent = run.spent.get(definition) ?? 0;
  const extra = Math.max(0, (involved ? EXTRA_STEPS.involved : EXTRA_STEPS.idle) - spent);
  const allowed = Math.min(run.stepsLeft, definition.reachesRegistry ? REGISTRY_STEPS : FREE_STEPS + extra);
  const reserve = run.stepsLeft - allowed;
  run.stepsLeft = allowed;
  try {
    const exits = follow();
    run.spent.set(definition, spent + Math.max(0, allowed - run.stepsLeft - FREE_STEPS));
    return exits;
  } catch (error) {
    if (!(error instanceof LimitReached) || reserve === 0) throw error;
    run.spent.set(definition, Infinity);
    return undefined;
  } finally {
    run.stepsLeft += reserve;
  }
}
