/** The @bun-win32 packages, which declare each function under its own name and give every buffer a `ptr`. */
import { findFunction } from '../../../win32/functions.js';
import type { Models } from '../library/models.js';

export const BUN_WIN32: Models = {
  external(path) {
    const spelling = path.startsWith('bun-win32.') ? findFunction(path.slice(path.lastIndexOf('.') + 1)) : undefined;
    return spelling && { kind: 'native', ...spelling };
  },
  property(_machine, object, name) {
    const isMemory = object.kind === 'pointer' ? object.bytes !== undefined : object.kind === 'unknown';
    return name === 'ptr' && isMemory ? object : undefined;
  },
};
