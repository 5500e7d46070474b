// Explores the programs of test/cases/js-routes with no seed. The faulty ones mark what the ESLint rules report.
import fs from 'node:fs';
import { createRequire, SourceMap } from 'node:module';
import path from 'node:path';
import vm from 'node:vm';
import { transformSync } from 'esbuild';
import * as execa from 'execa';
import { afterAll, expect, test, vi } from 'vitest';
import { explore } from '../../simulator/index.ts';
import { Project, ROOT } from '../support/project.js';

const FOLDER = path.join(ROOT, 'test/cases/js-routes');
const require = createRequire(import.meta.url);
const project = new Project();
afterAll(() => project.remove());
const ignore = () => undefined;
/** With `DEPTH=2` in the environment, pairs of faults are tried as well, as `explore` does by default. */
const DEPTH = Number(process.env.DEPTH ?? 1);

/** The arguments of each exported function that does not simply take a callback, or nothing. */
const ARGUMENTS = {
  addToPath: () => ['C:\\Acme'],
  colour: () => ['1'],
  environment: () => [project.path('environment.reg')],
  hasTitle: () => ['1'],
  setPath: () => [['C:\\Acme']],
  withDotNet: () => [['C:\\Acme']],
  withReg: () => [['C:\\Acme']],
  withSetx: () => ['C:\\Acme'],
};

/** These give a wrong answer and nothing else, so only an assertion about the answer shows the fault. */
const ASSERTIONS = {
  async isLicensed(isLicensed) {
    await expect(isLicensed()).resolves.toBeTypeOf('boolean');
  },
  updatesAllowed(updatesAllowed, registry) {
    registry.setValue('HKLM\\Software\\Policies\\Acme', 'Updates', 1);
    expect(updatesAllowed()).toBe(true);
  },
  byApi(byApi, registry) {
    registry.setValue('HKCU\\Software\\Acme\\Studio', 'Title', 'Studio');
    expect(byApi()).toBe(true);
  },
  async isLocked(isLocked, registry) {
    registry.setValue('HKLM\\Software\\Policies\\Acme', 'Locked', 1);
    expect(await new Promise(isLocked)).toBe(true);
  },
};

/** The key is missing, and the error that says so is in another language. */
const NEEDS_TWO_FAULTS = ['forget'];

/** These do not reach the registry, or would start PowerShell. */
const NOT_RUN = /^other-programs|^path-damage\.good\.js withDotNet$/;

/** What is found, by function. A crash is reported where it happens, and not at the call that the rules mark. */
const EXPECTED = {
  'absent-addon.js': { hasTitle: ['throws:7'], colour: ['throws:13'] },
  'absent-rejects.mjs': { isLicensed: ['assertion'] },
  'absent-winreg.js': { folder: ['throws:9'], names: ['throws:16'] },
  'code-page.js': { addToPath: ['no-lossy-decoding:7'] },
  'expand-sz.js': { reloadPath: ['no-path-damage:4'] },
  'library-convention.js': { folder: ['no-invalid-argument:5'], updatesAllowed: ['assertion'] },
  'localized-text.js': { fileClass: ['no-localized-match:6'], forget: ['no-localized-match:11'] },
  'lost-backslash.js': { byApi: ['assertion'], byTool: ['no-invalid-argument:11'] },
  'missing-force.js': { save: ['no-invalid-argument:7'], reset: ['no-invalid-argument:11'] },
  'path-damage.js': {
    withSetx: ['no-path-damage:4'],
    withReg: ['no-path-damage:9'],
    withDotNet: ['NotSimulatedError'],
  },
  'quoting-shell.js': { saveLauncher: ['no-unquoted-argument:8'], saveFolder: ['no-unquoted-argument:12'] },
  'regedit.mjs': { theme: ['throws:8'], editions: ['no-invalid-argument:12'] },
  'through-a-helper.ts': { setPath: ['no-path-damage:10'], handler: ['no-localized-match:14'] },
  'unquoted-command.js': { install: ['require-quoted-command:8', 'require-quoted-command:9'] },
  'vscode-registry.ts': { channel: ['throws:5'] },
  'winreg-1.2.5/title.js': { saveTitle: ['no-unquoted-argument:7'], saveWidth: ['no-unquoted-argument:11'] },
  'winreg-arguments.js': { exists: ['no-invalid-argument:7'], isLocked: ['assertion'] },
};

/** Loads a program as CommonJS, and maps the positions of its findings back to its source. */
function load(name) {
  const { code, map } = transformSync(fs.readFileSync(path.join(FOLDER, name), 'utf8'), {
    loader: 'ts',
    format: 'cjs',
    sourcemap: true,
  });
  const filename = project.path(name);
  project.write({ [name]: code });
  const module = { exports: {} };
  const winreg = name.startsWith('winreg-1.2.4') ? 'winreg-1.2.4' : 'winreg';
  const requireForProgram = (wanted) => (wanted === 'execa' ? execa : require(wanted === 'winreg' ? winreg : wanted));
  const run = vm.compileFunction(code, ['require', 'module', 'exports', '__dirname'], { filename });
  run(requireForProgram, module, module.exports, path.dirname(filename));
  const positions = new SourceMap(JSON.parse(map));
  return {
    exports: module.exports,
    lineOf: ({ line, column }) => positions.findEntry(line - 1, column - 1).originalLine + 1,
  };
}

const programs = fs
  .readdirSync(FOLDER, { recursive: true })
  .map((name) => name.replaceAll(path.sep, '/'))
  .filter((name) => /\.(m?js|ts)$/.test(name) && !NOT_RUN.test(name));

test.each(programs)('%s', async (name) => {
  vi.spyOn(console, 'warn').mockImplementation(ignore);
  const { exports, lineOf } = load(name);
  const found = {};
  for (const [member, action] of Object.entries(exports)) {
    if (NOT_RUN.test(`${name} ${member}`)) continue;
    found[member] = await explore(() => action(...(ARGUMENTS[member]?.() ?? [ignore])), {
      depth: NEEDS_TWO_FAULTS.includes(member) ? 2 : DEPTH,
    }).then(
      ({ findings, cutShort }) => cutShort ?? findings.map((finding) => `${finding.rule}:${lineOf(finding)}`),
      (error) => [error.name],
    );
    if (!ASSERTIONS[member]) continue;
    const asserted = await explore(({ registry }) => ASSERTIONS[member](action, registry), { seed: {}, depth: 0 });
    found[member].push(...asserted.findings.map(({ error, rule }) => (error ? 'assertion' : rule)));
  }
  const nothing = Object.fromEntries(Object.keys(found).map((member) => [member, []]));
  expect(found).toEqual(name.includes('.good.') ? nothing : EXPECTED[name]);
});
