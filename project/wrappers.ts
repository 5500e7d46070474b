/** Finds the names through which one file of a project can reach the registry in another. */
import type { Source } from '../analysis/form/program.js';
import { reachOf, type Unit } from './call-graph.js';
import { Digests } from './digests.js';
import { detached } from './files.js';
import { NameIndex } from './name-index.js';
import { projectOf, type Project } from './project.js';

/** How many files may stand between a caller and the file that names the registry's API. */
const MOST_LAYERS = 2;

export interface WrapperSearch {
  readonly extensions: readonly string[];
  /** For a language in which letter case does not matter. Its units must then give their names in lower case. */
  readonly ignoresCase?: boolean;
  /** A quick look at whether a file names the registry's API. */
  mentionsRegistry(text: string): boolean;
  /**
   * Asked only of files that name the API or a wrapper. Give a unit only the names by which other files can reach it,
   * and prefer a class's name to that of a method such as `Open`: each file that holds one of them will be parsed.
   */
  unitsOf(source: Source): readonly Unit[];
}

interface Found {
  readonly helpers: ReadonlyMap<string, number>;
  readonly pattern?: RegExp;
}

export class Wrappers {
  readonly #mentions: Digests<boolean>;
  readonly #units: Digests<readonly Unit[]>;
  readonly #found = new WeakMap<Project, Found>();
  /** Which files hold a word. */
  readonly words: NameIndex;

  constructor(private readonly search: WrapperSearch) {
    this.#mentions = new Digests(({ text }) => search.mentionsRegistry(text));
    this.#units = new Digests((source) => search.unitsOf(source).flatMap(keepable));
    this.words = new NameIndex(search.extensions);
  }

  /** The helpers of the project of this file, to be given to `reachOf`. */
  around(path: string): ReadonlyMap<string, number> {
    return this.#find(projectOf(path)).helpers;
  }

  /** For a gate: whether the text holds the name of one. */
  areNamedIn({ path, text }: Source): boolean {
    return this.#find(projectOf(path)).pattern?.test(text) ?? false;
  }

  #find(project: Project): Found {
    let found = this.#found.get(project);
    if (!found) {
      const helpers = this.#helpersOf(project);
      const names = [...helpers.keys()].map((name) => name.replace(/\W/g, '\\$&')).join('|');
      const pattern = names ? new RegExp(`\\b(?:${names})(?!\\w)`, this.search.ignoresCase ? 'i' : '') : undefined;
      this.#found.set(project, (found = { helpers, pattern }));
    }
    return found;
  }

  #helpersOf(project: Project): ReadonlyMap<string, number> {
    const files = new Set(project.files(this.search.extensions).filter((path) => this.#mentions.of(project, path)));
    for (let layer = 0; ; layer++) {
      const { helpers } = reachOf([...files].flatMap((path) => this.#units.of(project, path) ?? []));
      if (helpers.size === 0 || layer === MOST_LAYERS) return helpers;
      const known = files.size;
      for (const path of this.words.filesWith(project, ...helpers.keys())) files.add(path);
      if (files.size === known) return helpers;
    }
  }
}

/** A copy that does not keep the file's text in memory, unless the unit can be of no use to another file. */
function keepable({ names, uses, isSeed, shares }: Unit): Unit[] {
  if (names.length === 0 || shares === 'nothing') return [];
  const copy = (words: Iterable<string>): string[] => detached([...new Set(words)].join('\n')).split('\n');
  return [{ names: copy(names), uses: isSeed ? [] : copy(uses), isSeed, shares }];
}
