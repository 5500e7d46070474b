/** Finds the variables through which a file calls the registry: `open = RegOpenKeyExW`, or by `GetProcAddress`. */
import { findFunction, NATIVE_NAME_PATTERN } from '../../../win32/functions.js';
import { append } from '../../shared/maps.js';
import { spellingsIn } from './tokens.js';

const NOT_CALLED = new RegExp(String.raw`(?:${NATIVE_NAME_PATTERN.source})\w*(?:"|\s*[;:)])`);
const NULL = /^(NULL|nullptr|0)$/;

/** The right side of each assignment and initializer, by the name on its left. */
function assignmentsIn(tokens: readonly string[]): Map<string, string[][]> {
  const assignments = new Map<string, string[][]>();
  for (let at = tokens.indexOf('='); at >= 0; at = tokens.indexOf('=', at + 1)) {
    let end = at + 1;
    while (!/^[;={]$/.test(tokens[end] ?? ';')) end++;
    const name = tokens[at - 1] ?? '';
    if (/^\w/.test(name)) append(assignments, name, tokens.slice(at + 1, end));
  }
  return assignments;
}

/** Each such variable with the name of its function. One that is also given anything else is left out. */
export function functionPointersIn(text: string): ReadonlyMap<string, string> {
  const pointers = new Map<string, string>();
  if (!NOT_CALLED.test(text)) return pointers;

  function functionIn(value: readonly string[]): string | undefined {
    const lookUp = value.indexOf('GetProcAddress');
    if (lookUp >= 0)
      return findFunction(value.find((token, at) => at > lookUp && token.startsWith('"'))?.slice(1, -1) ?? '')?.name;
    const names = value.filter((_, at) => value[at + 1] !== '(');
    return names.map((name) => findFunction(name)?.name ?? pointers.get(name)).find((name) => name !== undefined);
  }

  const assignments = assignmentsIn(spellingsIn(text, { start: 0, end: text.length }));
  // The second round finds the pointers that are copied from those of the first.
  for (let round = 0; round < 2; round++) {
    for (const [name, values] of assignments) {
      const given = values.filter((value) => value.length > 1 || !NULL.test(value[0] ?? ''));
      const isCopy = (value: readonly string[]): boolean =>
        value.includes('GetProcAddress') || !value.includes('(') || /^\(|_cast$/.test(value[0] ?? '');
      const [first, ...others] = new Set(given.map((value) => (isCopy(value) ? functionIn(value) : undefined)));
      if (first !== undefined && others.length === 0) pointers.set(name, first);
    }
  }
  return pointers;
}
