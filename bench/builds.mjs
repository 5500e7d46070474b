// This build against another, such as the last release: node bench/builds.mjs BUILD PATH...
// BUILD is a built checkout. The command lints each PATH that is a folder, and ESLint each one that is a file.
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { Project, ROOT } from '../test/support/project.js';
import { printMachine, printRatio } from './measure.mjs';
import { nodeWithPeak, raceProcesses } from './processes.mjs';

const ESLINT = path.join(ROOT, 'node_modules/eslint/bin/eslint.js');
const FOLDER_ROUNDS = Number(process.env.ROUNDS ?? 1);
const FILE_ROUNDS = 5;

const [other, ...paths] = process.argv.slice(2).map((given) => path.resolve(given));
if (paths.length === 0) throw new Error('Usage: node bench/builds.mjs BUILD PATH...');
const builds = [ROOT, other];
const node = nodeWithPeak();

function commandOf(build) {
  const { bin } = JSON.parse(fs.readFileSync(path.join(build, 'package.json'), 'utf8'));
  return path.join(build, bin['win-registry-lint']);
}

function withCommand(cwd) {
  const contestants = builds.map((build) => ({ cwd, command: [...node, commandOf(build)] }));
  return raceProcesses(FOLDER_ROUNDS, contestants);
}

function eslintConfig(build) {
  const entry = (name) => JSON.stringify(pathToFileURL(path.join(build, 'dist', name)));
  return `import registry from ${entry('index.js')};
    import languages from ${entry('languages.js')};
    export default [registry.configs.recommended, ...languages.configs.recommended];`;
}

function withEslint(file) {
  const configs = new Project(Object.fromEntries(builds.map((build, side) => [`${side}.mjs`, eslintConfig(build)])));
  const contestants = builds.map((_, side) => ({
    cwd: path.dirname(file),
    command: [...node, ESLINT, '--config', configs.path(`${side}.mjs`), file],
  }));
  try {
    return raceProcesses(FILE_ROUNDS, contestants);
  } finally {
    configs.remove();
  }
}

printMachine();
const folders = [];
for (const each of paths) {
  const isFolder = fs.statSync(each).isDirectory();
  const [ours, theirs] = isFolder ? withCommand(each) : withEslint(each);
  if (isFolder) folders.push([ours, theirs]);
  printRatio(`${path.basename(each)}${isFolder ? '' : ' under ESLint'}, CPU`, ours.cpu, theirs.cpu, isFolder ? 1.5 : 2);
  console.log(`  peak memory ${ours.megabytes.toFixed(0)} MB against ${theirs.megabytes.toFixed(0)} MB (target 400)`);
}
if (folders.length > 1) {
  const sum = (side, measured) => folders.reduce((total, sides) => total + sides[side][measured], 0);
  printRatio(`All ${folders.length} folders, CPU`, sum(0, 'cpu'), sum(1, 'cpu'), 1.5);
  printRatio(`All ${folders.length} folders, elapsed`, sum(0, 'elapsed'), sum(1, 'elapsed'), 'none');
}
