/** Splits C# into tokens without a grammar. Comments and directives are left out, and any text can be split. */

export interface Token {
  /** A name lacks its `@`. A string keeps its quotes, and the code in the holes of an interpolated one follows it. */
  readonly text: string;
  readonly start: number;
  readonly isName: boolean;
}

const TOKEN = new RegExp(
  [
    String.raw`(\/\/.*|#.*|\/\*[^]*?(?:\*\/|$))`,
    String.raw`(\$@?"(?!"")|@\$")`,
    String.raw`@?([A-Za-z_\u00c0-\ufefe][\w\u00c0-\ufefe]*)`,
    String.raw`"""[^]*?"""+|@"[^"]*(?:""[^"]*)*"|"[^"\\\r\n]*(?:\\.[^"\\\r\n]*)*"|'(?:[^'\\\r\n]|\\.\w{0,8})'`,
    String.raw`\d\w*|=>|\+\+|--|&&|\?\?=?|[-+*/%&|^=!<>]=|\S`,
  ].join('|'),
  'g',
);

/** The text of an interpolated string, up to its next hole or its end. */
const PLAIN_TEXT = /(?:[^"\\{\r\n]|\\.|\{\{)*/y;
const VERBATIM_TEXT = /(?:[^"{]|""|\{\{)*/y;

interface Hole {
  readonly text: RegExp;
  /** The brackets that are open in it. */
  depth: number;
}

export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  const holes: Hole[] = [];
  const skipText = (pattern: RegExp, from: number): void => {
    pattern.lastIndex = from;
    pattern.test(text);
    if (text[pattern.lastIndex] === '{') holes.push({ text: pattern, depth: 0 });
    TOKEN.lastIndex = pattern.lastIndex + 1;
  };

  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(text); match; match = TOKEN.exec(text)) {
    const { 0: all, 1: comment, 2: interpolated, 3: name, index: start } = match;
    const hole = holes.at(-1);
    if (hole?.depth === 0 && (all === '}' || all === ':')) {
      // What follows a colon is a format, and no code.
      holes.pop();
      skipText(hole.text, Math.max(start, text.indexOf('}', start)) + 1);
    } else if (!comment) {
      tokens.push({ text: name ?? all, start, isName: name !== undefined });
      if (hole) hole.depth += depthChange(all);
      if (interpolated) skipText(all.includes('@') ? VERBATIM_TEXT : PLAIN_TEXT, start + all.length);
    }
  }
  return tokens;
}

export function depthChange(text: string): number {
  if (text === '(' || text === '[' || text === '{') return 1;
  return text === ')' || text === ']' || text === '}' ? -1 : 0;
}
