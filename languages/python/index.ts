import type { Frontend } from '../language.js';
import { scanComments } from '../shared/comments.js';
import { keepReadRights } from '../shared/fix/masks.js';
import { namesRegistry } from '../shared/reach.js';
import { fixStaleSize, type ResetSyntax } from '../shared/scripting/fix.js';
import { withTree } from '../tree-sitter/parser.js';
import { Syntax } from '../tree-sitter/syntax.js';
import { LOADS } from './library/ctypes.js';
import { PythonFile } from './lower/file.js';
import { WINREG_NAME_PATTERN } from './library/winreg.js';

const STRINGS_AND_COMMENTS = /"""[^]*?"""|'''[^]*?'''|"(?:\\[^]|[^"\\\n])*"|'(?:\\[^]|[^'\\\n])*'|#(.*)/g;

const ADVICE = {
  null: 'None',
  noKey: 'None',
  close: 'Close it in a `finally`.',
  ignore: 'Test it, set an `errcheck` hook, or drop it on purpose with `_ =`.',
};

const RESET: ResetSyntax = {
  bodies: new Set(['block', 'module']),
  leadsTo: (parent, child) =>
    /^(expression_statement|return_statement|assignment|named_expression|parenthesized_expression|not_operator|argument_list|call)$/.test(
      parent.type,
    ) ||
    (/^(if_statement|comparison_operator|boolean_operator)$/.test(parent.type) &&
      parent.firstNamedChild?.id === child.id),
  reset(argument, capacity) {
    const cell = /^(?:\w+\.)?(?:byref|pointer)\(\s*([\w.]+)\s*\)$/.exec(argument)?.[1];
    return cell === undefined ? undefined : { cell, statement: `${cell}.value = ${capacity}` };
  },
};

export const pythonFrontend: Frontend = {
  name: 'python',
  extensions: ['py', 'pyw'],
  mayReachRegistry: (text, settings) => namesRegistry(text, /winreg/, settings),
  comments: (text) => scanComments(text, STRINGS_AND_COMMENTS),
  lower: (source, settings, use) =>
    withTree('python', source.text, (root) => {
      const file = new PythonFile(
        new Syntax(root, source),
        (text) => namesRegistry(text, WINREG_NAME_PATTERN, settings) || LOADS.test(text),
      );
      return use({
        module: file.module,
        advice: ADVICE,
        fix: (finding) =>
          finding.fault === 'excessRights' && finding.evidence.argument?.source === source
            ? keepReadRights(finding.evidence.argument)
            : fixStaleSize(root, source.text, finding, RESET),
      });
    }),
};
