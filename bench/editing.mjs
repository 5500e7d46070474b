// An editor's work: a C file of 5,000 lines is linted again after each edit to one of its functions.
import fs from 'node:fs';
import { ESLint } from 'eslint';
import languages from 'eslint-plugin-win-registry/languages';
import { staleSize } from '../test/support/programs.js';
import { Project } from '../test/support/project.js';
import { printMachine, printRatio, race } from './measure.mjs';

const FUNCTIONS = 715;
const text = staleSize('c', { functions: FUNCTIONS });
const project = new Project({ '.git/HEAD': '', 'edited.c': text });
const eslint = new ESLint({
  cwd: project.root,
  overrideConfigFile: true,
  overrideConfig: languages.configs.recommended,
});

async function lint(code, filePath) {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  if (messages.length !== FUNCTIONS) throw new Error(`Wrong reports: ${JSON.stringify(messages.slice(0, 3))}`);
}

let count = 0;
/** One more line each time, so that every report below it moves. */
const edited = () => text.replace(/describe300\(.*\n/, `$&${'  prepare();\n'.repeat(++count)}`);

printMachine();
await lint(text, 'edited.c');
const [unseen, again] = await race(6, [() => lint(text, `unseen${++count}.c`), () => lint(edited(), 'edited.c')]);
printRatio('After an edit / a file not seen before, 5,000 lines', again, unseen, 0.25);
fs.rmSync(project.root, { recursive: true });
