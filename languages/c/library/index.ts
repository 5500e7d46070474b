/** The C library, the C++ library and Win32 outside the registry. Calls are resolved while lowering, with their types. */
import type { Model } from '../../../analysis/machine.js';
import { textOf } from '../../../analysis/form/sites.js';
import { findFunction } from '../../../win32/functions.js';
import { builtin, literal, unknown } from '../../shared/build.js';
import { KERNEL32 } from '../../shared/kernel32.js';
import { endProcess, pure } from '../../shared/models.js';
import { byName } from '../../shared/tables.js';
import type { LoweredCall } from '../lower/calls.js';
import { scalarOf } from '../lower/conversions.js';
import { sizeOfPointer } from '../lower/sizes.js';
import { addressOf, term, type Term } from '../lower/terms.js';
import { bytesOf, INT, pointerTo, SIZE } from '../types.js';
import { unknownConstant } from './externals.js';
import { outPointer } from './holders.js';
import { MEMORY } from './memory.js';
import { NATIVE_NAMES } from './native.js';
import { RESULTS } from './results.js';
import { stringFunction } from './strings.js';
import { callWil } from './wil.js';

/** Lowers a call, or declines. */
export type Intrinsic = (call: LoweredCall) => Term | undefined;

/** The constants that matter beside those of the registry. */
export const CONSTANTS: ReadonlyMap<string, number> = new Map(
  Object.entries({
    ...{ NULL: 0, nullptr: 0, FALSE: 0, false: 0, TRUE: 1, true: 1, UNICODE_NULL: 0, ANSI_NULL: 0 },
    ...{ NUL: 0, EOS: 0, CHAR_NULL: 0, NULL_CHAR: 0, NULLCHAR: 0 },
    ...{ _MAX_PATH: 260, LF_FACESIZE: 32, UNLEN: 256, MAX_COMPUTERNAME_LENGTH: 15, EXIT_SUCCESS: 0, EXIT_FAILURE: 1 },
    ...{ S_FALSE: 1, E_FAIL: 0x80004005 | 0, E_POINTER: 0x80004003 | 0, E_NOTIMPL: 0x80004001 | 0 },
    ...{ E_UNEXPECTED: 0x8000ffff | 0, E_INVALIDARG: 0x80070057 | 0, E_OUTOFMEMORY: 0x8007000e | 0 },
    ...{
      E_ACCESSDENIED: 0x80070005 | 0,
      SEC_E_OK: 0,
      NERR_Success: 0,
      RPC_S_OK: 0,
      SEVERITY_ERROR: 1,
    },
    ...{
      HEAP_ZERO_MEMORY: 8,
      LMEM_FIXED: 0,
      LMEM_ZEROINIT: 0x40,
      LPTR: 0x40,
      GMEM_FIXED: 0,
      GMEM_ZEROINIT: 0x40,
      GPTR: 0x40,
    },
  }),
);

function modelled(model: Model): Intrinsic {
  return ({ cx, args, site }) => term(builtin(model, site, ...args.map((arg) => scalarOf(cx, arg))), site, INT);
}

const countOf: Intrinsic = ({ cx, node, args: [array], site }) => {
  const length = array?.type.kind === 'array' ? array.type.length : undefined;
  const each = array?.type.kind === 'pointer' ? bytesOf(array.type.of) : undefined;
  if (array && each) return term(sizeOfPointer(array, literal(8 / each)), site, SIZE);
  const items = length ?? unknownConstant(node.text);
  if (array?.type.kind === 'opaque') cx.measured.set(textOf(array.site), { items });
  return term(items, site, SIZE);
};

/** A function that saves the last error only to put it back later does not act on it. */
function savesLastError({ cx: { fragment }, node }: LoweredCall): boolean {
  const name = (node.parent?.field('declarator') ?? node.parent?.field('left'))?.text;
  const words = fragment.text.split(' ');
  const uses = [...words.keys()].filter((at) => words[at] === name && words[at + 1] !== '=');
  const isRestored = (at: number): boolean => words[at - 2] === 'SetLastError';
  return (
    uses.some(isRestored) && uses.every((at) => isRestored(at) || (words[at - 1] === 'DWORD' && words[at + 1] === ';'))
  );
}

const INTRINSICS = byName<Intrinsic>([
  ...[...KERNEL32].map(([name, model]): [string, Intrinsic] => [name, modelled(model)]),
  ...MEMORY,
  ...RESULTS,
  ...NATIVE_NAMES,
  ['_countof ARRAYSIZE _ARRAYSIZE RTL_NUMBER_OF ARRAY_SIZE arraysize countof lenof G_N_ELEMENTS', countOf],
  ['exit _exit _Exit quick_exit abort terminate ExitThread longjmp __fastfail', modelled(endProcess)],
  ['min max __min __max MIN MAX abs LOWORD HIWORD LOBYTE HIBYTE to_string to_wstring', modelled(pure)],
  ['tolower toupper isdigit isalpha isspace GetProcessHeap GetTickCount', modelled(pure)],
  ['size', (call) => (call.args[0]?.type.kind === 'array' ? countOf(call) : undefined)],
  ['move forward', ({ args: [value] }) => value && { ...value, isMoved: true }],
  ['addressof', ({ args: [value], site }) => value && term(addressOf(value), site, pointerTo(value.type))],
  ['out_ptr out_param', ({ args: [holder] }) => holder && outPointer(holder)],
]);

export function isLibraryFunction(name: string): boolean {
  return INTRINSICS.has(name) || stringFunction(name) !== undefined || findFunction(name) !== undefined;
}

export function callLibrary(call: LoweredCall): Term | undefined {
  if (call.name === 'GetLastError' && savesLastError(call)) return term(unknown(), call.site, INT);
  return callWil(call) ?? (INTRINSICS.get(call.name) ?? stringFunction(call.name))?.(call);
}
