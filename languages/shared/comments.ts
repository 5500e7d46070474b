/** Finds comments without parsing. */
import type { Frontend } from '../language.js';

/**
 * `tokens` is a global pattern that matches the comments and whatever could hide one, such as strings. Its only
 * capture groups are the insides of comments.
 */
export function scanComments(text: string, tokens: RegExp): ReturnType<Frontend['comments']> {
  return [...text.matchAll(tokens)].flatMap((match) => {
    const value = match.slice(1).find((group: string | undefined) => group !== undefined);
    return value === undefined ? [] : [{ start: match.index, end: match.index + match[0].length, value }];
  });
}
