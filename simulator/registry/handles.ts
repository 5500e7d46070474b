import { predefinedKeyOf } from '../../win32/constants.js';
import { RegistryEvent, type EventOptions } from './event.js';
import type { Watcher } from './store/key.js';
import type { Place, View } from './store/place.js';

export type HandleKind = 'HKEY' | 'HUSKEY' | 'CE';

/** A handle's request for notifications. Its first call fixes what is watched. */
export interface Watch extends Watcher {
  /** Those that wait for the next change. */
  readonly waiting: Set<RegistryEvent>;
  end(): void;
}

export interface OpenKey {
  readonly kind: HandleKind;
  place: Place;
  /** The access mask, with generic rights spelled out. */
  readonly rights: number;
  /** The view in which the key was opened. */
  readonly view?: View;
  readonly openedBy?: string;
  /** The name of the other computer that the key is on. */
  readonly machine?: string;
  readonly sides?: Sides;
  watch?: Watch;
}

export interface HandleInfo {
  readonly handle: number;
  readonly path: string;
  /** The access mask, with generic rights spelled out. */
  readonly rights: number;
  readonly kind: HandleKind;
  readonly predefined: boolean;
  readonly deleted: boolean;
  /** The function that returned the handle. */
  readonly openedBy?: string;
  /** The name of the other computer that the key is on. */
  readonly machine?: string;
}

/** What an HUSKEY stands for: one path below two roots, where it exists. */
export interface Sides {
  readonly path: string;
  readonly mask: number;
  user?: OpenKey;
  machine?: OpenKey;
}

/** Far above the handles that Windows gives out, so that the two can be told apart. */
const FIRST_HANDLE = 0x40000000;
/** Handles are multiples of 4, and Windows marks those under HKEY_CLASSES_ROOT in the bits that this leaves. */
const CLASSES_TAG = 2;

/** The keys and events that a process holds. */
export class Handles {
  readonly keys = new Map<number, OpenKey>();
  readonly events = new Map<number, RegistryEvent>();
  readonly #free: number[] | undefined;
  #next = FIRST_HANDLE;

  constructor(reuse: boolean) {
    this.#free = reuse ? [] : undefined;
  }

  open(key: OpenKey): number {
    const handle = this.#allocate() + (key.place.merged && key.kind === 'HKEY' ? CLASSES_TAG : 0);
    this.keys.set(handle, key);
    return handle;
  }

  close(handle: number): void {
    this.keys.get(handle)?.watch?.end();
    if (this.keys.delete(handle)) this.#free?.push(handle & ~CLASSES_TAG);
  }

  createEvent(options: EventOptions): RegistryEvent {
    const handle = this.#allocate();
    const event = new RegistryEvent(handle, options, () => {
      if (this.events.get(handle) !== event) return;
      this.events.delete(handle);
      this.#free?.push(handle);
    });
    this.events.set(handle, event);
    return event;
  }

  #allocate(): number {
    return this.#free?.pop() ?? (this.#next += 4);
  }
}

export function describeHandle(handle: number, { place, rights, kind, openedBy, machine }: OpenKey): HandleInfo {
  const predefined = predefinedKeyOf(handle) !== undefined;
  return { handle, path: place.displayPath, rights, kind, predefined, deleted: place.key.deleted, openedBy, machine };
}
