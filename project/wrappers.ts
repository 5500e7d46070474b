/** Finds the names through which one file of a project can reach the registry in another. */
import type { Source } from '../analysis/form/program.js';
import { reachOf, type Unit } from './call-graph.js';
import { Digests } from './digests.js';
import { detached } from './files.js';
import { NameIndex } from './name-index.js';
import { projectOf, type Project } from './project.js';
import { hashesIn, wordsIn } from './words.js';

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
  unitsOf?(source: Source): readonly OfferedUnit[];
  /** In place of `unitsOf`, for a language that keeps its own cache and leaves out the units that name no helper. */
  unitsAround?(path: string, helpers: ReadonlyMap<string, number>): readonly OfferedUnit[];
  /** A closer look at whether a text that holds the words of a helper's name may use it. */
  mayUse?(name: string, text: string): boolean;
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
    this.#units = new Digests((source) => offered(search.unitsOf?.(source) ?? [], source.path).map(keepable));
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
    const words = wordsIn({ path, text });
    const isSpelled = (word: string): boolean =>
      this.search.ignoresCase === true || new RegExp(`\\b${word}\\b`).test(text);
    return names.some(
      ({ name, hashes }) =>
        words.holds(hashes) && this.search.mayUse?.(name, text) !== false && name.match(/\w+/g)?.every(isSpelled),
    );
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
    let helpers = new Map<string, number>();
    for (let layer = 0; ; layer++) {
      const reach = reachOf([...files].flatMap((path) => this.#unitsOf(project, path, helpers)));
      const known = helpers.size;
      helpers = new Map([...reach.helpers].filter(([name]) => !name.includes(IN_FILE)));
      if (helpers.size === known || layer === MOST_LAYERS) return helpers;
      for (const path of this.words.filesWith(project, ...helpers.keys())) files.add(path);
    }
  }

  #unitsOf(project: Project, path: string, helpers: ReadonlyMap<string, number>): readonly Unit[] {
    const units = this.search.unitsAround?.(path, helpers);
    return units ? offered(units, path) : (this.#units.of(project, path) ?? []);
  }
}

/** The units that can be of use to another file, with their private names made unique. */
function offered(units: readonly OfferedUnit[], path: string): Unit[] {
  const own = new Set(units.flatMap(({ names, isPrivate }) => (isPrivate ? names : [])));
  const qualify = (name: string): string => (own.has(name) ? name + IN_FILE + path : name);
  return units
    .filter(({ names, shares }) => names.length > 0 && shares !== 'nothing')
    .map((unit) =>
      own.size === 0 ? unit : { ...unit, names: unit.names.map(qualify), uses: Array.from(unit.uses, qualify) },
    );
}

/** A copy that does not keep the file's text in memory. */
function keepable({ names, uses, isSeed, shares }: Unit): Unit {
  const copy = (words: Iterable<string>): string[] => detached([...new Set(words)].join('\n')).split('\n');
  return { names: copy(names), uses: isSeed ? [] : copy(uses), isSeed, shares };
}
