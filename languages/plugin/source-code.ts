/** A file in another language as ESLint sees it: its text and its directives. The rules do the parsing. */
import type { DirectiveType, FileProblem, RulesConfig, SourceLocation, SourceRange } from '@eslint/core';
import { CallMethodStep, ConfigCommentParser, Directive, TextSourceCodeBase } from '@eslint/plugin-kit';
import type { ForeignSourceCode, Frontend } from '../language.js';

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

const DIRECTIVE = /^eslint(?:-enable|-disable(?:-line|-next-line)?)?$/;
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
    readonly readOnly: boolean,
  ) {
    super({ text, ast, lineEndingPattern: LINE_END });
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
    if (!this.text.includes('eslint')) return [];
    return (this.#comments ??= this.frontend.comments(this.text).flatMap(({ start, end, value }) => {
      const directive = commentParser.parseDirective(value);
      if (!directive || !DIRECTIVE.test(directive.label)) return [];
      // Where every comment is a line comment, prose may well begin with the word.
      if (directive.label === 'eslint' && !/^["']?[\w@/-]+["']?\s*:/.test(directive.value)) return [];
      const loc = { start: this.getLocFromIndex(start), end: this.getLocFromIndex(end) };
      const { label, justification } = directive;
      return [{ type: 'Comment', range: [start, end], loc, label, value: directive.value, justification }];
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
      if (parsed.ok) configs.push({ config: { rules: parsed.config }, loc });
      else problems.push({ ruleId: null, message: parsed.error.message, loc });
    }
    return { configs, problems };
  }
}
