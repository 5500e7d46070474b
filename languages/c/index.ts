/** C and C++, without a compiler or a build database. */
import type { Module, Source } from '../../analysis/form/program.js';
import type { Settings } from '../../analysis/settings.js';
import type { Advice, Frontend, LoweredFile } from '../language.js';
import { scanComments } from '../shared/comments.js';
import { entriesOf } from './entries.js';
import { constantsOf } from './lower/declarations.js';
import { fixesFor } from './fix/index.js';
import { builtWidth } from './imports/character-set.js';
import { sketchFor } from './imports/sketches.js';
import { NarrowBuild, Program } from './program.js';
import { mayReachRegistry, rolesIn } from './reach.js';
import { C_SOURCES, CPP_SOURCES, HEADERS } from './syntax/extensions.js';
import { namedCallsIn } from './syntax/named-calls.js';
import { isWrittenNarrow } from './syntax/width.js';

const COMMENTS = /\/\/(.*)|\/\*([^]*?)\*\/|R"\([^]*?\)"|"(?:\\[^]|[^"\\\n])*"|'(?:\\.|[^'\\\n]){1,10}'/g;

/** The width of `TCHAR`, where the settings or a directive give it. */
function statedWidth(text: string, { tchar }: Settings): 1 | 2 | undefined {
  if (tchar) return tchar === 'wide' ? 2 : 1;
  const directive = [...text.matchAll(/^[ \t]*#[ \t]*(define|undef)[ \t]+UNICODE\b/gm)].at(-1)?.[1];
  return directive === undefined ? undefined : directive === 'define' ? 2 : 1;
}

function lowerProgram(program: Program, advice: Advice): LoweredFile {
  const { linted: file, library } = program;
  const roles = rolesIn(file);
  const module: Module = {
    source: file.source,
    library,
    entries: entriesOf(
      file,
      file.outline.units.filter((unit) => roles.has(unit)),
    ),
    constants: constantsOf(file),
    namedCalls: namedCallsIn(file.sketch, { start: 0, end: file.text.length }),
  };
  // Every entry is lowered by now. What a helper shows later comes too late to change the build.
  program.mayTurnNarrow = false;
  return { module, advice, fix: (finding) => fixesFor(file, finding) };
}

function frontend(name: 'c' | 'cpp', extensions: string[], close: string): Frontend {
  const advice = { close, ignore: 'Test it, or drop it on purpose with `(void)`.' };

  function lower(source: Source, settings: Settings, stated: 1 | 2 | undefined): LoweredFile {
    const width = stated ?? builtWidth(source.path);
    const sketch = sketchFor(source, { isCpp: name === 'cpp', tchar: width ?? 2 });
    const mayTurnNarrow = stated === undefined && width !== 1;
    if (mayTurnNarrow && isWrittenNarrow(sketch.outline.directives, sketch.target)) return lower(source, settings, 1);
    try {
      return lowerProgram(new Program(sketch, settings, width !== undefined, mayTurnNarrow), advice);
    } catch (error) {
      if (error instanceof NarrowBuild) return lower(source, settings, 1);
      throw error;
    }
  }

  return {
    name,
    extensions,
    mayReachRegistry,
    comments: (text) => scanComments(text, COMMENTS),
    lower: (source, settings, use) => use(lower(source, settings, statedWidth(source.text, settings))),
  };
}

export const cFrontend = frontend('c', C_SOURCES, 'Close it with RegCloseKey on every path, or at one exit label.');

export const cppFrontend = frontend(
  'cpp',
  [...CPP_SOURCES, ...HEADERS],
  'Close it with RegCloseKey on every path, or give it to an object whose destructor does.',
);
