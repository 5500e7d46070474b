/** C and C++, without a compiler or a build database. */
import type { Source } from '../../analysis/form/program.js';
import type { Settings } from '../../analysis/settings.js';
import type { Frontend } from '../language.js';
import { scanComments } from '../shared/comments.js';
import { Dependencies } from './dependencies.js';
import { builtWidth } from './imports/character-set.js';
import { sketchFor } from './imports/sketches.js';
import { Parts } from './parts.js';
import { NarrowBuild } from './program.js';
import { mayReachRegistry, projectHelpers } from './reach.js';
import { C_SOURCES, CPP_SOURCES, HEADERS } from './syntax/extensions.js';
import { isWrittenNarrow } from './syntax/width.js';

const COMMENTS = /\/\/(.*)|\/\*([^]*?)\*\/|R"\([^]*?\)"|"(?:\\[^]|[^"\\\n])*"|'(?:\\.|[^'\\\n]){1,10}'/g;

/** The width of `TCHAR`, where the settings or a directive give it. */
function statedWidth(text: string, { tchar }: Settings): 1 | 2 | undefined {
  if (tchar) return tchar === 'wide' ? 2 : 1;
  const directive = [...text.matchAll(/^[ \t]*#[ \t]*(define|undef)[ \t]+UNICODE\b/gm)].at(-1)?.[1];
  return directive === undefined ? undefined : directive === 'define' ? 2 : 1;
}

function frontend(name: 'c' | 'cpp', extensions: string[], close: string): Frontend {
  const advice = { close, ignore: 'Test it, or drop it on purpose with `(void)`.' };

  function lower<T>(source: Source, settings: Settings, stated: 1 | 2 | undefined, use: (file: Parts) => T): T {
    const width = stated ?? builtWidth(source.path);
    const sketch = sketchFor(source, { isCpp: name === 'cpp', tchar: width ?? 2 });
    const mayTurnNarrow = stated === undefined && width !== 1;
    if (mayTurnNarrow && isWrittenNarrow(sketch.outline.directives, sketch.target))
      return lower(source, settings, 1, use);
    const dependencies = new Dependencies(source.path, [
      name,
      settings,
      width,
      mayTurnNarrow,
      [...projectHelpers(source.path)],
    ]);
    try {
      return use(new Parts({ sketch, settings, isSettled: width !== undefined, mayTurnNarrow, dependencies }, advice));
    } catch (error) {
      if (error instanceof NarrowBuild) return lower(source, settings, 1, use);
      throw error;
    }
  }

  return {
    name,
    extensions,
    mayReachRegistry,
    comments: (text) => scanComments(text, COMMENTS),
    lower: (source, settings, use) => lower(source, settings, statedWidth(source.text, settings), use),
  };
}

export const cFrontend = frontend('c', C_SOURCES, 'Close it with RegCloseKey on every path, or at one exit label.');

export const cppFrontend = frontend(
  'cpp',
  [...CPP_SOURCES, ...HEADERS],
  'Close it with RegCloseKey on every path, or give it to an object whose destructor does.',
);
