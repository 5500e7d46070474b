/** The linted file and the modules of its project that it imports, for the length of one lint. */
import { guessIsConstant } from '../../analysis/contracts/guesses.js';
import { LIMITS } from '../../analysis/limits.js';
import type { Settings } from '../../analysis/settings.js';
import { remember } from '../shared/maps.js';
import { ownWrappers } from '../shared/reach.js';
import { outlineCache } from '../shared/scripting/outlines.js';
import { parseTree } from '../tree-sitter/parser.js';
import { Syntax } from '../tree-sitter/syntax.js';
import { hasHelpers } from './gate.js';
import { findModule, readingsOf } from './imports.js';
import { Ctypes } from './library/ctypes.js';
import { PythonFile } from './lower/file.js';
import type { PythonScope } from './lower/scope.js';
import { Outline } from './outline.js';

const outlines = outlineCache((source) => new Outline(new Syntax(parseTree('python', source.text).rootNode, source)));

/** Where a dotted path leads: to a name that a module of the project defines, or out of the project. */
export type Target =
  | { readonly scope: PythonScope; readonly name: string; readonly members: readonly string[] }
  | { readonly external: string };

export class PythonProgram {
  readonly main: PythonFile;
  readonly ctypes: Ctypes;
  private readonly files = new Map<string, PythonFile | undefined>();

  constructor(root: Syntax, settings: Settings) {
    const outline = new Outline(root, ownWrappers(settings));
    this.ctypes = new Ctypes();
    this.main = this.add(outline);
  }

  get loaded(): PythonFile[] {
    return [...this.files.values()].filter((file) => file !== undefined);
  }

  /** Only a helper or a constant is worth parsing a module for. Anything else of the project is unseen code. */
  private load(module: string, importer: string, name: string): PythonFile | undefined {
    const path = findModule(module, importer);
    if (path === undefined || !(hasHelpers(path) || guessIsConstant(name))) return undefined;
    return remember(this.files, path, () => {
      const outline = outlines.get(path);
      return outline && this.add(outline);
    });
  }

  /** Follows an imported path, and the imports that pass it on. */
  follow(dotted: string, importer: PythonFile, depth = 0): Target {
    const readings = depth < LIMITS.importDepth ? readingsOf(dotted) : [];
    const { module = '', names = [] } = readings.find((each) => findModule(each.module, importer.path)) ?? {};
    const [name, ...members] = names;
    const file = name === undefined ? undefined : this.load(module, importer.path, name);
    return (file && this.lookUp(name ?? '', members, file, new Set(), depth + 1)) ?? { external: dotted };
  }

  /** A name at the top of a module, which may have it from an `import *`. */
  lookUp(
    name: string,
    members: readonly string[],
    file: PythonFile,
    seen = new Set<PythonFile>(),
    depth = 0,
  ): Target | undefined {
    if (seen.has(file)) return undefined;
    seen.add(file);
    const imported = file.scope.importOf(name);
    if (imported !== undefined) return this.follow([imported, ...members].join('.'), file, depth);
    if (file.scope.declares(name)) return file.scope.definitionOf(name) && { scope: file.scope, name, members };
    for (const star of file.stars) {
      const other = this.load(star, file.path, name);
      const found = other && this.lookUp(name, members, other, seen, depth + 1);
      if (found) return found;
    }
    return undefined;
  }

  private add(outline: Outline): PythonFile {
    const file = new PythonFile(outline, this);
    this.files.set(file.path, file);
    this.ctypes.noteFile(outline);
    return file;
  }
}
