// What the plugin adds to ESLint: all rules on against no rules, and the cost of importing it.
import fs from 'node:fs';
import path from 'node:path';
import parser from '@typescript-eslint/parser';
import { ESLint } from 'eslint';
import plugin from 'eslint-plugin-win-registry';
import { Project, ROOT } from '../test/support/project.js';
import { printMachine, printRatio, race } from './measure.mjs';

const ROUNDS = 8;
/** A difference of a few hundredths shows only once each side has had many tries. */
const WARM_ROUNDS = 30;
const ESLINT = 'node_modules/eslint/bin/eslint.js';

function scriptsIn(folder) {
  const names = fs.readdirSync(folder, { recursive: true }).filter((name) => /(?<!\.d)\.[cm]?[jt]s$/.test(name));
  return names.map((name) => path.join(folder, name));
}

/** The plugin's rules with nothing in them: what ESLint itself charges for having them on. */
function hollowed({ rules }) {
  const hollow = Object.entries(plugin.rules).map(([name, { meta }]) => [name, { meta, create: () => ({}) }]);
  return { plugins: { [plugin.meta.namespace]: { rules: Object.fromEntries(hollow) } }, rules };
}

/** As in an editor: one process, in which the code has warmed up. */
async function compareWarm(label, folder, target) {
  const files = scriptsIn(folder);
  const base = { files: ['**/*.ts'], languageOptions: { parser } };
  const linters = [plugin.configs.strict, hollowed(plugin.configs.strict), {}].map(
    (config) =>
      new ESLint({ cwd: folder, overrideConfigFile: true, overrideConfig: [base, config], allowInlineConfig: false }),
  );
  const best = files.map(() => linters.map(() => Infinity));
  // Each file's best time is kept, which leaves out most of the machine's noise. The sides take turns to go first.
  for (let round = 0; round < WARM_ROUNDS; round++) {
    for (const [index, filePath] of files.entries()) {
      const text = fs.readFileSync(filePath, 'utf8');
      for (let turn = 0; turn < linters.length; turn++) {
        const side = (round + turn) % linters.length;
        const [time] = await race(1, [() => linters[side].lintText(text, { filePath })]);
        best[index][side] = Math.min(best[index][side], time);
      }
    }
  }
  const [all, empty, none] = linters.map((_, side) => best.reduce((sum, times) => sum + times[side], 0));
  printRatio(`${label}, warm (${files.length} files)`, all, none, target);
  printRatio('  empty rules / none', empty, none, 'none');
}

/** As in CI: the `eslint` command from start to end. */
async function compareWhole(label, folder, target) {
  const copies = scriptsIn(folder).map((file) => [`src/${path.relative(folder, file)}`, fs.readFileSync(file)]);
  const typed = copies.some(([name]) => name.endsWith('.ts'));
  const head = typed ? "import parser from '@typescript-eslint/parser';" : '';
  const base = typed ? "{ files: ['**/*.ts'], languageOptions: { parser } }" : '{}';
  const project = new Project({
    ...Object.fromEntries(copies),
    'none.mjs': `${head} export default [${base}];`,
    'empty.mjs': `${head} const rules = { empty: { create: () => ({}) } };
      export default [${base}, { plugins: { own: { rules } }, rules: { 'own/empty': 'error' } }];`,
    'all.mjs': `${head} import plugin from 'eslint-plugin-win-registry'; export default [${base}, plugin.configs.strict];`,
  }).link();
  const run = (config) => () => {
    const { status, stderr } = project.node([ESLINT, '--no-inline-config', '--config', config, 'src']);
    if (status > 1) throw new Error(stderr);
  };
  const [all, empty, none] = await race(ROUNDS, ['all.mjs', 'empty.mjs', 'none.mjs'].map(run));
  project.remove();
  printRatio(`${label}, whole process`, all, none, target);
  printRatio('  one empty rule / none', empty, none, 'none');
}

function importTime() {
  const script = `import 'eslint';
    const start = performance.now();
    await import('eslint-plugin-win-registry');
    console.log(performance.now() - start);`;
  const project = new Project({ 'import.mjs': script }).link();
  const times = Array.from({ length: ROUNDS }, () => Number(project.node(['import.mjs']).stdout));
  project.remove();
  return Math.min(...times);
}

printMachine();
console.log(`Importing the plugin beside ESLint: ${importTime().toFixed(0)} ms (target 50)`);
for (const compare of [compareWhole, compareWarm]) {
  const target = compare === compareWarm ? 1.05 : 'none';
  await compare("All rules / none, ESLint's lib/", path.join(ROOT, 'node_modules/eslint/lib'), target);
  await compare('All rules / none, registry code', path.join(ROOT, 'test/cases'), 'none');
}
