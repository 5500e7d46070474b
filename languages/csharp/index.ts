/** C#: P/Invoke, and Microsoft.Win32.RegistryKey. */
import type { FunctionDefinition, Source } from '../../analysis/form/program.js';
import { wrapperNames, type Settings } from '../../analysis/settings.js';
import { NATIVE_NAME_PATTERN } from '../../win32/functions.js';
import type { Frontend, LoweredFile } from '../language.js';
import { scanComments } from '../shared/comments.js';
import type { Range } from '../shared/parsing.js';
import { withTree } from '../tree-sitter/parser.js';
import { Syntax } from '../tree-sitter/syntax.js';
import { LIBRARY } from './library/index.js';
import { lowerUnit, outsideMethods } from './lower/module.js';
import { fix } from './fix/stale-size.js';
import { configurationsOf, type Configuration } from './syntax/configurations.js';
import { TOKENS } from './syntax/lexical.js';
import { repair } from './syntax/repair.js';

const MANAGED_NAMES =
  /RegistryKey|(?:Open|Create)SubKey|Registry\s*\.\s*(?:GetValue|Current|Local|Classes|Users)|Win32\.Registry\b/;
const SEED = new RegExp(`${NATIVE_NAME_PATTERN.source}|${MANAGED_NAMES.source}`);

const ADVICE = {
  close: 'Close it in a `finally`, or hold it in a safe handle with `using`.',
  ignore: 'Test it, or drop it on purpose with `_ =`.',
};

type Parse = ReturnType<typeof lowerUnit> & { readonly root: Syntax; readonly fresh: readonly Range[] };

export const csharpFrontend: Frontend = {
  name: 'csharp',
  extensions: ['cs', 'csx'],
  mayReachRegistry: (text, settings) => seedFor(settings).test(text),
  comments: (text) => scanComments(text, TOKENS),
  lower(source, settings, use) {
    const seed = seedFor(settings);
    const { configurations, omitted } = configurationsOf(source.text);
    const skipped = omitted
      .filter(({ start, end }) => seed.test(source.text.slice(start, end)))
      .map((arm) => outsideMethods({ source, ...arm }, { problem: 'the file has too many `#if` arms' }));
    return withParses(source, configurations, seed, [], (parses) => use(join(source, parses, skipped)));
  },
};

function seedFor(settings: Settings): RegExp {
  const names = wrapperNames(settings).map((name) => name.replace(/^.*\.|\W/g, ''));
  return names.length === 0 ? SEED : new RegExp([SEED.source, ...names].join('|'));
}

function withParses<T>(
  source: Source,
  [next, ...rest]: readonly Configuration[],
  seed: RegExp,
  done: readonly Parse[],
  use: (parses: readonly Parse[]) => T,
): T {
  if (!next) return use(done);
  return withTree('c_sharp', repair(next.text), (tree) => {
    const root = new Syntax(tree, source);
    return withParses(source, rest, seed, [...done, { ...lowerUnit(root, seed), root, fresh: next.fresh }], use);
  });
}

/** A later parse adds only the functions that hold, or lie in, an arm that is new in it. */
function join(source: Source, parses: readonly Parse[], skipped: readonly FunctionDefinition[]): LoweredFile {
  const added = <T extends { readonly site: Range }>(pick: (parse: Parse) => readonly T[]) =>
    parses.flatMap((parse, index) =>
      pick(parse).filter(
        ({ site }) => index === 0 || parse.fresh.some((arm) => arm.start < site.end && site.start < arm.end),
      ),
    );
  const entries = [...added((parse) => parse.entries), ...skipped];
  return {
    module: { source, library: LIBRARY, entries, constants: added((parse) => parse.constants) },
    advice: ADVICE,
    fix: (finding) => parses.map(({ root, unit }) => fix(finding, root, unit)).find((found) => found.length > 0) ?? [],
  };
}
