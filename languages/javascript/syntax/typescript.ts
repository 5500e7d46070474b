/** Loads typescript-eslint's parser with this package's own TypeScript, whichever one the project has. */
import { createRequire } from 'node:module';
import type { Linter } from 'eslint';

interface TypeScriptParser {
  parseForESLint(text: string, options: Linter.ParserOptions): Linter.ESLintParseResult;
}

/** Each depends on the one before. The last accepts any TypeScript, so npm pairs it with the project's. */
const CHAIN = ['@typescript-eslint/parser', '@typescript-eslint/typescript-estree', 'ts-api-utils'];

const require = createRequire(import.meta.url);
let parser: TypeScriptParser | undefined;

/** TypeScript 7 has no JavaScript API. Unless the process has loaded the project's already, ours takes its place. */
function shareOwnTypeScript(): void {
  const own = require.resolve('typescript');
  const last = CHAIN.reduce((from, name) => createRequire(from.resolve(name)), require);
  const theirs = last.resolve('typescript');
  require(own);
  require.cache[theirs] ??= require.cache[own];
}

export function loadTypeScriptParser(): TypeScriptParser {
  if (parser) return parser;
  shareOwnTypeScript();
  return (parser = require('@typescript-eslint/parser') as TypeScriptParser);
}
