/** The command's parser for scripts. ESLint reads their comments by itself, so directives are reworded as it knows them. */
import type { AST, Linter } from 'eslint';
import { parseScript } from '../../languages/javascript/syntax/parse.js';
import { directivesIn } from '../../languages/plugin/directives.js';
import { ruleIdOf } from '../../languages/plugin/rule-ids.js';

type Comment = AST.Program['comments'][number];

interface Translation {
  /** What a fix may remove, which can be less than the comment. */
  readonly removable?: readonly [number, number];
}

/** One comment for each directive that the comment holds, all in its place. */
function translateDirectives(comment: Comment, text: string): (Comment & Translation)[] {
  const [start = 0, end = 0] = comment.range ?? [];
  const directives = directivesIn({ start, end, value: comment.value }, text);
  if (directives.length === 0) return [comment];
  // Some of ESLint's own directives count only in a block comment.
  const type = comment.value.trimStart().startsWith('eslint') ? comment.type : 'Block';
  return directives.map(({ label, value, justification, range }) => {
    const list = label === 'eslint' ? value.replace(/(?<![\w/-])[\w-]+(?=["']?\s*:)/g, ruleIdOf) : value;
    const reworded = `${label} ${list}${justification && ` -- ${justification}`}`;
    return { ...comment, type, value: reworded, removable: range };
  });
}

export const scriptParser = {
  meta: { name: 'win-registry-lint' },
  parseForESLint(text: string, options: Linter.ParserOptions): Linter.ESLintParseResult {
    const parsed = parseScript(text, options);
    parsed.ast.comments = parsed.ast.comments.flatMap((comment) => translateDirectives(comment, text));
    return parsed;
  },
};

/** ESLint would remove the whole comment of an unused directive, though other rules may be named in it. */
export function withNarrowFix(
  unused: Linter.LintMessage,
  comments: readonly (Comment & Translation)[],
): Linter.LintMessage {
  const { fix, message } = unused;
  const rule = /'([^']+)'/.exec(message)?.[1] ?? '';
  const { removable } =
    comments.find(({ range, value }) => range?.join() === fix?.range.join() && value.includes(rule)) ?? {};
  return fix && removable ? { ...unused, fix: { ...fix, range: [...removable] } } : unused;
}
