/** The file being linted and the files that it imports, for the length of one lint. */
import type { TSESLint } from '@typescript-eslint/utils';
import { LIMITS } from '../../../analysis/limits.js';
import type { Source, Variable } from '../../../analysis/form/program.js';
import type { Settings } from '../../../analysis/settings.js';
import { remember } from '../../shared/maps.js';
import { Outline, type Tree } from '../lower/outline.js';
import { Script } from '../lower/script.js';
import { targetOf } from './aliases.js';
import { countsAsLayer, fileMayReachRegistry, MOST_LAYERS } from './gate.js';
import { parseFile } from './parse.js';
import { findModule, type FoundFile } from './resolve.js';

export class Project {
  readonly main: Script;
  /** Registry code lies beyond the longest chain of imports that is followed. */
  isCutShort = false;
  private readonly scripts = new Map<string, Script | undefined>();
  private readonly files = new Map<string, FoundFile | undefined>();
  private readonly layers = new Map<Script, number>();
  private readonly globals = new Map<string, Variable>();
  private readonly accessors = new Set<string>();

  constructor(
    private readonly context: Readonly<TSESLint.RuleContext<string, readonly unknown[]>>,
    readonly settings: Settings,
  ) {
    const { sourceCode, physicalFilename } = context;
    const { ast, scopeManager, visitorKeys } = sourceCode;
    this.main = this.add(physicalFilename, sourceCode.text, new Outline({ ast, scopeManager, visitorKeys } as Tree), 0);
    this.layers.set(this.main, MOST_LAYERS);
  }

  get loaded(): Script[] {
    return [...this.scripts.values()].filter((script) => script !== undefined);
  }

  scriptOf(source: Source): Script | undefined {
    return this.scripts.get(source.path);
  }

  /** The file that an import names, if it can be read and parsed. */
  load(specifier: string, importer: Script): Script | undefined {
    const file = this.find(specifier, importer);
    if (!file || (importer.depth >= LIMITS.importDepth && !this.scripts.has(file.path))) return undefined;
    return remember(this.scripts, file.path, () => {
      const parsed = parseFile(file, this.context);
      return parsed?.outline && this.add(file.path, parsed.text, parsed.outline, importer.depth + 1);
    });
  }

  /** Like `load`, but a file whose text shows that it cannot reach the registry is not parsed. */
  loadIfReaching(specifier: string, importer: Script): Script | undefined {
    const file = this.find(specifier, importer);
    const layers = this.layers.get(importer) ?? 0;
    if (!file || layers < 0 || !fileMayReachRegistry(file, layers)) return undefined;
    const script = this.load(specifier, importer);
    if (!script && importer.depth >= LIMITS.importDepth) this.isCutShort = true;
    if (script && !this.layers.has(script)) this.layers.set(script, countsAsLayer(file.path) ? layers - 1 : layers);
    return script;
  }

  /** A global that the program assigns without declaring it. */
  globalNamed(name: string): Variable {
    return remember(this.globals, name, () => ({ name }));
  }

  /** Whether a file loaded so far defines this accessor, such as `get handle`. */
  hasAccessor(slot: string): boolean {
    return this.accessors.has(slot);
  }

  private find(specifier: string, importer: Script): FoundFile | undefined {
    const target = targetOf(specifier, importer.source.path);
    if (!target) return undefined;
    return remember(this.files, target, () => findModule(target, importer.source.path));
  }

  private add(path: string, text: string, outline: Outline, depth: number): Script {
    const script = new Script(this, path, text, outline, depth);
    this.scripts.set(path, script);
    for (const slot of outline.methods.keys()) if (/^[gs]et /.test(slot)) this.accessors.add(slot);
    return script;
  }
}
