/** Finds the few files that are worth parsing for a name. */
import { Digests } from './digests.js';
import type { Project } from './project.js';
import { hashesIn, Words, wordsIn } from './words.js';

export class NameIndex {
  readonly #words: Digests<Words>;
  readonly #projects = new WeakMap<Project, { readonly path: string; readonly words: Words }[]>();

  /** @param declaredIn A quick look for the names that a file may declare. By default, every word of it counts. */
  constructor(
    private readonly extensions: readonly string[],
    declaredIn?: (text: string) => Iterable<string>,
  ) {
    this.#words = new Digests((source) =>
      declaredIn ? new Words([...declaredIn(source.text)].join(' ')) : wordsIn(source),
    );
  }

  /** The files that may hold any of the names, in any letter case. The first call reads all files of the language. */
  filesWith(project: Project, ...names: readonly string[]): string[] {
    let files = this.#projects.get(project);
    if (!files) {
      files = project.files(this.extensions).flatMap((path) => {
        const words = this.#words.of(project, path);
        return words ? { path, words } : [];
      });
      this.#projects.set(project, files);
    }
    const queries = names.map(hashesIn);
    return files.filter(({ words }) => queries.some((hashes) => words.holds(hashes))).map(({ path }) => path);
  }
}
