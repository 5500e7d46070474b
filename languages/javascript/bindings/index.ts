/** Every way in which JavaScript reaches the registry. A new binding is one file, listed here. */
import type { Models } from '../library/models.js';
import type { Project } from '../imports/project.js';
import { BUN_FFI } from './bun-ffi.js';
import { BUN_WIN32 } from './bun-win32.js';
import { DENO } from './deno.js';
import { FFI_NAPI } from './ffi-napi.js';
import { FFI_RS } from './ffi-rs.js';
import { JS_CTYPES } from './js-ctypes.js';
import { koffi, KOFFI } from './koffi.js';
import { NATIVE_REG_MODELS } from './native-reg.js';
import { WINDOWS_REGISTRY_MODELS } from './windows-registry.js';

export const BINDINGS: readonly Models[] = [
  KOFFI,
  FFI_NAPI,
  BUN_FFI,
  BUN_WIN32,
  DENO,
  FFI_RS,
  JS_CTYPES,
  NATIVE_REG_MODELS,
  WINDOWS_REGISTRY_MODELS,
];

/** Those that keep something for the length of a lint. */
export function projectBindings(project: Project): Models[] {
  return [koffi(project)];
}
