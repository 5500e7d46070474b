/** Parses text with a tree-sitter grammar. Nothing is loaded until a file needs it. */
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import type { Node, Parser, Tree } from 'web-tree-sitter';
import { LimitReached } from '../../analysis/limits.js';
import GRAMMARS from './grammars.json' with { type: 'json' };
import { overrunsScanner } from './overruns.js';

// Its types come only with those of the DOM.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => object;
};

interface RuntimeImports {
  readonly env: { readonly __stack_pointer: { value: number } };
}

export type Grammar = keyof typeof GRAMMARS;

/** The runtime copies a whole chunk each time the lexer steps outside the last one, so small ones are faster. */
const CHUNK_LENGTH = 1024;
/** The parser reports progress once in 100 operations. Real code needs about one operation a character. */
const PROGRESS_LIMIT = { base: 2000, perCharacter: 0.25 };

let runtime: typeof import('web-tree-sitter') | undefined;
let initializing: Promise<void> | undefined;
const parsers = new Map<Grammar, Parser>();
let stackPointer = { value: 0 };
/** Freeing one of these would crash again, so they are kept from the garbage collector. */
const crashedParsers: Parser[] = [];

/** Does what the runtime would do by itself, in order to get hold of its stack pointer. */
function instantiateWasm(imports: RuntimeImports, receive: (instance: object, module: object) => void): void {
  stackPointer = imports.env.__stack_pointer;
  const file = createRequire(import.meta.url).resolve('web-tree-sitter/web-tree-sitter.wasm');
  const module = new WebAssembly.Module(fs.readFileSync(file));
  receive(new WebAssembly.Instance(module, imports), module);
}

/** The only asynchronous step. It loads no grammar, and may be called any number of times. */
export function initializeParser(): Promise<void> {
  return (initializing ??= import('web-tree-sitter').then(async (loaded) => {
    await loaded.Parser.init({ instantiateWasm });
    runtime = loaded;
  }));
}

/** Parses `text` and passes the root to `use`. Nodes die when that returns. Offsets count UTF-16 units. */
export function withTree<T>(grammar: Grammar, text: string, use: (root: Node) => T): T {
  const tree = parseTree(grammar, text);
  try {
    return use(tree.rootNode);
  } finally {
    tree.delete();
  }
}

/** A tree to keep, as in a cache. The runtime frees it once nothing refers to it or to its nodes. */
export function parseTree(grammar: Grammar, text: string): Tree {
  if (overrunsScanner(grammar, text)) throw new LimitReached('the parser would crash on it');
  const parser = parserFor(grammar);
  let budget = PROGRESS_LIMIT.base + text.length * PROGRESS_LIMIT.perCharacter;
  const stack = stackPointer.value;
  let tree: Tree | null;
  try {
    tree = parser.parse((index) => text.slice(index, index + CHUNK_LENGTH), null, {
      progressCallback: () => --budget < 0,
    });
  } catch {
    // A grammar's scanner has overrun the parser's own memory, and the calls that it was in have never returned.
    stackPointer.value = stack;
    crashedParsers.push(parser);
    parsers.set(grammar, newParser(parser.language));
    throw new LimitReached('the parser crashed on it');
  }
  if (!tree) {
    parser.reset();
    throw new LimitReached('it takes too many steps to parse');
  }
  return tree;
}

function loadedRuntime(): NonNullable<typeof runtime> {
  if (!runtime) throw new Error('Await initializeParser() before parsing.');
  return runtime;
}

function newParser(language: Parser['language']): Parser {
  return new (loadedRuntime().Parser)().setLanguage(language);
}

function parserFor(grammar: Grammar): Parser {
  let parser = parsers.get(grammar);
  if (!parser) {
    parser = newParser(loadedRuntime().Language.loadSync(new WebAssembly.Module(fs.readFileSync(locate(grammar)))));
    parsers.set(grammar, parser);
  }
  return parser;
}

/** The bundler puts this code in dist/ or one folder below it. Unbundled, the grammar's own package is at hand. */
function locate(grammar: Grammar): string {
  const shipped = ['.', '..'].map((dist) =>
    fileURLToPath(new URL(`${dist}/grammars/${grammar}.wasm`, import.meta.url)),
  );
  return shipped.find((file) => fs.existsSync(file)) ?? createRequire(import.meta.url).resolve(GRAMMARS[grammar]);
}
