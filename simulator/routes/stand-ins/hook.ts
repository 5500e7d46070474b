/** Makes `require` and `import` give the stand-ins, whether or not the packages are installed. */
import Module from 'node:module';
import { isMainThread } from 'node:worker_threads';
import { shared } from '../../shared.js';
import { STAND_INS } from './index.js';

/** Parts of the CommonJS loader that Node keeps for tools such as this one. */
interface Loader {
  _cache: Record<string, Module | undefined>;
  _load: (this: unknown, request: string, ...rest: unknown[]) => unknown;
  prototype: { load: (this: Module, file: string) => void };
  /** From Node 22.15. */
  registerHooks?: (hooks: { resolve: Resolve }) => unknown;
}

type Resolve = (
  specifier: string,
  context: { conditions: Iterable<string> },
  next: (specifier: string) => unknown,
) => unknown;

const loader = Module as unknown as Loader;
const ENTRY_FILE = /node_modules\/((?:@[^/]+\/)?[^/]+)\/(?:dist\/|lib\/)*(?:index|registry)\.js$/;

/** The package with a stand-in whose entry this file is. */
function packageAt(file: string): string | undefined {
  const name = ENTRY_FILE.exec(file.replaceAll('\\', '/'))?.[1];
  return name !== undefined && STAND_INS.has(name) ? name : undefined;
}

/** Returns the packages that came too early to be replaced. */
export function hookPackages(): string[] {
  const { _load: require } = loader;
  loader._load = function (request, ...rest) {
    return STAND_INS.get(request) ?? require.call(this, request, ...rest);
  };
  // A static import beside that of the simulator was resolved before this ran, but its file has yet to be loaded.
  const { load } = loader.prototype;
  loader.prototype.load = function (file) {
    const name = packageAt(file);
    if (name === undefined) load.call(this, file);
    else Object.assign(this, { exports: STAND_INS.get(name), filename: file, loaded: true });
  };
  hookImports();
  return Object.entries(loader._cache).flatMap(([file, module]) => (module?.loaded && packageAt(file)) || []);
}

function hookImports(): void {
  shared('standIns', () => STAND_INS);
  const urls = new Map(
    [...STAND_INS].map(([name, standIn]) => [
      name,
      urlOf(`const standIn = process[Symbol.for('eslint-plugin-win-registry.standIns')].get('${name}');
        export default standIn;
        export const { ${Object.keys(standIn).join()} } = standIn;`),
    ]),
  );
  const resolve: Resolve = (specifier, { conditions }, next) =>
    urls.has(specifier) && [...conditions].includes('import')
      ? { url: urls.get(specifier), shortCircuit: true }
      : next(specifier);
  if (loader.registerHooks) loader.registerHooks({ resolve });
  else if (isMainThread) {
    // These hooks run on a thread of their own, and so are given as text.
    Module.register(
      urlOf(`const urls = new Map(${JSON.stringify([...urls])});
        export const resolve = (specifier, context, next) =>
          urls.has(specifier) ? { url: urls.get(specifier), shortCircuit: true } : next(specifier);`),
    );
  }
}

function urlOf(source: string): string {
  return `data:text/javascript,${encodeURIComponent(source)}`;
}
