/** Questions about a list of tokens. */
import type { ApiFunction } from '../../win32/api.js';

/** The position of the first token that starts at `offset` or later. */
export function positionAt(tokens: readonly { readonly start: number }[], offset: number): number {
  let [low, high] = [0, tokens.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((tokens[middle]?.start ?? Infinity) < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Whether the brackets that open at `open` hold as many arguments as the function has, reserved ones aside or not. */
export function hasArgumentsOf(api: ApiFunction, tokens: readonly { readonly text: string }[], open: number): boolean {
  if (tokens[open]?.text !== '(') return false;
  let [count, depth] = [tokens[open + 1]?.text === ')' ? 0 : 1, 1];
  for (let at = open + 1; depth > 0 && at < tokens.length; at++) {
    const text = tokens[at]?.text ?? '';
    if (/^[([{]$/.test(text)) depth++;
    else if (/^[)\]}]$/.test(text)) depth--;
    else if (text === ',' && depth === 1) count++;
  }
  const { parameters } = api;
  return count === parameters.length || count === parameters.filter(({ role }) => !role.startsWith('reserved')).length;
}
