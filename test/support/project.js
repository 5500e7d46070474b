/** Temporary projects, and the built command to run in them. */
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const COMMAND = path.join(ROOT, 'dist/cli/lint.cjs');

/** The caller's terminal and CI settings must not change what the command prints. */
const ENVIRONMENT = { ...process.env, NO_COLOR: undefined, FORCE_COLOR: undefined, GITHUB_WORKSPACE: undefined };

export class Project {
  root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'win-registry-')));

  /** `files` maps relative paths to text or bytes. */
  constructor(files = {}) {
    this.write(files);
  }

  path(name) {
    return path.join(this.root, name);
  }

  write(files) {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
      fs.writeFileSync(this.path(name), content);
    }
  }

  read(name, encoding) {
    return fs.readFileSync(this.path(name), encoding);
  }

  /** Installs this package by a link, and under the name `eslint` one of the ESLints that it is tested with. */
  link(eslint = 'eslint') {
    fs.mkdirSync(this.path('node_modules'), { recursive: true });
    fs.symlinkSync(ROOT, this.path('node_modules/eslint-plugin-win-registry'), 'junction');
    fs.symlinkSync(path.join(ROOT, 'node_modules', eslint), this.path('node_modules/eslint'), 'junction');
    fs.symlinkSync(
      path.join(ROOT, 'node_modules/@typescript-eslint'),
      this.path('node_modules/@typescript-eslint'),
      'junction',
    );
    return this;
  }

  run(program, args, { cwd = '.', env, ...options } = {}) {
    const settings = { cwd: this.path(cwd), env: { ...ENVIRONMENT, ...env }, encoding: 'utf8', maxBuffer: 1 << 30 };
    const { status, stdout, stderr, error } = spawnSync(program, args, { ...settings, ...options });
    if (error) throw error;
    return { status, stdout, stderr };
  }

  node(args, options) {
    return this.run(process.execPath, args, options);
  }

  lint(args = [], options) {
    return this.node(['--max-old-space-size=512', COMMAND, ...args], options);
  }

  /** Each file that the command lists, with its messages. */
  messages(args = [], options) {
    return this.messagesIn(this.lint(['--format', 'json', ...args], options));
  }

  messagesIn({ stdout, stderr }) {
    if (!stdout.startsWith('[')) throw new Error(`No report: ${stderr}`);
    const nameOf = (file) => path.relative(this.root, file).replaceAll(path.sep, '/');
    return Object.fromEntries(JSON.parse(stdout).map(({ filePath, messages }) => [nameOf(filePath), messages]));
  }

  remove() {
    fs.rmSync(this.root, { recursive: true, force: true });
  }
}

/** Reduces each file's messages to their rules' short names. */
export function rulesOf(messagesByFile) {
  const short = ({ ruleId }) => ruleId?.replace('win-registry/', '') ?? 'fatal';
  return Object.fromEntries(Object.entries(messagesByFile).map(([name, messages]) => [name, messages.map(short)]));
}

/** The configuration that the documentation gives, for every language. */
export const ESLINT_CONFIG = `import parser from '@typescript-eslint/parser';
import registry from 'eslint-plugin-win-registry';
import languages from 'eslint-plugin-win-registry/languages';

export default [
  { files: ['**/*.ts'], languageOptions: { parser } },
  registry.configs.recommended,
  ...languages.configs.recommended,
];
`;
