/** Finds the names through which one file of a project can reach the registry in another. */
import type { Source } from '../analysis/form/program.js';
import { reachOf, type Unit } from './call-graph.js';
import { Digests } from './digests.js';
import { detached } from './files.js';
import { NameIndex } from './name-index.js';
import { projectOf, type Project } from './project.js';
import { hashesIn, Words } from './words.js';

/** How many files may stand between a caller and the file that names the registry's API. */
const MOST_LAYERS = 2;
/** Stands between a private name and the path of its file. */
const IN_FILE = '\0';

export interface OfferedUnit extends Unit {
  /** Only the units of its own file can name it. */
  readonly isPrivate?: boolean;
}

export interface WrapperSearch {
  readonly extensions: readonly string[];
  /** For a language in which letter case does not matter. Its units must then give their names in lower case. */
  readonly ignoresCase?: boolean;
  /** A quick look at whether a file names the registry's API. */
  mentionsRegistry(text: string): boolean;
  /**
   * Asked only of files that name the API or a wrapper. Give a unit only the names by which other files can reach it,
   * and give a method its class's name too, as in `Key::Open`: each file that holds all the words of one will be parsed.
   */
  unitsOf(source: Source): readonly OfferedUnit[];
}

interface Found {
  readonly helpers: ReadonlyMap<string, number>;
  readonly names: readonly { readonly name: string; readonly hashes: readonly number[] }[];
}

export class Wrappers {
  readonly #mentions: Digests<boolean>;
  readonly #units: Digests<readonly Unit[]>;
  readonly #found = new WeakMap<Project, Found>();
  /** Which files hold a word. */
  readonly words: NameIndex;

  constructor(private readonly search: WrapperSearch) {
    this.#mentions = new Digests(({ text }) => search.mentionsRegistry(text));
    this.#units = new Digests((source) => keepable(search.unitsOf(source), source.path));
    this.words = new NameIndex(search.extensions);
  }

  /** The helpers of the project of this file, to be given to `reachOf`. */
  around(path: string): ReadonlyMap<string, number> {
    return this.#find(projectOf(path)).helpers;
  }

  /** For a gate: whether the text holds the words of one's name. */
  areNamedIn({ path, text }: Source): boolean {
    const { names } = this.#find(projectOf(path));
    if (names.length === 0) return false;
    const words = new Words(text);
    const isSpelled = (word: string): boolean =>
      this.search.ignoresCase === true || new RegExp(`\\b${word}\\b`).test(text);
    return names.some(({ name, hashes }) => words.holds(hashes) && name.match(/\w+/g)?.every(isSpelled));
  }

  #find(project: Project): Found {
    let found = this.#found.get(project);
    if (!found) {
      const helpers = this.#helpersOf(project);
      const names = Array.from(helpers.keys(), (name) => ({ name, hashes: hashesIn(name) }));
      this.#found.set(project, (found = { helpers, names }));
    }
    return found;
  }

  #helpersOf(project: Project): ReadonlyMap<string, number> {
    const files = new Set(project.files(this.search.extensions).filter((path) => this.#mentions.of(project, path)));
    for (let layer = 0; ; layer++) {
      const reach = reachOf([...files].flatMap((path) => this.#units.of(project, path) ?? []));
      const helpers = new Map([...reach.helpers].filter(([name]) => !name.includes(IN_FILE)));
      if (helpers.size === 0 || layer === MOST_LAYERS) return helpers;
      const known = files.size;
      for (const path of this.words.filesWith(project, ...helpers.keys())) files.add(path);
      if (files.size === known) return helpers;
    }
  }
}

/** The units that can be of use to another file, as copies that do not keep their file's text in memory. */
function keepable(units: readonly OfferedUnit[], path: string): Unit[] {
  const own = new Set(units.flatMap(({ names, isPrivate }) => (isPrivate ? names : [])));
  const qualify = (name: string): string => (own.has(name) ? name + IN_FILE + path : name);
  const copy = (names: Iterable<string>): string[] =>
    detached(Array.from(new Set(names), qualify).join('\n')).split('\n');
  return units
    .filter(({ names, shares }) => names.length > 0 && shares !== 'nothing')
    .map(({ names, uses, isSeed, shares }) => ({ names: copy(names), uses: isSeed ? [] : copy(uses), isSeed, shares }));
}
