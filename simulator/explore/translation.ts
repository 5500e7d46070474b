/** The language of Windows must make no difference to a program, except in the messages that it passes on. */
import { inspect, types } from 'node:util';
import { LANGUAGES } from '../../win32/commands/messages.js';
import { createFinding, type Finding } from '../monitor/findings.js';
import type { Run } from './run.js';

const DEPTH = 4;

/** What shows that a text holds a part of a message: the start of a label, two words in a row, or the only word. */
const PIECES = Object.values(LANGUAGES).flatMap(({ messages }) =>
  Object.values(messages).flatMap((message) => {
    const pairs = [...message.matchAll(/\b(?=([a-z]{3,} [a-z]{3,}))/gi)].map(([, pair = '']) => pair);
    const single = (pairs.length > 0 ? /^\([a-z]+/i : /\(?[a-z]{5,}/i).exec(message) ?? [];
    return [...pairs, ...single];
  }),
);

/** What the program made of a run, as a list of lines. */
function outcomeOf({ returned, thrown, simulation }: Run): string[] {
  const stored = simulation.registry.exportReg(undefined, { format: 'utf-8' }).toString().split('\r\n');
  return [
    ...(thrown ? ['it throws'] : flatten(returned, 'it returns', DEPTH)),
    ...stored.map((line) => `it stores ${line}`),
  ];
}

function flatten(value: unknown, label: string, depth: number): string[] {
  if (ArrayBuffer.isView(value))
    return [`${label} ${Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString()}`];
  if (types.isNativeError(value)) return [`${label} an error`];
  if (typeof value !== 'object' || value === null) return [`${label} ${inspect(value, { breakLength: Infinity })}`];
  const entries = types.isMap(value) || types.isSet(value) ? [...value.entries()] : Object.entries(value);
  if (depth === 0 || entries.length === 0) return [`${label} ${Array.isArray(value) ? '[]' : '{}'}`];
  return entries.flatMap(([key, item]) => flatten(item, `${label} [${String(key)}]`, depth - 1));
}

/** The index of the first line that differs by more than a translation, or -1. */
function firstDifference(ours: readonly string[], theirs: readonly string[]): number {
  const passesOn = (line = ''): boolean => PIECES.some((piece) => line.includes(piece));
  const longer = ours.length < theirs.length ? theirs : ours;
  return longer.findIndex((_, at) => ours[at] !== theirs[at] && !(passesOn(ours[at]) && passesOn(theirs[at])));
}

/** `runIn` repeats `run` in the same language or in another. */
export async function compareLanguages(
  run: Run,
  runIn: (language: 'same' | 'another') => Promise<Run>,
): Promise<Finding | undefined> {
  const { any, telling = any } = run.simulation.routes.translated;
  if (!telling) return undefined;
  const ours = outcomeOf(run);
  const theirs = outcomeOf(await runIn('another'));
  const at = firstDifference(ours, theirs);
  // A result that holds the time or a counter differs in any two runs.
  if (at < 0 || firstDifference(ours, outcomeOf(await runIn('same'))) >= 0) return undefined;
  const message = `The program depends on text that Windows translates: ${ours[at] ?? 'it gives less'}, but in another language ${theirs[at] ?? 'it gives less'}. Go by the exit code and the names of types.`;
  return createFinding('no-localized-match', message, telling);
}
