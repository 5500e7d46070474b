/** JavaScript and TypeScript. */
import type { TSESLint } from '@typescript-eslint/utils';
import { LIMITS } from '../../analysis/limits.js';
import type { FunctionDefinition } from '../../analysis/form/program.js';
import type { Settings } from '../../analysis/settings.js';
import type { Advice, LoweredFile } from '../language.js';
import { synthetic } from '../shared/build.js';
import { createLibrary } from './library/index.js';
import { Editor } from './fix/editor.js';
import { fix } from './fix/index.js';
import { textMayReachRegistry } from './imports/gate.js';
import { Project } from './imports/project.js';
import { isFunction } from './lower/ast.js';
import { constantsOf } from './lower/constants.js';
import { namedCallsOf } from './lower/named-calls.js';
import type { Script } from './lower/script.js';

export { mayReachRegistry } from './imports/gate.js';

const ADVICE: Advice = {
  close: 'Close it in a `finally`.',
  ignore: 'Test it, or drop it on purpose with `void`.',
};

/** Gives nothing for a file that cannot reach the registry. */
export function lowerJavaScript(
  context: Readonly<TSESLint.RuleContext<string, readonly unknown[]>>,
  settings: Settings,
): LoweredFile | undefined {
  if (!textMayReachRegistry(context.sourceCode.text, context.physicalFilename, settings)) return undefined;
  const project = new Project(context, settings);
  const script = project.main;
  return {
    module: {
      source: script.source,
      library: createLibrary(project),
      entries: entriesOf(script),
      constants: constantsOf(script),
      namedCalls: namedCallsOf(script),
    },
    advice: ADVICE,
    fix: (finding) => fix(new Editor(script, context.sourceCode), finding),
  };
}

function entriesOf(script: Script): FunctionDefinition[] {
  const functions = [...script.reach.nodes].filter(isFunction).sort((a, b) => a.range[0] - b.range[0]);
  const { topLevel } = script;
  return [
    ...(topLevel.isEmpty ? [] : [topLevel.definition]),
    ...functions.map((node) => script.functionOf(node)),
    ...(script.project.isCutShort ? [unreachedImports(script)] : []),
  ];
}

function unreachedImports({ source }: Script): FunctionDefinition {
  const problem = `its registry code lies behind more than ${String(LIMITS.importDepth)} imports`;
  return synthetic('', { source, start: 0, end: 0 }, { problem });
}
