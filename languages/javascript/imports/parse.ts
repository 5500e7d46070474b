/** Parses imported files with the parser that the user configured, or else with our own. They are never run. */
import { createRequire } from 'node:module';
import type { TSESLint, TSESTree } from '@typescript-eslint/utils';
import type * as EslintScope from 'eslint-scope';
import { LIMITS } from '../../../analysis/limits.js';
import { Outline, type Tree } from '../lower/outline.js';
import { parseScript } from '../syntax/parse.js';
import { readModule, type FoundFile } from './resolve.js';

type Context = Readonly<TSESLint.RuleContext<string, readonly unknown[]>>;

export interface ParsedFile {
  readonly text: string;
  /** Absent if the parser rejects the file. */
  readonly outline?: Outline;
}

interface Parser {
  parse?(text: string, options: object): TSESTree.Program;
  parseForESLint?(text: string, options: object): Pick<Tree, 'ast'> & Partial<Tree>;
}

/** A syntax tree takes some fifty times the room of its text. */
const MOST_CHARACTERS = 1_000_000;

/** The most recently used comes last. */
const cache = new Map<string, ParsedFile & { readonly parser: unknown }>();
let cachedCharacters = 0;

export function parseFile({ path, size }: FoundFile, context: Context): ParsedFile | undefined {
  const text = size <= LIMITS.fileSize ? readModule(path) : undefined;
  if (text === undefined) return undefined;
  const [parser] = parsersFor(context);
  const known = cache.get(path);
  forget(path);
  const parsed =
    known?.text === text && known.parser === parser ? known : { text, parser, outline: outlineOf(text, path, context) };
  cache.set(path, parsed);
  cachedCharacters += text.length;
  for (const oldest of cache.keys()) {
    if (cachedCharacters <= MOST_CHARACTERS) break;
    forget(oldest);
  }
  return parsed;
}

function forget(path: string): void {
  cachedCharacters -= cache.get(path)?.text.length ?? 0;
  cache.delete(path);
}

const OWN_PARSER = { parseForESLint: parseScript } as unknown as Parser;

/**
 * The importer's parser may know a dialect that ours does not. But one for components takes a module for markup, and
 * Oxlint's parses nothing. One for JavaScript fails on TypeScript.
 */
function parsersFor({ languageOptions, physicalFilename }: Context): Parser[] {
  const isModule = /\.[cm]?[jt]sx?$/i.test(physicalFilename);
  return isModule ? [languageOptions.parser as Parser, OWN_PARSER] : [OWN_PARSER];
}

function outlineOf(text: string, path: string, context: Context): Outline | undefined {
  for (const parser of parsersFor(context)) {
    for (const sourceType of ['module', 'commonjs']) {
      try {
        return new Outline(parse(parser, text, path, sourceType, context));
      } catch {
        // A file that does not parse is reported when it is linted itself. To its importers it is unseen code.
      }
    }
  }
  return undefined;
}

function parse(parser: Parser, text: string, filePath: string, sourceType: string, context: Context): Tree {
  const options = {
    ...context.languageOptions.parserOptions,
    ...{ project: false, projectService: false, programs: null },
    ...{ filePath, sourceType, ecmaVersion: 'latest', range: true, loc: true, tokens: true, comment: true },
  };
  const parsed = parser.parseForESLint?.(text, options);
  const ast = parsed?.ast ?? parser.parse?.(text, options);
  if (!ast) throw new TypeError('The parser has no parse function');
  ast.tokens = ast.comments = [];
  const visitorKeys = parsed?.visitorKeys ?? context.sourceCode.visitorKeys;
  return { ast, visitorKeys, scopeManager: parsed?.scopeManager ?? analyzeScopes(ast, visitorKeys) };
}

function analyzeScopes(ast: TSESTree.Program, visitorKeys: Tree['visitorKeys']): Tree['scopeManager'] {
  const { analyze } = createRequire(import.meta.url)('eslint-scope') as typeof EslintScope;
  const options = {
    ecmaVersion: 2025,
    sourceType: 'module',
    ignoreEval: true,
    childVisitorKeys: visitorKeys,
    fallback: 'iteration',
  };
  return analyze(ast as never, options as never) as unknown as Tree['scopeManager'];
}
