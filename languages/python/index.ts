import type { Frontend } from '../language.js';
import { scanComments } from '../shared/comments.js';
import { namesOwnWrapper } from '../shared/reach.js';
import { withTree } from '../tree-sitter/parser.js';
import { Syntax } from '../tree-sitter/syntax.js';
import { fix } from './fix/index.js';
import { mayReachRegistry, STRINGS_AND_COMMENTS } from './gate.js';
import { PythonProgram } from './program.js';

const ADVICE = {
  null: 'None',
  noKey: 'None',
  close: 'Close it in a `finally`.',
  ignore: 'Test it, set an `errcheck` hook, or drop it on purpose with `_ =`.',
};

export const pythonFrontend: Frontend = {
  name: 'python',
  extensions: ['py', 'pyw'],
  mayReachRegistry: (text, settings, path) => mayReachRegistry({ path, text }) || namesOwnWrapper(text, settings),
  comments: (text) => scanComments(text, STRINGS_AND_COMMENTS),
  lower: (source, settings, use) =>
    withTree('python', source.text, (root) => {
      const file = new PythonProgram(new Syntax(root, source), settings).main;
      return use({
        module: file.module,
        advice: ADVICE,
        fix: (finding) => fix(file.outline, finding),
      });
    }),
};
