/** What can be told from the characters alone: comments, directives and the values of literals. */

const RAW_STRING = /"""[^]*?"""/;
const VERBATIM_STRING = /@\$?"[^"]*(?:""[^"]*)*"/;
const QUOTED = /"[^"\\\r\n]*(?:\\.[^"\\\r\n]*)*"|'(?:[^'\\\r\n]|\\.\w{0,8})'/;
const COMMENT = /\/\/+(.*)|\/\*([^]*?)(?:\*\/|$(?![^]))/;
const DIRECTIVE = /^[ \t]*#.*/;

/** For `scanComments`, and for telling a directive from a line of a string or comment. */
export const TOKENS = new RegExp(
  [RAW_STRING, VERBATIM_STRING, QUOTED, COMMENT, DIRECTIVE].map((pattern) => pattern.source).join('|'),
  'gm',
);

const ESCAPES: Readonly<Record<string, string>> = { 0: '\0', a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

export function unescape(text: string): string {
  return text.replace(/\\(?:u([\da-fA-F]{4})|x([\da-fA-F]{1,4})|(.))/g, (_, u?: string, x?: string, other?: string) =>
    other === undefined ? String.fromCharCode(parseInt(u ?? x ?? '', 16)) : (ESCAPES[other] ?? other),
  );
}

/** The value of a character, or of a string that is neither interpolated nor raw over several lines. */
export function stringValue(literal: string): string {
  if (literal.startsWith('@')) return literal.slice(2, -1).replaceAll('""', '"');
  if (literal.startsWith('"""')) return literal.replace(/^"+|"+$/g, '');
  return unescape(literal.slice(1, -1));
}

export function integerValue(literal: string): number {
  return Number(literal.replace(/_|[ul]+$/gi, ''));
}
