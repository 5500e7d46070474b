import fs from 'node:fs';
import { createRequire, SourceMap } from 'node:module';
import vm from 'node:vm';
import { transformSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { explore } from '../../simulator/index.ts';

const FOLDER = new URL('../cases/js-core/', import.meta.url);
const EXPLORED = /no-stale-size|no-leaked-key|no-closed-key/;
const quiet = { warn() {}, info() {}, error() {} };

/** How each program is used. Those not listed export one function that takes no argument. */
const USES = {
  'async-with-key.mjs': [(m) => m.refreshToken(async () => 'token'), (m) => m.refreshToken(() => Promise.reject())],
  'display-name-or-product-name.js': [(labelOf) => labelOf('App')],
  'first-run-marker.cjs': [(m) => m.isFirstRun(), (m) => m.markCompleted()],
  'grow-layout-buffer.ts': [(m) => m.readLayout('Main')],
  'installed-plugin-versions.js': [(m) => m.pluginVersions(['a', 'b'])],
  'save-window-state.cjs': [0, 640].map((width) => (m) => m.saveWindowState({ x: 0, y: 0, width, height: 480 })),
  'settings-store-class.ts': [(m) => m.toggleSidebar()],
  'unregister-protocol.mjs': [(m) => m.unregisterProtocol('acme', quiet)],
};

/** Type names are global to a koffi, and several programs define the same ones. */
function freshKoffi(koffiPackage) {
  const require = createRequire(import.meta.url);
  for (const file of Object.keys(require.cache)) if (file.includes('koffi')) delete require.cache[file];
  return require(koffiPackage);
}

/** Loads a program with the given koffi, and maps the positions of its findings back to its source. */
function load(source, name, koffiPackage) {
  const { code, map } = transformSync(source, { loader: 'ts', format: 'cjs', sourcemap: true });
  const module = { exports: {} };
  const run = vm.compileFunction(code, ['require', 'module', 'exports', 'console'], { filename: name });
  run(() => freshKoffi(koffiPackage), module, module.exports, quiet);
  const positions = new SourceMap(JSON.parse(map));
  const lineOf = ({ line, column }) => positions.findEntry(line - 1, column - 1).originalLine + 1;
  return { exports: module.exports, lineOf };
}

describe.each(['koffi', 'koffi2'])('explore, with no seed, on %s', (koffiPackage) => {
  const programs = fs
    .readdirSync(FOLDER)
    .map((name) => [name, fs.readFileSync(new URL(name, FOLDER), 'utf8')])
    .filter(([, source]) => source.includes('koffi'));

  test.each(programs)('%s', async (name, source) => {
    const marked = source.split('\n').flatMap((text, index) => {
      const rule = /expect: (\S+)/.exec(text)?.[1];
      return rule ? [`${index + 1} ${rule}`] : [];
    });
    const { exports, lineOf } = load(source, name, koffiPackage);
    const found = new Set();
    for (const use of USES[name] ?? [(m) => Object.values(m)[0]()]) {
      const { findings, complete } = await explore(() => use(exports));
      expect(complete).toBe(true);
      for (const finding of findings) found.add(`${lineOf(finding)} ${finding.rule}`);
    }
    expect(marked).toEqual(expect.arrayContaining([...found]));
    expect([...found].filter((text) => EXPLORED.test(text))).toEqual(marked.filter((text) => EXPLORED.test(text)));
  });
});
