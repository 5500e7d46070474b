import { requireKeyPath, type Edit } from './edits.js';
import type { RawValue } from './store/key.js';
import { encodeValue, isTypedData, type Value } from './values.js';

/** The values of a key by name, with `''` for the default one. An object that is not `{ type, data }` is a subkey. */
export interface SeedKey {
  readonly [name: string]: Value | SeedKey;
}

/** Keys by their full path, such as `'HKCU\\Software\\Acme'`. */
export type Seed = Readonly<Record<string, SeedKey>>;

function isPlainObject(candidate: unknown): candidate is object {
  return Object.prototype.toString.call(candidate) === '[object Object]';
}

export function readSeed(seed: Seed): Edit[] {
  if (!isPlainObject(seed)) {
    throw new TypeError('A seed is an object of keys by path. For a .reg file, use Registry.fromRegFile or importReg.');
  }
  const edits: Edit[] = [];

  function readKey(path: string, contents: object): void {
    const values: RawValue[] = [];
    edits.push({ ...requireKeyPath(path), values });
    for (const [name, item] of Object.entries(contents) as [string, unknown][]) {
      if (!isPlainObject(item) || isTypedData(item)) values.push(encodeValue(path, name, item));
      else if (/[^\\]/.test(name)) readKey(`${path}\\${name}`, item);
      else throw new TypeError(`A subkey of ${path} has no name.`);
    }
  }

  for (const [path, contents] of Object.entries(seed)) {
    if (!isPlainObject(contents)) throw new TypeError(`${path} must be given an object of values and subkeys.`);
    readKey(path, contents);
  }
  return edits;
}
