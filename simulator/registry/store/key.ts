import { NotifyFilter } from '../../../win32/constants.js';
import { NameTable } from './name-table.js';

/** A value as it is stored. String data is UTF-16. */
export interface RawValue {
  readonly name: string;
  readonly type: number;
  readonly data: Uint8Array;
}

export interface KeyTraits {
  readonly className: string;
  readonly volatile: boolean;
  readonly link: boolean;
}

/** A key and all below it, frozen. Copies of a registry and saved hives share these. */
export interface KeyImage extends KeyTraits {
  readonly name: string;
  readonly lastWrite: number;
  readonly values: readonly RawValue[];
  readonly subkeys: readonly KeyImage[];
}

export interface Watcher {
  readonly subtree: boolean;
  readonly filter: number;
  signal(): void;
}

const NOTHING: readonly never[] = [];

export const EMPTY_KEY: KeyImage = {
  name: '',
  className: '',
  volatile: false,
  link: false,
  lastWrite: 0,
  values: NOTHING,
  subkeys: NOTHING,
};

/** A node of the tree. It unfolds from an image as it is visited, so a copy costs only what is used of it. */
export class Key implements KeyTraits {
  name: string;
  readonly className: string;
  readonly volatile: boolean;
  readonly link: boolean;
  /** Milliseconds since 1970. */
  lastWrite: number;
  deleted = false;
  watchers: Set<Watcher> | undefined;

  readonly #clock: () => number;
  #origin: KeyImage;
  /** Present while nothing at or below this key has changed since it was taken. */
  #image: KeyImage | undefined;
  #subkeys: NameTable<Key> | undefined;
  #values: NameTable<RawValue> | undefined;

  constructor(
    readonly parent: Key | undefined,
    image: KeyImage,
    clock: () => number,
  ) {
    this.name = image.name;
    this.className = image.className;
    this.volatile = image.volatile;
    this.link = image.link;
    this.lastWrite = image.lastWrite;
    this.#origin = this.#image = image;
    this.#clock = clock;
  }

  get subkeys(): NameTable<Key> {
    return (this.#subkeys ??= new NameTable(
      'name',
      this.#origin.subkeys.map((image) => new Key(this, image, this.#clock)),
    ));
  }

  get values(): NameTable<RawValue> {
    return (this.#values ??= new NameTable('creation', this.#origin.values));
  }

  /** The names from the root of the tree, which has none, down to this key. */
  get path(): string[] {
    const path = this.parent?.path;
    path?.push(this.name);
    return path ?? [];
  }

  get image(): KeyImage {
    return (this.#image ??= {
      name: this.name,
      className: this.className,
      volatile: this.volatile,
      link: this.link,
      lastWrite: this.lastWrite,
      values: this.#values?.toArray() ?? this.#origin.values,
      subkeys: this.#subkeys?.toArray().map((key) => key.image) ?? this.#origin.subkeys,
    });
  }

  /** A value that is replaced keeps the spelling of its name. Storing what is already there is no change. */
  setValue(value: RawValue): void {
    const old = this.values.get(value.name);
    if (old?.type === value.type && Buffer.compare(old.data, value.data) === 0) return;
    this.values.set(old ? { ...value, name: old.name } : value);
    this.#changed(NotifyFilter.REG_NOTIFY_CHANGE_LAST_SET);
  }

  deleteValue(name: string): boolean {
    const existed = this.values.delete(name);
    if (existed) this.#changed(NotifyFilter.REG_NOTIFY_CHANGE_LAST_SET);
    return existed;
  }

  createSubkey(name: string, traits?: Partial<KeyTraits>): Key {
    return this.attach({ ...EMPTY_KEY, volatile: this.volatile, ...traits, name, lastWrite: this.#clock() });
  }

  attach(image: KeyImage): Key {
    const key = new Key(this, image, this.#clock);
    this.subkeys.set(key);
    this.#changed(NotifyFilter.REG_NOTIFY_CHANGE_NAME);
    return key;
  }

  /** Deletes this key with all below it. */
  delete(): void {
    if (!this.parent) return;
    this.parent.subkeys.delete(this.name);
    this.#bury();
    this.parent.#changed(NotifyFilter.REG_NOTIFY_CHANGE_NAME);
  }

  rename(name: string): void {
    this.parent?.subkeys.delete(this.name);
    this.name = name;
    this.parent?.subkeys.set(this);
    this.#changed(NotifyFilter.REG_NOTIFY_CHANGE_NAME);
    if (this.parent) this.parent.#changed(NotifyFilter.REG_NOTIFY_CHANGE_NAME);
  }

  /** Takes on the values and subkeys of `image`, unnoticed by those who watch this key. */
  restore(image: KeyImage): void {
    for (const key of this.#subkeys?.toArray() ?? NOTHING) key.#bury();
    this.#origin = image;
    this.#subkeys = this.#values = undefined;
    this.#changed(0);
  }

  #bury(): void {
    this.deleted = true;
    this.watchers?.forEach((watcher) => watcher.signal());
    for (const key of this.#subkeys?.toArray() ?? NOTHING) key.#bury();
  }

  #changed(change: number): void {
    this.lastWrite = this.#clock();
    this.#report(change, false);
  }

  #report(change: number, fromBelow: boolean): void {
    this.#image = undefined;
    for (const watcher of this.watchers ?? NOTHING) {
      if (watcher.filter & change && (watcher.subtree || !fromBelow)) watcher.signal();
    }
    if (this.parent) this.parent.#report(change, true);
  }
}
