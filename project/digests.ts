/** Something small about every file of a language, kept without the text so that a project of any size fits. */
import type { Source } from '../analysis/form/program.js';
import { skimSource } from './files.js';
import type { Project } from './project.js';

const MOST_DIGESTS = 200_000;

export class Digests<Digest> {
  readonly #known = new Map<string, { readonly stamp: string; readonly digest: Digest }>();

  /** @param make Sees the file as far as it is ASCII, and must keep no slice of its text. */
  constructor(private readonly make: (source: Source) => Digest) {}

  /** A file is read again only after it has changed. */
  of(project: Project, path: string): Digest | undefined {
    const stamp = project.stampOf(path);
    if (stamp === undefined) return undefined;
    const known = this.#known.get(path);
    if (known?.stamp === stamp) return known.digest;
    const source = skimSource(path);
    if (!source) return undefined;
    if (this.#known.size >= MOST_DIGESTS) this.#known.clear();
    const digest = this.make(source);
    this.#known.set(path, { stamp, digest });
    return digest;
  }
}
