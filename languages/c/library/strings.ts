/** The string functions of the C library and of Win32: which scan for a terminator, and which are bounded. */
import type { Model } from '../../../analysis/machine.js';
import type { Expression } from '../../../analysis/form/program.js';
import { constant, stringOf, type Value } from '../../../analysis/state/values.js';
import { builtin, literal, unknown } from '../../shared/build.js';
import type { Call } from '../lower/calls.js';
import { term, valueOf, type Term } from '../lower/terms.js';
import { bytesOf, characterWidth, constantIn, elementOf, INT, means, pointerTo, SIZE, times } from '../types.js';
import type { Intrinsic } from './index.js';

/**
 * One letter for each parameter: `s` is scanned, `b` is read up to `n` characters (scanned if `n` is -1), `d` is
 * written, `a` is scanned and appended to, `f` is a format and `-` is anything else. After `:` comes the result,
 * if it is a `length`, a `copy` of the string, or a place `within` it.
 *
 * In names, `str` stands for `str`, `wcs`, `_tcs` and `_mbs`; `@` for nothing, `w` and `t`; `#` for nothing, `A` and `W`.
 */
const SHAPES: Readonly<Record<string, string>> = {
  's:length': 'strlen lstrlen#',
  'bn:length': 'strnlen strnlen_s',
  's:copy': 'strdup StrDup# SysAllocString g_strdup xstrdup',
  's-:within': 'strchr strrchr StrChr#',
  'ss:within': 'strstr strpbrk strtok StrStr# StrStrI#',
  's:within': 'strupr strlwr CharUpper# CharLower# PathFindFileName# PathFindExtension#',
  ss: 'strcmp stricmp strcmpi strcasecmp strcoll strspn strcspn lstrcmp# lstrcmpi# StrCmp# StrCmpI# @fopen',
  bbn: 'strncmp strnicmp strncasecmp StrCmpN# StrCmpNI#',
  'ds:within': 'strcpy lstrcpy# StrCpy#',
  'd-s': 'strcpy_s StringCchCopy# StringCbCopy#',
  'dbn:within': 'strncpy lstrcpyn# StrCpyN#',
  'd-bn': 'strncpy_s StringCchCopyN#',
  'as:within': 'strcat lstrcat# StrCat# PathAppend#',
  'a-s': 'strcat_s StringCchCat# StringCbCat#',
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
  dss: 'PathCombine#',
  '--s': 'SetDlgItemText#',
  '-ss-': 'MessageBox#',
  f: '@printf @printf_s',
  '-f': 'f@printf f@printf_s',
  df: 's@printf s@printf_s wsprintf#',
  'd-f': 'sn@printf sn@printf_s s@printf s@printf_s StringCchPrintf# StringCbPrintf# wnsprintf#',
  'd--f': 'sn@printf_s',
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

const CONVERSION = /%[-+ #0]*(\*|\d+)?(?:\.(\*|\d*))?(?:I64|I32|[hlLwzjtI])*([a-zA-Z%])/g;

function widthOf({ type }: Term): 1 | 2 | undefined {
  return characterWidth(type.kind === 'object' ? type.of : elementOf(type));
}

function reading(width: 1 | 2 | undefined): Model {
  return (machine, [pointer, bytes]) => pointer && machine.decode(pointer, { width, bytes });
}

/** The operand as a string, where it is one: read up to its terminator. */
export function scanned(operand: Term): Expression {
  const [value, width] = [valueOf(operand), widthOf(operand)];
  return width && value.kind !== 'literal' && operand.type.kind !== 'object'
    ? builtin(reading(width), operand.site, value)
    : value;
}

export function bounded(operand: Term, count: Expression, width = widthOf(operand)): Expression {
  return builtin(reading(width), operand.site, valueOf(operand), width ? times(count, literal(width)) : unknown());
}

/** A function that takes a string does so whatever its argument's type is called. */
function scannedAnyway(operand: Term): Expression {
  return widthOf(operand) || operand.type.kind === 'scalar'
    ? scanned(operand)
    : builtin(reading(undefined), operand.site, valueOf(operand));
}

function formatIn({ code }: Term): string | undefined {
  return code.kind === 'literal' && typeof code.value === 'string' ? code.value : undefined;
}

/** The arguments that follow a format, each read as its conversion says. */
export function formatted(format: Term, args: readonly Term[]): Expression[] {
  const values = args.map(valueOf);
  let at = 0;
  for (const [, width, precision, letter = ''] of (formatIn(format) ?? '').matchAll(CONVERSION)) {
    if (letter === '%') continue;
    at += Number(width === '*') + Number(precision === '*');
    const [argument, limit] = [args[at], precision === '*' ? values[at - 1] : literal(Number(precision))];
    if (argument && /s/i.test(letter))
      values[at] = precision === undefined || !limit ? scannedAnyway(argument) : bounded(argument, limit);
    at++;
  }
  return values;
}

export function isFormat(operand: Term): boolean {
  return formatIn(operand) !== undefined;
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

function modelFor(
  letters: string,
  result: string | undefined,
  setsLastError: boolean,
  width: 1 | 2 | undefined,
): Model {
  const isComparison = !result && (letters === 'ss' || letters === 'bbn');
  return (machine, values) => {
    const [target, source] = [values[letters.search(/[da]/)], values[letters.search(/[sb]/)]];
    const inputs = values.filter((_, at) => !/[da]/.test(letters[at] ?? ''));
    if (letters.includes('f') || (!result && !target && !isComparison)) machine.use(...inputs);
    if (setsLastError) machine.overwriteLastError();
    if (target) {
      const text: Value =
        letters.includes('d') && letters.includes('s') && source && stringOf(source) !== undefined
          ? source
          : machine.derive(...inputs);
      machine.fill(
        target,
        width && stringOf(text) !== undefined ? { kind: 'contents', fill: 'text', text, width } : text,
      );
    }
    if (isComparison) return machine.ask(letters, ...inputs);
    if (result === 'length') return machine.lengthOf(source ?? constant(''));
    return result === 'within' && target ? target : machine.derive(...(result || !target ? inputs : []));
  };
}

function lower({ cx, name, args, site }: Call, shape: string): Term {
  const [letters = '', result] = shape.split(':');
  const count = args[letters.indexOf('n')];
  const values = args.slice(0, letters.length).map((argument, at) => {
    const letter = letters[at];
    // With a count that is worked out, `strncmp` may be comparing bytes that are no text.
    if (letters === 'bbn' && letter === 'b' && count && widthOf(argument) === 1 && constantIn(count.code) === undefined)
      return builtin(reading(undefined), argument.site, valueOf(argument), valueOf(count));
    if (letter === 'b' && count && constantIn(count.code) !== -1) return bounded(argument, valueOf(count));
    return letter === 's' || letter === 'b' || letter === 'f' ? scannedAnyway(argument) : valueOf(argument);
  });
  const [format, first] = [letters.endsWith('f') ? args[letters.length - 1] : undefined, args[0]];
  if (format) values.push(...formatted(format, args.slice(letters.length)));
  if (first && letters.startsWith('a')) values.push(scannedAnyway(first));

  const item = first && elementOf(first.type);
  const isNarrowOnly = /^_?str|^(f|s|sn)?printf|A$/.test(name);
  const isGeneric = /^_tcs|^lstr[a-z]+$/.test(name);
  if ((isNarrowOnly && means(item, 'tchar')) || (isGeneric && means(item, 'char') && bytesOf(item) === 1))
    cx.file.noteNarrowCode();
  const model = modelFor(letters, result, /^[A-Z]/.test(name) && !/^Str/.test(name), first && widthOf(first));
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
