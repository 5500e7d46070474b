/** JavaScript and TypeScript. */
import type { TSESLint } from '@typescript-eslint/utils';
import { LIMITS } from '../../analysis/limits.js';
import type { FunctionDefinition } from '../../analysis/program.js';
import type { Settings } from '../../analysis/settings.js';
import type { Advice, LoweredFile } from '../language.js';
import { synthetic } from '../shared/build.js';
import { createLibrary } from './library/index.js';
import { Editor } from './mends/editor.js';
import { mend } from './mends/index.js';
import { textMayReachRegistry } from './modules/gate.js';
import { Project } from './modules/project.js';
import { isFunction } from './syntax/ast.js';
import { constantsOf } from './syntax/constants.js';
import type { Script } from './syntax/script.js';

export { mayReachRegistry } from './modules/gate.js';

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
    },
    advice: ADVICE,
    mend: (finding) => mend(new Editor(script, context.sourceCode), finding),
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
