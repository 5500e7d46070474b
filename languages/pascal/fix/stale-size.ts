/** The fix for a stale size. */
import type { Finding } from '../../../analysis/findings.js';
import { textOf } from '../../../analysis/form/sites.js';
import type { Edit, Fix } from '../../language.js';
import { insertBefore } from '../../shared/fix/layout.js';
import { resetSize } from '../../shared/fix/remedies.js';
import { overlaps, SyntaxProblem, type Range } from '../../shared/parsing.js';
import { childrenOf, withNested, type Command, type Routine } from '../syntax/tree.js';

/** A variable or field behind any casts and `@`, perhaps by way of its first element. */
const ARGUMENT = /^(?:\w+\s*\(\s*)*@?\s*(\w+(?:\.\w+)*)(?:\[[01]\])?[\s)]*$/;

export function fixStaleSize({ fault, data, evidence }: Finding, routines: readonly Routine[]): Fix[] {
  const { call, argument, buffer, capacity } = evidence;
  if (!fault.startsWith('stale') || !call || !argument || !buffer || !capacity) return [];
  const routine = routines.flatMap(withNested).findLast(overlaps(call));
  const size = ARGUMENT.exec(textOf(argument))?.[1];
  const [statement, parent] = routine ? commandsAround(routine, call) : [];
  if (!routine || !statement || !size) return [];
  const { text } = call.source;
  // Another build may cut the statement differently, or hold the call in another one.
  if (statement.kind === 'block' || /\{\$(if|else|endif)/i.test(text.slice(statement.start, statement.end))) return [];

  // A number would be wrong under a compiler with another size of Char, so it is only suggested.
  const array = ARGUMENT.exec(textOf(buffer))?.[1] ?? '';
  const [declared] = routine.locals.get(array.toLowerCase()) ?? [];
  const isMeasured =
    capacity.whole && declared?.kind === 'variable' && declared.type.kind === 'array' && declared.type.bounds;
  const value = isMeasured ? `${data.count === 'byte count' ? 'SizeOf' : 'Length'}(${array})` : String(capacity.value);
  const reset = `${size} := ${value};`;

  const lead = text.slice(statement.start, call.start);
  const edits = placeReset(text, statement, parent, reset, fault === 'staleSizeInLoop');
  // Otherwise the reset would also reach an earlier use of the size, or run where the call does not.
  const isFirst = !lead
    .split(/[^\w.]+/)
    .some((word) => [size.toLowerCase(), 'and', 'or', 'procedure', 'function'].includes(word.toLowerCase()));
  return edits && isFirst ? [resetSize(size, edits, Boolean(isMeasured))] : [];
}

function placeReset(
  text: string,
  statement: Command,
  parent: Command | undefined,
  reset: string,
  isNextTurn: boolean,
): Edit[] | undefined {
  if (statement.kind === 'repeat' || statement.kind === 'for') return undefined;
  if (statement.kind !== 'while') {
    const wrap = parent?.kind === 'block' ? undefined : (['begin', 'end'] as const);
    return insertBefore(text, { start: statement.start, end: statement.end, wrap }, reset);
  }
  // The call is in the test, so the reset goes last in the body.
  const { body } = statement;
  const last = body.kind === 'block' ? body.body.findLast(({ start, end }) => end > start) : undefined;
  if (!last || !isNextTurn || /\b(continue|goto)\b/i.test(text.slice(body.start, body.end))) return undefined;
  const lineStart = /\r?\n[ \t]*$/.exec(text.slice(body.start, last.start))?.[0];
  const rest = /^;[ \t]*(?:\/\/.*)?(?=\r?\n)/.exec(text.slice(last.end, body.end))?.[0];
  const end = last.end + (lineStart && rest ? rest.length : 0);
  return [
    { start: end, end, text: lineStart && rest ? lineStart + reset : `;${lineStart ?? ' '}${reset.slice(0, -1)}` },
  ];
}

/** The statements that hold a range, from the innermost out. */
function commandsAround(routine: Routine, range: Range): Command[] {
  const found: Command[] = [];
  try {
    for (let command = routine.body?.(); command; command = childrenOf(command).find(overlaps(range)))
      found.unshift(command);
  } catch (error) {
    if (!(error instanceof SyntaxProblem)) throw error;
  }
  return found;
}
