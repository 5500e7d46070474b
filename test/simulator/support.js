import { expect } from 'vitest';
import { PredefinedKey, Registry, Right } from '../../simulator/registry/index.js';

export const {
  HKEY_CLASSES_ROOT: HKCR,
  HKEY_CURRENT_USER: HKCU,
  HKEY_LOCAL_MACHINE: HKLM,
  HKEY_USERS: HKU,
} = PredefinedKey;

export const APP = 'HKCU\\Software\\App';

export const cell = (value = 0xdddd) => Uint32Array.of(value);
export const handleCell = () => BigUint64Array.of(0x5555n);
export const wide = (text) => Buffer.from(text, 'utf16le');
/** Filled with a byte that no call writes. */
export const buffer = (size) => Buffer.alloc(size, 0xcc);

/** The handle from a call that must succeed. */
export function opened(call) {
  const result = handleCell();
  expect(call(result)).toBe(0);
  return result[0];
}

export function open({ api }, parent, subKey, mask = Right.KEY_ALL_ACCESS) {
  return opened((result) => api.RegOpenKeyExW(parent, subKey, 0, mask, result));
}

export function createStatus(
  { api },
  parent,
  subKey,
  { options = 0, mask = Right.KEY_ALL_ACCESS, className = null } = {},
  result = handleCell(),
) {
  return api.RegCreateKeyExW(parent, subKey, 0, className, options, mask, null, result, null);
}

export function create(registry, parent, subKey, settings) {
  return opened((result) => createStatus(registry, parent, subKey, settings, result));
}

/** A registry with `contents` at APP, and that key open. */
export function withApp(contents = {}, options = {}) {
  const registry = new Registry({ [APP]: contents }, options);
  return { registry, api: registry.api, key: open(registry, HKCU, 'Software\\App') };
}

/** The names that an enumeration gives, where `next(index, name, size)` makes the call. */
export function namesFrom(next) {
  const names = [];
  for (;;) {
    const [name, size] = [buffer(512), cell(256)];
    const status = next(names.length, name, size);
    if (status === 259) return names;
    expect(status).toBe(0);
    names.push(name.toString('utf16le', 0, size[0] * 2));
  }
}
