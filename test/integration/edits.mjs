// Lints 1,000 versions of one file, as an editor does, and prints what stayed in memory. Needs --expose-gc.
import { ESLint } from 'eslint';
import plugin from 'eslint-plugin-win-registry';
import languages from 'eslint-plugin-win-registry/languages';
import { Parser, Tree } from 'web-tree-sitter';
import { staleSize } from '../support/programs.js';

const [language] = process.argv.slice(2);
const overrideConfig = [plugin.configs.recommended, ...languages.configs.recommended];
const eslint = new ESLint({ overrideConfigFile: true, overrideConfig });

// Syntax trees live in WebAssembly's memory, which the heap's size does not show.
const calls = { parse: 0, delete: 0 };
for (const [owner, name] of [
  [Parser.prototype, 'parse'],
  [Tree.prototype, 'delete'],
]) {
  const original = owner[name];
  owner[name] = function (...args) {
    calls[name]++;
    return original.apply(this, args);
  };
}

let reports = 0;
async function heapAfterEdits(from, to) {
  for (let edit = from; edit < to; edit++) {
    // The comment makes each version heavy enough to be seen if any part of it is kept.
    const text = `${staleSize(language, { value: `Value number ${edit}` })}/*${' '.repeat(10_000)}*/`;
    const [{ errorCount }] = await eslint.lintText(text, { filePath: `edited.${language}` });
    reports += errorCount;
  }
  gc();
  return process.memoryUsage().heapUsed;
}

const warm = await heapAfterEdits(0, 300);
const growth = (await heapAfterEdits(300, 1000)) - warm;
console.log(JSON.stringify({ reports, growth, liveTrees: calls.parse - calls.delete }));
