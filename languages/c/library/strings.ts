/** The string functions of the C library and of Win32: which scan for a terminator, and which are bounded. */
import type { Expression } from '../../../analysis/form/program.js';
import type { Machine, Model } from '../../../analysis/machine.js';
import { TRUTHY } from '../../../analysis/state/ranges.js';
import {
  constant,
  filePath,
  numberOf,
  originOf,
  stringOf,
  withinRange,
  type Value,
} from '../../../analysis/state/values.js';
import { builtin } from '../../shared/build.js';
import { isText, pieceOfText } from '../../shared/text.js';
import type { LoweredCall } from '../lower/calls.js';
import { term, valueOf, type Term } from '../lower/terms.js';
import { bytesOf, constantIn, elementOf, INT, means, pointerTo, SIZE } from '../types.js';
import { printed } from './formats.js';
import type { Intrinsic } from './index.js';
import { bounded, narrowLength, reading, readingToCompare, scannedAnyway, widthOf } from './scans.js';

/**
 * One letter for each parameter: `s` is scanned, `b` is read up to `n` characters (scanned if `n` is -1), `d` is
 * written, `a` is scanned and appended to, `f` is a format and `-` is anything else. After `:` comes
 * the result, if it is a `length`, a `copy` of the string, or a place `within` it. After another comes what `d` or `a` is
 * given, if that is the strings `joined`, or a `path`: one made of them, or without any, one that the system gives.
 *
 * In names, `str` stands for `str`, `wcs`, `_tcs` and `_mbs`; `@` for nothing, `w` and `t`; `#` for nothing, `A` and `W`.
 */
const SHAPES: Readonly<Record<string, string>> = {
  's:length': 'strlen lstrlen#',
  'bn:length': 'strnlen strnlen_s',
  's:copy': 'strdup StrDup# SysAllocString g_strdup xstrdup',
  '-s:copy': 'NewFromTwoByte NewFromUtf8',
  '-s-:copy': 'NewFromTwoByte NewFromUtf8 NewFromOneByte',
  's-:within': 'strchr strrchr StrChr#',
  'ss:within': 'strstr strpbrk strtok StrStr# StrStrI#',
  's:within': 'strupr strlwr CharUpper# CharLower# PathFindFileName# PathFindExtension#',
  ss: 'strcmp stricmp strcmpi strcasecmp strcoll strspn strcspn lstrcmp# lstrcmpi# StrCmp# StrCmpI# @fopen',
  bbn: 'strncmp strnicmp strncasecmp StrCmpN# StrCmpNI#',
  'ds:within:joined': 'strcpy lstrcpy# StrCpy#',
  'd-s::joined': 'strcpy_s StringCchCopy# StringCbCopy#',
  'dbn:within': 'strncpy lstrcpyn# StrCpyN#',
  'd-bn': 'strncpy_s StringCchCopyN#',
  'as:within:joined': 'strcat lstrcat# StrCat#',
  'as::path': 'PathAppend#',
  'a-s::path': 'PathCchAppend',
  'a::path': 'PathRemoveFileSpec#',
  '-d-::path': 'GetModuleFileName#',
  '--d-::path': 'GetModuleFileNameEx#',
  '-d::path': 'GetCurrentDirectory#',
  '----d::path': 'SHGetFolderPath#',
  'a-s::joined': 'strcat_s StringCchCat# StringCbCat#',
  'abn:within': 'strncat',
  'a-bn': 'strncat_s',
  'ds-': 'strlcpy mbstowcs wcstombs',
  'sd-': 'ExpandEnvironmentStrings#',
  '--bnd-': 'MultiByteToWideChar',
  '--bnd---': 'WideCharToMultiByte',
  s: `inet_addr gethostbyname atoi atol atof _atoi64 _wtoi _wtol _wtof _wtoi64 _ttoi _ttol _tstoi StrToInt# puts _putws _putts @system @chdir
    OutputDebugString# LoadLibrary# GetFileAttributes# PathFileExists# PathIsDirectory# DeleteFile# SetCurrentDirectory#`,
  's-': 'CLSIDFromString IIDFromString fputs fputws _fputts @access WinExec CreateDirectory# SetEnvironmentVariable#',
  's--': 'LoadLibraryEx# strtol strtoul strtoll strtoull strtoi64 strtoui64',
  's------': 'CreateFile#',
  '-s': 'SetWindowText#',
  'dss::path': 'PathCombine#',
  '--s': 'SetDlgItemText#',
  '-ss-': 'MessageBox#',
  f: '@printf @printf_s',
  '-f': 'f@printf f@printf_s',
  'df::joined': 's@printf s@printf_s wsprintf#',
  'd-f::joined': 'sn@printf sn@printf_s s@printf s@printf_s StringCchPrintf# StringCbPrintf# wnsprintf#',
  'd--f::joined': 'sn@printf_s',
};

function spellings(pattern: string): string[] {
  if (pattern.includes('#')) return ['', 'A', 'W'].map((suffix) => pattern.replace('#', suffix));
  if (pattern.includes('@')) return ['', 'w', 't'].map((infix) => pattern.replace('@', infix));
  return pattern.startsWith('str')
    ? ['str', 'wcs', 'tcs', 'mbs'].map((prefix) => prefix + pattern.slice(3))
    : [pattern];
}

const SHAPES_BY_NAME = new Map<string, string[]>();
for (const [shape, patterns] of Object.entries(SHAPES)) {
  for (const name of patterns.split(/\s+/).flatMap(spellings)) {
    const bare = name.replace(/^_/, '');
    SHAPES_BY_NAME.set(bare, [...(SHAPES_BY_NAME.get(bare) ?? []), shape]);
  }
}

function fits(shape: string, args: readonly Term[]): boolean {
  const [letters = ''] = shape.split(':');
  if (!letters.endsWith('f')) return letters.length === args.length;
  const format = args[letters.length - 1];
  return (
    format !== undefined &&
    format.type.kind !== 'scalar' &&
    (letters !== 'df' || format.type.kind !== 'opaque' || args.length === 2)
  );
}

/** What a function leaves in its destination. `strings` are those that it reads, the destination's own first. */
function textMade(machine: Machine, making: string, strings: readonly Value[]): Value {
  const isKnown = strings.every((each) => isText(each) || each.kind === 'unknown');
  const [first, ...rest] = strings.map((each) => pieceOfText(machine, each));
  if (!first) return filePath();
  if (!isKnown) return machine.derive(...strings);
  if (making === 'joined') return rest.reduce((left, right) => machine.compute('concat', left, right), first);
  return first.kind === 'unknown' && first.isPath ? filePath() : machine.derive(...strings);
}

/** The answer of a comparison of two known strings. Only ASCII is sure to compare alike in every locale. */
function orderOf(name: string, [left, right, count]: readonly Value[]): Value | undefined {
  const length = count ? numberOf(count) : Infinity;
  if (length === undefined || length < 0 || !/cmp/i.test(name)) return undefined;
  const ignoresCase = /icmp|casecmp|cmpn?i/i.test(name);
  const [a, b] = [left, right].map((each) => {
    const text = stringOf(each)?.split('\0')[0]?.slice(0, length);
    if (text === undefined || !/^[ -~]*$/.test(text)) return undefined;
    return ignoresCase ? text.toLowerCase() : text;
  });
  if (a === undefined || b === undefined) return undefined;
  if (a === b) return constant(0);
  return constant(a < b ? -1 : 1);
}

const BACKSLASH = 0x5c;

/** A path that the system gives is a full one, so a search of it for a backslash succeeds. */
function findsSeparator([text, character]: readonly Value[]): boolean {
  return text?.kind === 'unknown' && text.isPath && numberOf(character) === BACKSLASH;
}

function modelFor(name: string, shape: string, width: 1 | 2 | undefined): Model {
  const setsLastError = /^[A-Z]/.test(name) && !/^Str/.test(name);
  const [letters = '', result, making] = shape.split(':');
  const isComparison = !result && (letters === 'ss' || letters === 'bbn');
  return (machine, values) => {
    const [target, source] = [values[letters.search(/[da]/)], values[letters.search(/[sbf]/)]];
    const inputs = values.filter((_, at) => !/[da]/.test(letters[at] ?? ''));
    if (!result && !target && !isComparison) machine.use(...inputs);
    if (setsLastError) machine.overwriteLastError();
    if (target) {
      const strings = [...values.slice(letters.length), ...values.filter((_, at) => /[sf]/.test(letters[at] ?? ''))];
      const text = making ? textMade(machine, making, strings) : machine.derive(...inputs);
      machine.fill(
        target,
        making && width && !originOf(text)?.invalid ? { kind: 'contents', fill: 'text', text, width } : text,
      );
    }
    if (isComparison) return orderOf(name, values) ?? machine.ask(letters, ...inputs);
    if (shape === 's-:within' && findsSeparator(values)) return withinRange(TRUTHY);
    if (result === 'length') {
      const length = machine.lengthOf(source ?? constant(''));
      return width === 1 ? narrowLength(length) : length;
    }
    return result === 'within' && target ? target : machine.derive(...(result || !target ? inputs : []));
  };
}

function lowerArgument({ args, site }: LoweredCall, letters: string, argument: Term, at: number): Expression {
  const [letter, count] = [letters[at], args[letters.indexOf('n')]];
  if (letter === 'f') return printed(argument, args.slice(at + 1), site);
  // With a count that is worked out, `strncmp` may be comparing bytes that are no text.
  if (letters === 'bbn' && letter === 'b' && count && widthOf(argument) === 1 && constantIn(count.code) === undefined)
    return builtin(reading(undefined), argument.site, valueOf(argument), valueOf(count));
  if (letter === 'b' && count && constantIn(count.code) !== -1)
    return bounded(argument, valueOf(count), widthOf(argument), letters === 'bbn' ? readingToCompare : reading);
  return letter === 's' || letter === 'b' ? scannedAnyway(argument) : valueOf(argument);
}

function lower(call: LoweredCall, shape: string): Term {
  const { cx, name, args, site } = call;
  const [letters = '', result, making] = shape.split(':');
  const values = args.slice(0, letters.length).map((argument, at) => lowerArgument(call, letters, argument, at));
  const main = args[making === 'path' ? letters.search(/[da]/) : 0];
  if (main && letters.startsWith('a')) values.push(scannedAnyway(main));

  const item = main && elementOf(main.type);
  const isNarrowOnly = /^_?str|^(f|s|sn)?printf|A$/.test(name);
  const isGeneric = /^_tcs|^lstr[a-z]+$/.test(name) || (making === 'path' && !/[AW]$|Cch/.test(name));
  if ((isNarrowOnly && means(item, 'tchar')) || (isGeneric && means(item, 'char') && bytesOf(item) === 1))
    cx.file.noteNarrowCode();
  const model = modelFor(name, shape, main && widthOf(main));
  return term(
    builtin(model, site, ...values),
    site,
    result === 'length' ? SIZE : result && item ? pointerTo(item) : INT,
  );
}

export function stringFunction(name: string): Intrinsic | undefined {
  const shapes = SHAPES_BY_NAME.get(name.replace(/^_/, ''));
  if (!shapes) return undefined;
  return (call) => {
    const shape = shapes.find((one) => fits(one, call.args));
    return shape === undefined ? undefined : lower(call, shape);
  };
}
