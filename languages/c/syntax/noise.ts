/** Drops what means nothing to the analysis and would stop the grammar. */
import { closerOf, type Token } from './tokens.js';
import { isAnnotation, isUpperCase, STATEMENT_KEYWORDS } from './words.js';

const TEXT_MACRO = /^_?_?T(EXT)?$/;

/** Drops annotations, and reads `TEXT("a")` as a literal with the prefix `T`. */
export function withoutNoise(tokens: readonly Token[]): Token[] {
  const kept: Token[] = [];
  for (let at = 0, token; (token = tokens[at]); at++) {
    const [next, third] = [tokens[at + 1], tokens[at + 2]];
    if (token.text === '[' && next?.text === '[') {
      at = closerOf(tokens, at);
    } else if (token.kind !== 'word') {
      kept.push(token);
    } else if (
      isAnnotation(token.text) ||
      (/UNUSED$/.test(token.text) && /^[=;]$/.test(next?.text ?? '') && isDeclarator(kept))
    ) {
      if (next?.text === '(' && /^(_|DECLSPEC)/.test(token.text) && third?.text !== '*') at = closerOf(tokens, at + 1);
    } else if (/^(static_assert|_Static_assert)$/.test(token.text) && next?.text === '(') {
      at = closerOf(tokens, at + 1);
    } else if (isSignalMark(tokens, at) || isOwnConvention(tokens, at) || isPointerSize(tokens, at)) {
      continue;
    } else if (TEXT_MACRO.test(token.text) && next?.text === '(' && /^R?["']/.test(third?.text ?? '')) {
      const close = closerOf(tokens, at + 1);
      const range = { start: token.start, end: tokens[close]?.end ?? token.end };
      for (const part of tokens.slice(at + 2, close)) {
        kept.push({ ...part, ...range, text: /^R?["']/.test(part.text) ? `T${part.text}` : part.text });
      }
      at = close;
    } else {
      kept.push(token);
    }
  }
  return kept;
}

/** Qt's `emit changed()`, which is a plain call. */
function isSignalMark(tokens: readonly Token[], at: number): boolean {
  const isBeforeCall = tokens[at + 1]?.kind === 'word' && /^(\(|->|\.|::)$/.test(tokens[at + 2]?.text ?? '');
  return /^(emit|Q_EMIT)$/.test(tokens[at]?.text ?? '') && isBeforeCall;
}

/** A project's own name for a calling convention, in `(CONVENTION *name)(`. */
function isOwnConvention(tokens: readonly Token[], at: number): boolean {
  if (tokens[at - 1]?.text !== '(' || tokens[at + 1]?.text !== '*' || tokens[at + 2]?.kind !== 'word') return false;
  return tokens[at + 3]?.text === ')' && tokens[at + 4]?.text === '(' && isUpperCase(tokens[at]?.text ?? '');
}

/** `char far *`, from the days of segments. */
function isPointerSize(tokens: readonly Token[], at: number): boolean {
  const before = tokens[at - 1];
  return (
    /^(far|near)$/.test(tokens[at]?.text ?? '') &&
    tokens[at + 1]?.text === '*' &&
    before?.kind === 'word' &&
    !STATEMENT_KEYWORDS.has(before.text)
  );
}

/** Whether the tokens end in a name that is being declared. */
function isDeclarator(tokens: readonly Token[]): boolean {
  const [before, name] = tokens.slice(-2);
  return name?.kind === 'word' && !STATEMENT_KEYWORDS.has(name.text) && /^[\w*&]/.test(before?.text ?? '');
}
