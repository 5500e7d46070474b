/** C#: P/Invoke, and Microsoft.Win32.RegistryKey. */
import type { FunctionDefinition, Source } from '../../analysis/form/program.js';
import type { Frontend, LoweredFile } from '../language.js';
import { scanComments } from '../shared/comments.js';
import { overlaps, type Range } from '../shared/parsing.js';
import { ownWrappers } from '../shared/reach.js';
import { CSharpFile } from './file.js';
import { fixesFor } from './fix/index.js';
import { LIBRARY } from './library/index.js';
import { lowerFile, outsideMethods, type LoweredBuild } from './lower/module.js';
import { EXTENSIONS, mentionsRegistry, namesHelper, namesRegistry } from './reach.js';
import { configurationsOf } from './syntax/configurations.js';
import { TOKENS } from './syntax/lexical.js';
import { Outline } from './syntax/outline.js';

const ADVICE = {
  close: 'Close it in a `finally`, or hold it in a safe handle with `using`.',
  ignore: 'Test it, or drop it on purpose with `_ =`.',
};

interface Build extends LoweredBuild {
  /** The arms of `#if` that no earlier build had. */
  readonly fresh: readonly Range[];
}

export const csharpFrontend: Frontend = {
  name: 'csharp',
  extensions: EXTENSIONS,
  mayReachRegistry: (text, settings, path) =>
    mentionsRegistry(text) || ownWrappers(settings).some((name) => text.includes(name)) || namesHelper({ path, text }),
  comments: (text) => scanComments(text, TOKENS),
  lower(source, settings, use) {
    const wrappers = ownWrappers(settings);
    const { configurations, omitted } = configurationsOf(source.text);
    const skipped = omitted
      .filter(({ start, end }) => namesRegistry(new Outline(source.text.slice(start, end)), wrappers))
      .map((arm) => outsideMethods({ source, ...arm }, { problem: 'the file has too many `#if` arms' }));
    const files = configurations.map(({ text, fresh }) => ({ file: new CSharpFile(source, text), fresh }));
    try {
      const builds = files.map(({ file, fresh }) => ({ ...lowerFile(file, wrappers), fresh }));
      return use(join(source, builds, skipped));
    } finally {
      for (const { file } of files) file.release();
    }
  },
};

/** A later build adds only the functions that hold, or lie in, an arm that is new in it. */
function join(source: Source, builds: readonly Build[], skipped: readonly FunctionDefinition[]): LoweredFile {
  const added = <T extends { readonly site: Range }>(pick: (build: Build) => readonly T[]) =>
    builds.flatMap((build, index) => pick(build).filter(({ site }) => index === 0 || build.fresh.some(overlaps(site))));
  const entries = [...added((build) => build.entries), ...skipped];
  const namedCalls = added((build) => build.namedCalls.map((site) => ({ site }))).map(({ site }) => site);
  return {
    module: { source, library: LIBRARY, entries, namedCalls, constants: added((build) => build.constants) },
    advice: ADVICE,
    fix: (finding) => builds.map(({ unit }) => fixesFor(finding, unit)).find((found) => found.length > 0) ?? [],
  };
}
