// Writes the type declarations that the package's entry points need, and no others.
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, process.cwd());
const declarations = new Map();
const { diagnostics } = ts
  .createProgram(fileNames, { ...options, emitDeclarationOnly: true })
  .emit(undefined, (file, text) => declarations.set(path.resolve(file), text));
if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));

const { exports } = JSON.parse(fs.readFileSync('package.json', 'utf8'));

/** Writes the files, and all that they import. A `.d.cts` file is its `.d.ts` twin, with imports of its own kind. */
function writeDeclarations(files) {
  const needed = new Set(files.map((file) => path.resolve(file)));
  for (const file of needed) {
    const twin = declarations.get(file.replace(/\.cts$/, '.ts'));
    const text = file.endsWith('.cts') ? twin.replace(/(["']\.[^"']*)\.js(["'])/g, '$1.cjs$2') : twin;
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text);
    for (const { fileName } of ts.preProcessFile(text).importedFiles) {
      if (!fileName.startsWith('.')) continue;
      needed.add(path.resolve(path.dirname(file), fileName.replace(/\.(c?)js$/, '.d.$1ts')));
    }
  }
}

writeDeclarations([
  ...Object.values(exports).flatMap((entry) => (entry.import ?? entry).types ?? []),
  exports['./simulator'].require.types,
]);

// For @types/jest and for @jest/globals. Only a declaration file may name a module that is not installed.
fs.appendFileSync(
  exports['./jest'].types,
  `import type { RegistryMatchers } from './matchers.cjs';
declare global {
  namespace jest {
    interface Matchers<R, T = {}> extends RegistryMatchers<R> {}
  }
}
declare module 'expect' {
  interface Matchers<R extends void | Promise<void>, T = unknown> extends RegistryMatchers<R> {}
}
`,
);

fs.writeFileSync(
  exports['.'].require.types,
  `declare const plugin: typeof import('./index.js', { with: { 'resolution-mode': 'import' } }).default;
export = plugin;
`,
);
