import { PredefinedKey } from '../../../win32/constants.js';
import { complete, type Computer, type Reach } from './computer.js';
import type { Key, RawValue } from './key.js';
import { belowClasses, displayPath, MACHINE_CLASSES, PREDEFINED_PATHS, USER_CLASSES, type Path } from './layout.js';
import { unionOf, type NameTable } from './name-table.js';
import { redirect } from './wow64.js';

export type View = 32 | 64;

/** A key as a handle sees it. Under HKEY_CLASSES_ROOT that is the user's key laid over the machine's. */
export class Place {
  constructor(
    readonly computer: Computer,
    readonly key: Key,
    readonly merged = false,
  ) {}

  static predefined(computer: Computer, handle: number): Place | undefined {
    const path = PREDEFINED_PATHS.get(handle);
    return path && new Place(computer, computer.ensure(path), handle === PredefinedKey.HKEY_CLASSES_ROOT);
  }

  /** The keys that show here, the uppermost first. */
  get layers(): Key[] {
    return this.merged ? this.#layerPaths().flatMap((path) => this.computer.find(path) ?? []) : [this.key];
  }

  /** The key that takes writes. */
  get top(): Key {
    return this.layers[0] ?? this.key;
  }

  get subkeys(): NameTable<Key> {
    return this.#union((key) => key.subkeys);
  }

  get values(): NameTable<RawValue> {
    return this.#union((key) => key.values);
  }

  get displayPath(): string {
    const inClasses = this.merged && belowClasses(this.key.path);
    return inClasses ? ['HKEY_CLASSES_ROOT', ...inClasses].join('\\') : displayPath(this.key.path);
  }

  value(name: string): RawValue | undefined {
    return this.layers.find((key) => key.values.get(name))?.values.get(name);
  }

  deleteValue(name: string): boolean {
    return this.layers.some((key) => key.deleteValue(name));
  }

  /** How far `path` exists. Where it does not, the answer tells where it would be created. */
  reach(path: Path, view: View, openLink = false): Reach {
    const { computer } = this;
    if (!this.merged && view === 64) return computer.reach(this.key, path, openLink);
    const reaches = (this.merged ? this.#layerPaths() : [this.key.path])
      .map((start) => [...start, ...path])
      .map((whole) => computer.reach(computer.root, view === 32 ? redirect(whole) : whole, openLink));
    // A new key goes to the machine, even below a class that only the user has.
    return reaches.reduce((user, machine) => (user.missing.length === 0 ? user : machine));
  }

  find(path: Path, view: View, openLink = false): Place | undefined {
    const { key, missing } = this.reach(path, view, openLink);
    return missing.length === 0 ? this.at(key) : undefined;
  }

  ensure(path: Path, view: View): Place {
    return this.at(complete(this.reach(path, view)));
  }

  /** The place of a key that was reached from this one. */
  at(key: Key): Place {
    return new Place(this.computer, key, this.merged && !key.link && belowClasses(key.path) !== undefined);
  }

  #layerPaths(): Path[] {
    const inClasses = belowClasses(this.key.path) ?? [];
    return [USER_CLASSES, MACHINE_CLASSES].map((root) => [...root, ...inClasses]);
  }

  #union<Item extends Key | RawValue>(tableOf: (key: Key) => NameTable<Item>): NameTable<Item> {
    const [over = this.key, under] = this.layers;
    return under ? unionOf(tableOf(over), tableOf(under)) : tableOf(over);
  }
}
