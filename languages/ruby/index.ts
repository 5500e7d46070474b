import type { Frontend } from '../language.js';
import { scanComments } from '../shared/comments.js';
import { namesOwnWrapper, ownWrappers } from '../shared/reach.js';
import { fixStaleSize, type ResetSyntax } from '../shared/scripting/fix.js';
import { withTree } from '../tree-sitter/parser.js';
import { Syntax } from '../tree-sitter/syntax.js';
import { mayReachRegistry } from './imports.js';
import { RubyProgram } from './lower/program.js';
import { Outline } from './outline.js';

const STRINGS_AND_COMMENTS = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|^=begin\b([^]*?)^=end|#(.*)/gm;

const ADVICE = {
  null: 'nil',
  noKey: '0',
  close: 'Close it in an `ensure`.',
  ignore: 'Test it, or drop it on purpose with `_ =`.',
};

const RESET: ResetSyntax = {
  bodies: new Set(['program', 'body_statement', 'block_body', 'begin', 'then', 'else', 'do', 'ensure']),
  leadsTo: (parent, child) =>
    /^(assignment|parenthesized_statements|unary|argument_list|call|return)$/.test(parent.type) ||
    (parent.type === 'binary' && parent.firstNamedChild?.id === child.id) ||
    (/^(if|unless)(_modifier)?$/.test(parent.type) && parent.childForFieldName('condition')?.id === child.id),
  reset(cell, capacity, text) {
    if (!/^@?\w+$/.test(cell)) return undefined;
    const made = new RegExp(`(?<![\\w@])${cell} *= *(?:(\\[.*\\]\\.pack\\b)|(?:FFI::)?MemoryPointer\\b)`).exec(text);
    if (!made) return undefined;
    return {
      cell,
      statement: made[1] ? `${cell}.replace([${capacity}].pack('V'))` : `${cell}.write_uint32(${capacity})`,
    };
  },
};

export const rubyFrontend: Frontend = {
  name: 'ruby',
  extensions: ['rb', 'rake'],
  mayReachRegistry: (text, settings, path) => mayReachRegistry({ path, text }) || namesOwnWrapper(text, settings),
  comments: (text) => scanComments(text, STRINGS_AND_COMMENTS),
  lower: (source, settings, use) =>
    withTree('ruby', source.text, (root) => {
      const program = new RubyProgram(new Outline(new Syntax(root, source), ownWrappers(settings)));
      return use({
        module: program.module,
        advice: ADVICE,
        fix: (finding) => fixStaleSize(root, source.text, finding, RESET),
      });
    }),
};
