/** C and C++, without a compiler, headers or a build database. */
import type { Module, Source } from '../../analysis/form/program.js';
import type { Settings } from '../../analysis/settings.js';
import type { Advice, Frontend, LoweredFile } from '../language.js';
import { scanComments } from '../shared/comments.js';
import { entriesOf, mentionsRegistry } from './entries.js';
import { constantsOf } from './lower/declarations.js';
import { fixesFor } from './fix/index.js';
import { NarrowBuild, SourceFile } from './symbols.js';

const COMMENTS = /\/\/(.*)|\/\*([^]*?)\*\/|R"\([^]*?\)"|"(?:\\[^]|[^"\\\n])*"|'(?:\\.|[^'\\\n]){1,10}'/g;

/** The width of `TCHAR`, where the settings or a directive give it. */
function statedWidth(text: string, { tchar }: Settings): 1 | 2 | undefined {
  if (tchar) return tchar === 'wide' ? 2 : 1;
  const directive = [...text.matchAll(/^[ \t]*#[ \t]*(define|undef)[ \t]+UNICODE\b/gm)].at(-1)?.[1];
  return directive === undefined ? undefined : directive === 'define' ? 2 : 1;
}

function lowerFile(file: SourceFile, advice: Advice): LoweredFile {
  const module: Module = {
    source: file.source,
    library: file.library,
    entries: entriesOf(file),
    constants: constantsOf(file),
  };
  // Every entry is lowered by now. What a helper shows later comes too late to change the build.
  file.isSettled = true;
  return { module, advice, fix: (finding) => fixesFor(file, finding) };
}

function frontend(name: 'c' | 'cpp', extensions: string[], close: string): Frontend {
  const advice = { close, ignore: 'Test it, or drop it on purpose with `(void)`.' };

  function lower(source: Source, settings: Settings, width: 1 | 2 | undefined): LoweredFile {
    try {
      const target = { isCpp: name === 'cpp', tchar: width ?? 2 };
      return lowerFile(new SourceFile(source, settings, target, width !== undefined), advice);
    } catch (error) {
      if (error instanceof NarrowBuild) return lower(source, settings, 1);
      throw error;
    }
  }

  return {
    name,
    extensions,
    mayReachRegistry: mentionsRegistry,
    comments: (text) => scanComments(text, COMMENTS),
    lower: (source, settings, use) => use(lower(source, settings, statedWidth(source.text, settings))),
  };
}

export const cFrontend = frontend('c', ['c'], 'Close it with RegCloseKey on every path, or at one exit label.');

export const cppFrontend = frontend(
  'cpp',
  ['cpp', 'cc', 'cxx', 'c++', 'h', 'hpp', 'hh', 'hxx', 'inl', 'ipp', 'ixx', 'cppm', 'ccm', 'cxxm', 'mxx'],
  'Close it with RegCloseKey on every path, or give it to an object whose destructor does.',
);
