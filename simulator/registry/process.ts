import { PredefinedKey, Right } from '../../win32/constants.js';
import { Handles, type HandleKind, type OpenKey } from './handles.js';
import type { Computer } from './store/computer.js';
import { Place, type View } from './store/place.js';
import { ansiEncoding, foldCase, type Encoding } from './text.js';

export interface ProcessOptions {
  /** What `%NAME%` expands to. Added to a few variables of a standard installation; the host's are never used. */
  readonly environment?: Readonly<Record<string, string | undefined>>;
  /** 32 gives a program under WOW64: the redirected view by default, and 4-byte handle cells. Default: 64. */
  readonly bits?: 32 | 64;
  /** The code page of the A functions and of ANSI `.reg` files. Default: 1252. */
  readonly codePage?: number;
  /** With `false`, only HKEY_CURRENT_USER can be changed and hives cannot be saved or loaded. Default: `true`. */
  readonly elevated?: boolean;
  /** Hand out a closed handle's number again at once, as Windows does. By default a late use always fails. */
  readonly reuseHandles?: boolean;
}

export interface Settings extends Required<Pick<ProcessOptions, 'bits' | 'codePage' | 'elevated'>> {
  /** By name in upper case. */
  readonly environment: ReadonlyMap<string, string>;
}

const STANDARD_ENVIRONMENT = {
  SystemDrive: 'C:',
  SystemRoot: 'C:\\Windows',
  windir: 'C:\\Windows',
  ProgramData: 'C:\\ProgramData',
  ProgramFiles: 'C:\\Program Files',
  'ProgramFiles(x86)': 'C:\\Program Files (x86)',
  USERPROFILE: 'C:\\Users\\User',
  APPDATA: 'C:\\Users\\User\\AppData\\Roaming',
  LOCALAPPDATA: 'C:\\Users\\User\\AppData\\Local',
  TEMP: 'C:\\Users\\User\\AppData\\Local\\Temp',
};

/** The computers that a process can reach. */
export interface Network {
  readonly local: Computer;
  readonly device: Computer;
  /** By folded name. */
  readonly remote: ReadonlyMap<string, Computer>;
}

/** The simulated program's side of things: its settings and its handles. */
export class Process {
  readonly bits: View;
  readonly codePage: number;
  readonly ansi: Encoding;
  readonly elevated: boolean;
  readonly environment = new Map<string, string>();
  readonly handles: Handles;
  /** What RegOverridePredefKey has put in the place of predefined keys. */
  readonly overrides = new Map<number, OpenKey>();
  onBlock: (() => void) | undefined;
  readonly #predefined = new Map<number, OpenKey>();

  constructor(
    readonly network: Network,
    options: ProcessOptions,
  ) {
    this.bits = options.bits ?? 64;
    if (![32, 64].includes(this.bits)) throw new RangeError(`bits must be 32 or 64, not ${this.bits}.`);
    this.codePage = options.codePage ?? 1252;
    this.ansi = ansiEncoding(this.codePage);
    this.elevated = options.elevated ?? true;
    this.handles = new Handles(options.reuseHandles ?? false);
    for (const [name, value] of Object.entries({ ...STANDARD_ENVIRONMENT, ...options.environment })) {
      if (typeof value === 'string') this.environment.set(foldCase(name), value);
      else this.environment.delete(foldCase(name));
    }
  }

  /** An open or predefined key. `kind` tells whose predefined keys are meant. */
  keyOf(handle: number, kind: HandleKind = 'HKEY'): OpenKey | undefined {
    if (handle < PredefinedKey.HKEY_CLASSES_ROOT) return this.handles.keys.get(handle);
    if (kind === 'CE') return predefinedKey(this.network.device, handle, kind);
    const known = this.overrides.get(handle) ?? this.#predefined.get(handle);
    if (known && (!known.place.key.deleted || this.overrides.has(handle))) return known;
    const key = predefinedKey(this.network.local, handle, 'HKEY');
    if (key) this.#predefined.set(handle, key);
    return key;
  }

  /** Runs `replace`, which swaps in new trees, and moves every handle to the key that then has its path. */
  keepHandles(replace: () => void): void {
    const keys = [...this.handles.keys.values(), ...this.overrides.values(), ...this.#predefined.values()]
      .flatMap((key) => [key, key.sides?.user ?? [], key.sides?.machine ?? []].flat())
      .map((key) => ({ key, layers: key.place.layers }));
    replace();
    for (const { key, layers } of keys) {
      const { computer, key: old, merged } = key.place;
      const found = computer.find(old.path);
      if (found) key.place = new Place(computer, found, merged);
      else old.deleted = true;
      for (const { path, watchers } of layers) {
        const layer = computer.find(path);
        if (layer) layer.watchers ??= watchers;
      }
    }
  }

  /** The view that an access mask selects. A key in the 64-bit view passes that on. */
  viewOf(mask: number, parent: OpenKey | undefined): View {
    if (mask & Right.KEY_WOW64_32KEY) return 32;
    return mask & Right.KEY_WOW64_64KEY || parent?.view === 64 ? 64 : this.bits;
  }
}

export function predefinedKey(computer: Computer, handle: number, kind: HandleKind): OpenKey | undefined {
  const place = Place.predefined(computer, handle);
  return place && { kind, place, rights: Right.KEY_ALL_ACCESS };
}
