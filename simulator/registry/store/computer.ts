import { ValueType } from '../../../win32/constants.js';
import { UTF16 } from '../text.js';
import { EMPTY_KEY, Key, type KeyImage } from './key.js';
import { isSamePath, splitPath, STANDARD_KEYS, STANDARD_LINKS, startsWith, type Path } from './layout.js';

const MOST_LINKS = 16;

/** The value that holds a link's target. */
export const LINK_VALUE = 'SymbolicLinkValue';

const STANDARD_IMAGE = standardImage();

function standardImage(): KeyImage {
  const root = new Key(undefined, EMPTY_KEY, () => 0);
  for (const [link, target] of STANDARD_LINKS) {
    const data = UTF16.encode(['\\REGISTRY', ...target].join('\\'));
    complete({ key: root, missing: link.slice(0, -1) })
      .createSubkey(link.at(-1) ?? '', { link: true })
      .setValue({ name: LINK_VALUE, type: ValueType.REG_LINK, data });
  }
  for (const path of STANDARD_KEYS) complete({ key: root, missing: path });
  return root.image;
}

function writtenAt(lastWrite: number, image: KeyImage): KeyImage {
  return { ...image, lastWrite, subkeys: image.subkeys.map((subkey) => writtenAt(lastWrite, subkey)) };
}

export function isStandardLink(key: Key): boolean {
  return key.link && STANDARD_LINKS.some(([link]) => isSamePath(link, key.path));
}

/** How far a path exists. */
export interface Reach {
  readonly key: Key;
  readonly missing: Path;
}

/** All that one computer stores: its tree of keys, and the hive files that were saved from it. */
export class Computer {
  root: Key;
  /** By folded file name. They live here and never touch the disk. */
  hiveFiles = new Map<string, KeyImage>();
  /** The keys at which files are loaded, with the names of those files. */
  mounts = new Map<Key, string>();
  readonly #clock: () => number;

  constructor(clock: () => number) {
    this.#clock = clock;
    this.root = new Key(undefined, writtenAt(clock(), STANDARD_IMAGE), clock);
  }

  /** Swaps in a new tree. The keys of the old one are left as they are. */
  copyFrom(original: Computer): void {
    const mounts = [...original.mounts].filter(([key]) => !key.deleted);
    this.root = new Key(undefined, original.root.image, this.#clock);
    this.hiveFiles = new Map(original.hiveFiles);
    this.mounts = new Map(mounts.map(([key, file]) => [this.ensure(key.path), file]));
  }

  /** Follows symbolic links on the way, and one at the end unless `openLink` is set. */
  reach(start: Key, path: Path, openLink = false, links = 0): Reach {
    let key = start;
    for (const [index, name] of path.entries()) {
      const next = key.subkeys.get(name);
      const follows = next?.link && !(openLink && index === path.length - 1);
      const target = follows ? this.#targetOf(next, links) : next;
      if (!target) return { key, missing: path.slice(index) };
      key = target;
    }
    return { key, missing: [] };
  }

  find(path: Path): Key | undefined {
    const { key, missing } = this.reach(this.root, path);
    return missing.length === 0 ? key : undefined;
  }

  ensure(path: Path): Key {
    return complete(this.reach(this.root, path));
  }

  #targetOf(link: Key, links: number): Key | undefined {
    const value = link.values.get(LINK_VALUE);
    if (value?.type !== ValueType.REG_LINK || links >= MOST_LINKS) return undefined;
    const path = splitPath(UTF16.decode(value.data));
    if (!startsWith(path, ['Registry'])) return undefined;
    const { key, missing } = this.reach(this.root, path.slice(1), false, links + 1);
    return missing.length === 0 ? key : undefined;
  }
}

/** Creates what is missing, and returns the last key. */
export function complete({ key, missing }: Reach): Key {
  return missing.reduce((parent, name) => parent.subkeys.get(name) ?? parent.createSubkey(name), key);
}
