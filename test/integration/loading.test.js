/** No one pays for a parser that their files do not need. */
import { expect, test } from 'vitest';
import { project } from '../cli/support.js';
import { STALE_C, STALE_JS, STALE_TS } from '../support/programs.js';
import { COMMAND } from '../support/project.js';

const HEAVY = { eslint: '/eslint/lib/linter/', typescript: '/typescript/lib/', 'tree-sitter': '/web-tree-sitter/' };

/** V8 tells a debugger of every script that it holds, however that was loaded. */
const SPY = `process.on('exit', () => {
  const session = new (require('node:inspector').Session)();
  session.connect();
  const urls = [];
  session.on('Debugger.scriptParsed', ({ params }) => urls.push(params.url));
  session.post('Debugger.enable');
  require('node:fs').writeFileSync('loaded.txt', urls.join('\\n'));
});`;

function loadedBy(args, files) {
  const folder = project({ 'spy.cjs': SPY, ...files }).link();
  folder.node(['--require', './spy.cjs', ...args]);
  const urls = folder.read('loaded.txt', 'utf8');
  expect(urls).toContain('/dist/');
  return Object.keys(HEAVY).filter((name) => urls.includes(HEAVY[name]));
}

test('importing the plugin loads no parser', () => {
  expect(loadedBy(['use.mjs'], { 'use.mjs': "import 'eslint-plugin-win-registry';" })).toEqual([]);
});

test.each([
  ['plain.c', [], 'int main(void) { return 0; }'],
  ['a.js', ['eslint'], STALE_JS],
  ['a.ts', ['eslint', 'typescript'], STALE_TS],
  ['a.c', ['tree-sitter'], STALE_C],
])('the command on %s loads %j', (name, loaded, text) => {
  expect(loadedBy([COMMAND, name], { [name]: text })).toEqual(loaded);
});
