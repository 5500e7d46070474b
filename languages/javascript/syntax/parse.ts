/** Parses JavaScript and TypeScript with no word from the project on which dialect each file is in. */
import { createRequire } from 'node:module';
import type { Linter } from 'eslint';
import { isComponent, scriptsOf } from './components.js';
import { loadTypeScriptParser } from './typescript.js';

type Parsed = Linter.ESLintParseResult;
type Dialect = (text: string, options: Linter.ParserOptions) => Parsed;

const require = createRequire(import.meta.url);

interface Espree {
  readonly VisitorKeys: Parsed['visitorKeys'];
  parse(text: string, options?: object): Parsed['ast'];
}

let espree: Espree | undefined;

/**
 * Acorn tests each error with a regular expression, to see whether the stack has run out. Node aborts if it has to
 * compile that expression with no stack left, so an error is provoked while there is plenty.
 */
function loadEspree(): Espree {
  const loaded = require('espree') as Espree;
  try {
    loaded.parse('('.repeat(50));
  } catch {
    // The error has passed through the test once for each bracket.
  }
  return loaded;
}

function javascript(sourceType: 'module' | 'commonjs'): Dialect {
  return (text, options) => {
    espree ??= loadEspree();
    const ast = espree.parse(text, { ...options, ecmaVersion: 'latest', sourceType, ecmaFeatures: { jsx: true } });
    return { ast, visitorKeys: espree.VisitorKeys };
  };
}

/** Slow to load, so it comes last. It also reads decorators and most type annotations in a `.js` file. */
const typescript: Dialect = (text, options) => {
  const quietly = { jsDocParsingMode: 'none', warnOnUnsupportedTypeScriptVersion: false };
  return loadTypeScriptParser().parseForESLint(text, { ...options, ...quietly, ecmaFeatures: { jsx: true } });
};

const JAVASCRIPT = [javascript('module'), javascript('commonjs'), typescript];
const TYPESCRIPT_FILE = /\.[cm]?tsx?$/i;

/** As V8 and Acorn put it. */
export function isOutOfStack(message: string): boolean {
  return /Maximum call stack size exceeded|Not enough stack space/.test(message);
}

function parseAs(dialects: readonly Dialect[], text: string, options: Linter.ParserOptions): Parsed {
  const failures: (Error & { lineNumber?: number })[] = [];
  for (const dialect of dialects) {
    try {
      return dialect(text, options);
    } catch (error) {
      if (!(error instanceof Error) || isOutOfStack(error.message)) throw error;
      failures.push(error);
    }
  }
  // The dialect that read furthest is the one that the author meant.
  throw failures.reduce((best, error) => ((error.lineNumber ?? 0) > (best.lineNumber ?? 0) ? error : best));
}

/** Goes by the extension of `options.filePath`. */
export function parseScript(text: string, options: Linter.ParserOptions): Parsed {
  const filePath = String(options.filePath);
  if (!isComponent(filePath)) return parseAs(TYPESCRIPT_FILE.test(filePath) ? [typescript] : JAVASCRIPT, text, options);
  const { code, extension } = scriptsOf(text);
  return parseScript(code, { ...options, filePath: `${filePath}.${extension}` });
}
