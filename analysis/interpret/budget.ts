/** How many steps a helper may take. Past that it is unseen code, and is checked by itself if it reaches the registry. */
import type { FunctionDefinition } from '../form/program.js';
import { LimitReached } from '../limits.js';
import type { Exit, Frame, Run } from './cursor.js';

/** `free` is for each call, so that a short helper is followed every time. `extra` is shared by all its calls in a run. */
const STEPS = {
  registry: { free: 200, extra: 6000 },
  /** It stands in another file, so every file that uses it pays for it again. */
  imported: { free: 200, extra: 1500 },
  /** It is given something that came from the registry. */
  involved: { free: 48, extra: 1200 },
  idle: { free: 48, extra: 200 },
};

function kindOf({ run, definition }: Frame, involved: boolean): keyof typeof STEPS {
  if (!definition.reachesRegistry) return involved ? 'involved' : 'idle';
  return definition.site.source.path === run.analysis.source.path ? 'registry' : 'imported';
}

export function isSpent(run: Run, definition: FunctionDefinition): boolean {
  return run.spent.get(definition) === Infinity || run.analysis.costly.has(definition);
}

export function followWithinBudget(frame: Frame, involved: boolean, follow: () => Exit[]): Exit[] | undefined {
  const { run, definition } = frame;
  const { free, extra } = STEPS[kindOf(frame, involved)];
  const spent = run.spent.get(definition) ?? 0;
  const allowed = Math.min(run.stepsLeft, free + Math.max(0, extra - spent));
  const reserve = run.stepsLeft - allowed;
  const calls = run.summaries.length;
  run.stepsLeft = allowed;
  try {
    const exits = follow();
    run.spent.set(definition, spent + Math.max(0, allowed - run.stepsLeft - free));
    return exits;
  } catch (error) {
    if (!(error instanceof LimitReached) || reserve === 0) throw error;
    run.spent.set(definition, Infinity);
    const runsOthersCode = frame.captured ?? frame.caller?.args.some(({ kind }) => kind === 'function');
    if (spent === 0 && definition.reachesRegistry && !runsOthersCode) run.analysis.costly.add(definition);
    // Only some of the paths from these calls were seen.
    for (const summary of run.summaries.slice(calls))
      summary.silenced = 'its function was too long to follow to the end';
    return undefined;
  } finally {
    run.stepsLeft += reserve;
  }
}
