/**
 * A first pass over a large tree, which reads each file once and rules most of them out. Imports are matched by name
 * here, since finding the file behind each one would take longer than reading them all. The gate has the last word.
 */
import path from 'node:path';
import { hasAliases, targetOf } from '../languages/javascript/imports/aliases.js';
import {
  bareImportsIn,
  definesRoot,
  isRegistryCode,
  relativeImportsIn,
} from '../languages/javascript/imports/glance.js';
import { append } from '../languages/shared/maps.js';
import { namesOwnWrapper } from '../languages/shared/reach.js';
import { detached } from '../project/files.js';
import { readSettings } from '../rules/settings.js';
import { isScript } from './files/kinds.js';
import { skim } from './files/read.js';
import type { SourceFile } from './files/walk.js';
import { admit } from './gate.js';

/** One spelling of a relative import, in however many files. */
interface Import {
  /** How many folders it can lead upwards. */
  readonly climbs: number;
  readonly stems: readonly string[];
  readonly importers: SourceFile[];
}

const INDEX = 'index';

function stemOf(name: string): string {
  return name.toLowerCase().replace(/(?<=.)\..*/, '');
}

/** The stems by which an import can name a file. */
function stemsOf(file: string): string[] {
  const stem = stemOf(path.basename(file));
  return stem === INDEX ? [stem, stemOf(path.basename(path.dirname(file)))] : [stem];
}

function describe(specifier: string): Import {
  const steps = specifier.replace(/(?<=^\.|\.\.)\/?$|\/$/, `/${INDEX}`).split('/');
  // A name that is not ASCII was misread, so it could be any file.
  const climbs = /[^ -~]/.test(specifier) ? Infinity : steps.filter((step) => step === '..').length;
  return { climbs, stems: steps.map(stemOf), importers: [] };
}

function isAdmitted(file: SourceFile): boolean {
  try {
    return admit(file) !== undefined;
  } catch {
    return true;
  }
}

export class Survey {
  readonly #suspects = new Set<SourceFile>();
  readonly #imports = new Map<string, Import>();
  /** The importers of each file that is imported through an alias. */
  readonly #aliased = new Map<string, SourceFile[]>();
  readonly #scripts = new Set<string>();
  readonly #skipped = new Set<string>();

  /** What is left out of the walk may still be imported. */
  skip(file: string): void {
    for (const stem of stemsOf(file)) this.#skipped.add(stem);
  }

  add(file: SourceFile): void {
    try {
      if (file.named || this.#isSuspect(file)) this.#suspects.add(file);
    } catch {
      // The second pass meets the same error, and reports it.
      this.#suspects.add(file);
    }
  }

  /** Whether its own text gives cause. What a script imports is noted for later. */
  #isSuspect(file: SourceFile): boolean {
    const { kind, config } = file;
    const settings = readSettings(config.settings);
    const text = skim(file.path);
    if (text === undefined) return true;
    if (!isScript(kind)) return kind.mayReachRegistry(text, settings, file.path);
    this.#scripts.add(file.path);
    if (isRegistryCode(text) || definesRoot(text) || namesOwnWrapper(text, settings)) return true;
    this.#noteImports(file, text);
    return false;
  }

  #noteImports(file: SourceFile, text: string): void {
    for (const specifier of relativeImportsIn(text)) {
      let known = this.#imports.get(specifier);
      if (!known) {
        const copy = detached(specifier);
        this.#imports.set(copy, (known = describe(copy)));
      }
      known.importers.push(file);
      if (known.climbs > file.depth) this.#suspects.add(file);
    }
    for (const specifier of hasAliases(file.path) ? bareImportsIn(text) : []) {
      const target = targetOf(specifier, file.path);
      if (target) append(this.#aliased, target, file);
    }
  }

  /** The files that may reach the registry, by themselves or through what they import. */
  suspects(): ReadonlySet<SourceFile> {
    const suspects = this.#suspects;
    const byStem = new Map<string, Import[]>();
    for (const each of this.#imports.values()) {
      append(byStem, each.stems.at(-1) ?? '', each);
      if (each.stems.some((stem) => this.#skipped.has(stem))) for (const file of each.importers) suspects.add(file);
    }
    for (const [target, importers] of this.#aliased) {
      if (!this.#scripts.has(target)) for (const file of importers) suspects.add(file);
    }
    for (const file of suspects) {
      if (!isScript(file.kind) || !isAdmitted(file)) continue;
      for (const importer of this.#aliased.get(file.path) ?? []) suspects.add(importer);
      for (const name of stemsOf(file.path)) {
        for (const { importers } of byStem.get(name) ?? []) for (const importer of importers) suspects.add(importer);
        byStem.delete(name);
      }
    }
    return suspects;
  }
}
