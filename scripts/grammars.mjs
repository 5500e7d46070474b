// Ships the grammars with the build. As dependencies their packages would add install scripts and native binaries.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

const require = createRequire(import.meta.url);
const PACKAGE_NAME = /^(@[^/]+\/)?[^/]+/;

/** Copies each grammar, with its licence, to `<outdir>/grammars`. */
export function copyGrammars(outdir) {
  const target = path.join(outdir, 'grammars');
  fs.mkdirSync(target, { recursive: true });
  for (const [name, wasm] of Object.entries(require('../languages/tree-sitter/grammars.json'))) {
    fs.copyFileSync(require.resolve(wasm), path.join(target, `${name}.wasm`));
    fs.copyFileSync(require.resolve(`${PACKAGE_NAME.exec(wasm)[0]}/LICENSE`), path.join(target, `${name}.LICENSE`));
  }
}
