/** Tells Delphi from Free Pascal, and a wide `Char` from a narrow one. */
import type { Settings } from '../../analysis/settings.js';
import { projectOf } from '../../project/project.js';
import type { ExpandedFile } from './imports.js';
import { findNative } from './library/natives.js';
import { selectBuild, type Build, type Choices } from './syntax/conditionals.js';
import type { Token } from './syntax/tokens.js';

const FREE_PASCAL_UNITS = /^(lcltype|lclintf|lclproc|lresources|lazutf8|lazfileutils|fileutil|jwawindows)$/;
const UNICODE_MODE = /^(mode\s+delphiunicode|modeswitch\s+unicodestrings)/;
const LAZARUS_FILES = ['lpi', 'lpk', 'lpr'];

export interface Dialect {
  /** The size of `Char`. */
  readonly width: 1 | 2;
  /** The file says so, or its project has a file of Lazarus. */
  readonly mayBeFreePascal: boolean;
}

/** A call that compiles only where `Char` is one byte: its second argument is cast to the other kind of pointer. */
function hasNarrowCall(tokens: readonly Token[]): boolean {
  return tokens.some(({ kind, text }, at) => {
    const spelling = kind === 'name' && tokens[at + 1]?.text === '(' ? findNative(text) : undefined;
    if (spelling?.api.text !== 'suffixed' || spelling.width === 2) return false;
    let comma = at + 2;
    while (!/^[,;]?$/.test(tokens[comma]?.text ?? '')) comma++;
    return tokens[comma + 1]?.text === (spelling.width ? 'pchar' : 'pansichar');
  });
}

/** `Char` is wide, as in Delphi since 2009, unless the settings or the file say otherwise. */
export function selectDialect(file: ExpandedFile, { tchar }: Settings, choices: Choices): Dialect & { build: Build } {
  const { source, tokens } = file;
  const delphi = selectBuild(tokens, choices, new Map([['unicode', true]]));
  const isFreePascal =
    choices.get('fpc') === true ||
    /\.(pp|lpr)$/i.test(source.path) ||
    delphi.directives.some((directive) => /^mode\s/.test(directive)) ||
    delphi.tokens.some(({ text }) => FREE_PASCAL_UNITS.test(text));
  const looksNarrow = isFreePascal
    ? !delphi.directives.some((directive) => UNICODE_MODE.test(directive))
    : hasNarrowCall(tokens);
  const isNarrow = tchar ? tchar === 'narrow' : looksNarrow;
  const mayBeFreePascal = isFreePascal || projectOf(source.path).files(LAZARUS_FILES).length > 0;
  if (!isFreePascal && !isNarrow) return { build: delphi, width: 2, mayBeFreePascal };
  const given = new Map(Object.entries({ unicode: !isNarrow, ...(isFreePascal && { fpc: true }) }));
  return { build: selectBuild(tokens, choices, given), width: isNarrow ? 1 : 2, mayBeFreePascal };
}
