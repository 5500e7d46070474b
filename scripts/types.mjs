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
const needed = new Set(
  Object.values(exports)
    .flatMap((entry) => (entry.import ?? entry).types ?? [])
    .map((file) => path.resolve(file)),
);
for (const file of needed) {
  const text = declarations.get(file);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text);
  for (const { fileName } of ts.preProcessFile(text).importedFiles) {
    if (fileName.startsWith('.')) needed.add(path.resolve(path.dirname(file), fileName.replace(/\.js$/, '.d.ts')));
  }
}

fs.writeFileSync(
  exports['.'].require.types,
  `declare const plugin: typeof import('./index.js', { with: { 'resolution-mode': 'import' } }).default;
export = plugin;
`,
);
