// Feeds the command damaged copies of the test cases, in every language: node test/integration/fuzz.mjs [COUNT] [SEED]
// The same arguments give the same inputs. Any that makes the command fail is kept, and the status is 1.
import fs from 'node:fs';
import path from 'node:path';
import { Project, ROOT } from '../support/project.js';

const [count = 200_000, seed = 1] = process.argv.slice(2).map(Number);
const BATCH = 10_000;
const CASES = path.join(ROOT, 'test/cases');
const WORD = /[A-Za-z_]\w*|\d+/g;
const ODD_WORDS = [
  '0',
  '-1',
  '4294967296',
  '1e999',
  '0.5',
  '""',
  "''",
  'null',
  'NULL',
  'this',
  '__proto__',
  'constructor',
  '()',
  '[]',
  '{}',
];
const ODD_SIGNS = [...'(){}[]<>"\'`\\#&*@$%;:,.=!?/\n\r\0\u2028é😀'];

let state = seed;
function below(limit) {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
  return Math.floor((state / 2 ** 32) * limit);
}
const pick = (items) => items[below(items.length)];

function replaceOne(text, pattern, replacement) {
  const match = pick([...text.matchAll(pattern)]);
  return match ? text.slice(0, match.index) + replacement(match[0]) + text.slice(match.index + match[0].length) : text;
}
const LINE = /^.*\n/gm;
const ARGUMENT = /(?<=[(,])[^(),\n]+(?=[,)])/g;
const anyOf = (text, pattern) => pick(text.match(pattern) ?? ['']);

/** Most keep the syntax whole more often than not, so that the input gets past the parser. */
const MUTATIONS = [
  (text) => text.slice(0, below(text.length)),
  (text) => replaceOne(text, LINE, () => ''),
  (text) => replaceOne(text, LINE, (line) => line + anyOf(text, LINE)),
  (text, other) => replaceOne(text, LINE, () => anyOf(other, LINE)),
  (text) => replaceOne(text, WORD, () => anyOf(text, WORD)),
  (text, other) => replaceOne(text, WORD, () => anyOf(other, WORD)),
  (text) => replaceOne(text, ARGUMENT, () => pick(ODD_WORDS)),
  (text) => replaceOne(text, ARGUMENT, () => anyOf(text, ARGUMENT)),
  (text) => replaceOne(text, /,[^(),\n]+(?=[,)])/g, () => ''),
  (text) => replaceOne(text, /\([^()\n]+\)/g, () => '()'),
  (text) => replaceOne(text, /[^\w\s]/g, () => pick(ODD_SIGNS)),
];

const names = fs
  .readdirSync(CASES, { recursive: true })
  .filter((name) => fs.statSync(path.join(CASES, name)).isFile() && !/\.(json|vcxproj|inc)$/.test(name));
const cases = names.sort().map((name) => ({ name, text: fs.readFileSync(path.join(CASES, name), 'utf8') }));
const kinds = [...new Set(names.map((name) => path.extname(name)))].map((extension) =>
  cases.filter(({ name }) => name.endsWith(extension)),
);

/** It lies beside its original, so that its relative imports still lead somewhere. */
function mutant(number) {
  const kind = kinds[number % kinds.length];
  const { name, text } = pick(kind);
  let mutated = text;
  for (let left = 1 + below(3); left > 0; left--) mutated = pick(MUTATIONS)(mutated, pick(kind).text);
  return [path.join(path.dirname(name), `${number}${path.extname(name)}`), mutated];
}

let [failures, reported] = [0, 0];
for (let done = 0; done < count; done += BATCH) {
  const mutants = Object.fromEntries(Array.from({ length: Math.min(BATCH, count - done) }, (_, n) => mutant(done + n)));
  const project = new Project({ ...Object.fromEntries(cases.map(({ name, text }) => [name, text])), ...mutants });
  const outcome = project.lint(['--format', 'json', '--preset', 'strict', '--trace', ...Object.keys(mutants)]);
  if (outcome.stderr) throw new Error(`The command died in ${project.root}: ${outcome.stderr}`);
  for (const [name, messages] of Object.entries(project.messagesIn(outcome))) {
    const failure = messages.find(({ message }) => message.startsWith('win-registry-lint failed'));
    if (failure) console.log(`${project.path(name)}: ${failure.message}`);
    if (failure) failures++;
    if (messages.some(({ ruleId }) => ruleId !== null)) reported++;
  }
  if (outcome.status !== 2) project.remove();
  console.error(`${done + Object.keys(mutants).length} of ${count}`);
}
console.log(`${count} inputs, ${reported} with reports from the rules, ${failures} failures`);
process.exitCode = failures > 0 ? 1 : 0;
