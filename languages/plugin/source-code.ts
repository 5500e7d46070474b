/** A file in another language as ESLint sees it: its text and its directives. The rules do the parsing. */
import type { DirectiveType, FileProblem, RulesConfig, SourceLocation, SourceRange } from '@eslint/core';
import { CallMethodStep, ConfigCommentParser, Directive, TextSourceCodeBase } from '@eslint/plugin-kit';
import type { ForeignSourceCode, Frontend } from '../language.js';
import { directivesOf } from './directives.js';
import { withRuleIds } from './rule-ids.js';

export interface TextNode {
  readonly type: string;
  readonly range: SourceRange;
  readonly loc: SourceLocation;
}

interface DirectiveComment extends TextNode {
  readonly label: string;
  readonly value: string;
  readonly justification: string;
}

interface InlineConfig {
  readonly config: { readonly rules: RulesConfig };
  readonly loc: SourceLocation;
}

const LINE_END = /\r\n?|\n/;
const commentParser = new ConfigCommentParser();

export function programOf(text: string): TextNode {
  const lines = text.split(LINE_END);
  const end = { line: lines.length, column: lines.at(-1)?.length ?? 0 };
  return { type: 'Program', range: [0, text.length], loc: { start: { line: 1, column: 0 }, end } };
}

export class TextSourceCode
  extends TextSourceCodeBase<{
    LangOptions: Record<string, unknown>;
    RootNode: TextNode;
    SyntaxElementWithLoc: TextNode;
    ConfigNode: TextNode;
  }>
  implements ForeignSourceCode
{
  #comments?: DirectiveComment[];

  constructor(
    text: string,
    ast: TextNode,
    readonly frontend: Frontend,
    /** The file's encoding would not survive being written back as UTF-8. */
    private readonly isMisread: boolean,
  ) {
    super({ text, ast, lineEndingPattern: LINE_END });
  }

  wantsFixes(): boolean {
    return !this.isMisread;
  }

  override getParent(): undefined {
    return undefined;
  }

  /** A config without `files` brings rules for JavaScript here too. They listen for nodes, so none is visited. */
  override traverse(): CallMethodStep[] {
    return [new CallMethodStep({ target: 'onForeignFile', args: [this.ast] })];
  }

  /** `no-irregular-whitespace`, which `js.configs.recommended` turns on, asks for these before it listens. */
  getAllComments(): [] {
    return [];
  }

  getInlineConfigNodes(): DirectiveComment[] {
    return (this.#comments ??= directivesOf(this.text, this.frontend).map(({ comment, range, ...directive }) => {
      const loc = { start: this.getLocFromIndex(comment.start), end: this.getLocFromIndex(comment.end) };
      return { type: 'Comment', range: [...range], loc, ...directive };
    }));
  }

  getDisableDirectives(): { directives: Directive[]; problems: FileProblem[] } {
    const directives: Directive[] = [];
    const problems: FileProblem[] = [];
    for (const node of this.getInlineConfigNodes()) {
      const { label, value, justification, loc } = node;
      if (label === 'eslint-disable-line' && loc.start.line !== loc.end.line) {
        problems.push({ ruleId: null, message: `${label} comment should not span multiple lines.`, loc });
      } else if (label !== 'eslint') {
        const type = label.slice('eslint-'.length) as DirectiveType;
        directives.push(new Directive({ type, node, value, justification }));
      }
    }
    return { directives, problems };
  }

  applyInlineConfig(): { configs: InlineConfig[]; problems: FileProblem[] } {
    const configs: InlineConfig[] = [];
    const problems: FileProblem[] = [];
    for (const { label, value, loc } of this.getInlineConfigNodes()) {
      if (label !== 'eslint') continue;
      const parsed = commentParser.parseJSONLikeConfig(value);
      if (parsed.ok) configs.push({ config: { rules: withRuleIds(parsed.config) }, loc });
      else problems.push({ ruleId: null, message: parsed.error.message, loc });
    }
    return { configs, problems };
  }
}
