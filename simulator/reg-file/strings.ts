/** Quoted names and texts. */
import type { Scanner } from './scanner.js';

const CONTROL_ESCAPES = new Map([
  ['n', '\n'],
  ['r', '\r'],
  ['0', '\0'],
]);

/** A drive or a variable, and then a backslash that is not doubled. */
const START_OF_TYPED_PATH = /^(?:\\")?(?:[a-z]:|%\w+%)\\[^\\"]/i;

export interface Quoted {
  readonly text: string;
  /** Set if the text has a backslash whose meaning had to be guessed. */
  readonly doubt?: string;
}

export function readString(scanner: Scanner, what: 'name' | 'text'): Quoted {
  const source = readSource(scanner);
  if (!source.includes('\\')) return { text: source };
  const unescaped = source.replace(/\\[\\"]/g, '');
  const strays = [...unescaped.matchAll(/\\(.?)/gs)].map(([, character = '']) => character);
  // An export has no other way to write a line break in a name.
  const isTyped =
    strays.some((character) => !CONTROL_ESCAPES.has(character)) ||
    (what === 'text' && START_OF_TYPED_PATH.test(source));
  const text = source.replace(/\\(.)/gs, (escape, character: string) =>
    '\\"'.includes(character) ? character : isTyped ? escape : (CONTROL_ESCAPES.get(character) ?? escape),
  );
  if (strays.length === 0) return { text };
  const doubt = isTyped
    ? `a backslash in this ${what} is kept as typed, but regedit needs it doubled`
    : `\\${strays[0]} in this ${what} is read as a control character; double the backslash if you mean it as typed`;
  return { text, doubt };
}

/** Regedit writes the line breaks in a string as they are, so a string may run over several lines. */
function readSource(scanner: Scanner): string {
  const start = scanner.position++;
  do scanner.skip(/[^"\\]*/y);
  while (scanner.skip(/\\[^]/y));
  const source = scanner.text.slice(start + 1, scanner.position);
  // Where a closing quote was forgotten, the string ends at the opening quote of a later line.
  const isClosed = scanner.skip(/[\r\n]/.test(source) ? /"(?=[ \t]*(?:[=;\r\n]|$))/y : /"/y);
  return isClosed ? source : scanner.fail('a string has no closing quote', start);
}
