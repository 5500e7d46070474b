/** The fix for a stale size. */
import type { Finding } from '../../../analysis/findings.js';
import { textOf } from '../../../analysis/form/sites.js';
import type { Edit, Fix } from '../../language.js';
import { insertBefore } from '../../shared/fix/layout.js';
import { resetSize } from '../../shared/fix/remedies.js';
import { anchorOf, hasConditionalParts, placeOf, type Code, type Place } from './tree.js';

/** A variable or field behind any casts and `@`, perhaps by way of its first element. */
const ARGUMENT = /^(?:\w+\s*\(\s*)*@?\s*(\w+(?:\.\w+)*)(?:\[[01]\])?[\s)]*$/;

export function fixStaleSize(code: Code, { fault, data, evidence }: Finding): Fix[] {
  const { call, argument, buffer, capacity } = evidence;
  const place = placeOf(code, call);
  const size = argument && ARGUMENT.exec(textOf(argument))?.[1];
  if (!call || !buffer || !capacity || !place || !size) return [];
  const { routine, statement } = place;
  const { text } = code.source;
  if (statement.kind === 'block' || hasConditionalParts(code, statement)) return [];

  // A number would be wrong under a compiler with another size of Char, so it is only suggested.
  const array = ARGUMENT.exec(textOf(buffer))?.[1] ?? '';
  const [declared] = routine.locals.get(array.toLowerCase()) ?? [];
  const isMeasured =
    capacity.whole && declared?.kind === 'variable' && declared.type.kind === 'array' && declared.type.bounds;
  const value = isMeasured ? `${data.count === 'byte count' ? 'SizeOf' : 'Length'}(${array})` : String(capacity.value);
  const reset = `${size} := ${value};`;

  const lead = text.slice(statement.start, call.start);
  const edits = placeReset(text, place, reset, fault === 'staleSizeInLoop');
  // Otherwise the reset would also reach an earlier use of the size, or run where the call does not.
  const isFirst = !lead
    .split(/[^\w.]+/)
    .some((word) => [size.toLowerCase(), 'and', 'or', 'procedure', 'function'].includes(word.toLowerCase()));
  return edits && isFirst ? [resetSize(size, edits, Boolean(isMeasured))] : [];
}

function placeReset(text: string, place: Place, reset: string, isNextTurn: boolean): Edit[] | undefined {
  const { statement } = place;
  if (statement.kind === 'repeat' || statement.kind === 'for') return undefined;
  if (statement.kind !== 'while') return insertBefore(text, anchorOf(place), reset);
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
