/**
 * Keeps V8's bytecode for the command from one run to the next, as `module.enableCompileCache` does from Node 22 on.
 * It lies inside this package, so whoever can tamper with it could as well change the code.
 */
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import vm from 'node:vm';
import { compilerTag } from './v8.js';

/** The packages that most runs load, and that consist of one file. */
const CACHED_PACKAGES = ['web-tree-sitter'];

type ModuleFunction = (exports: object, require: (id: string) => unknown, module: object, ...paths: string[]) => void;

function readIfThere(file: string): Buffer | undefined {
  try {
    return fs.readFileSync(file);
  } catch {
    return undefined;
  }
}

export class CodeCache {
  readonly #unsaved = new Map<string, vm.Script>();
  #hasLoadedPackage = false;

  /** @param workload Runs with different ones compile different functions, and so keep their code apart. */
  constructor(
    private readonly folder: string,
    private readonly workload = '',
  ) {}

  /** Runs a CommonJS file, and returns its exports. */
  load(filename: string): unknown {
    const { size, mtimeMs } = fs.statSync(filename);
    const entry = path.join(
      this.folder,
      [path.basename(filename), size, Math.trunc(mtimeMs), compilerTag(), this.workload].join('-'),
    );
    const source = `(function (exports, require, module, __filename, __dirname) {${fs.readFileSync(filename, 'utf8')}\n})`;
    const script = new vm.Script(source, { filename, cachedData: readIfThere(entry) });
    if (script.cachedDataRejected !== false) this.#unsaved.set(entry, script);

    const module = { exports: {} };
    const run = script.runInThisContext() as ModuleFunction;
    run(module.exports, this.#requireFrom(filename), module, filename, path.dirname(filename));
    return module.exports;
  }

  /** V8 compiles a function when it first runs, so only a run that has parsed something is worth keeping. */
  save(): void {
    for (const [entry, script] of this.#hasLoadedPackage ? this.#unsaved : []) {
      // Another run may be reading the entry.
      const draft = `${entry}.${String(process.pid)}`;
      try {
        fs.mkdirSync(this.folder, { recursive: true });
        fs.writeFileSync(draft, script.createCachedData());
        fs.renameSync(draft, entry);
      } catch {
        // A package that cannot be written to merely starts more slowly.
      }
    }
  }

  #requireFrom(filename: string): (id: string) => unknown {
    const require = createRequire(filename);
    return (id) => {
      if (!CACHED_PACKAGES.includes(id)) return require(id) as unknown;
      this.#hasLoadedPackage = true;
      return this.load(require.resolve(id));
    };
  }
}
