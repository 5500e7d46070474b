/** Reads the comments that switch rules off or set them: ESLint's own, clang-tidy's `NOLINT` and Flake8's `noqa`. */
import type { DirectiveType } from '@eslint/core';
import type { Frontend } from '../language.js';
import { RULE_PREFIX, ruleIdOf, ruleNamed } from './rule-ids.js';

export interface Comment {
  readonly start: number;
  readonly end: number;
  /** The text less its delimiters. */
  readonly value: string;
}

/** A directive as ESLint spells it, such as `eslint-disable-line win-registry/no-leaked-key -- why`. */
export interface CommentDirective {
  readonly label: 'eslint' | `eslint-${DirectiveType}`;
  readonly value: string;
  readonly justification: string;
  readonly comment: Comment;
  /** What ESLint's `--fix` replaces with a space if the directive is unused. */
  readonly range: readonly [number, number];
}

const ESLINT = /^(\s*)(eslint(?:-enable|-disable(?:-line|-next-line)?)?)(?=\s|$)/;
const JUSTIFICATION = /\s-{2,}\s/;
const NOLINT = /\b(NOLINT(?:NEXTLINE|BEGIN|END)?)\(([^()]*)\)/dg;
const NOQA = /\b(noqa):\s*([\w/-]+(?:\s*,\s*[\w/-]+|[ \t]+[\w/]*[\d-][\w-]*)*)/dgi;

const LABELS: Partial<Record<string, CommentDirective['label']>> = {
  NOLINTNEXTLINE: 'eslint-disable-next-line',
  NOLINTBEGIN: 'eslint-disable',
  NOLINTEND: 'eslint-enable',
};

/** A directive's list of rules, and where it and the whole directive lie in the comment's value. */
interface RuleList {
  readonly text: string;
  readonly offset: number;
  readonly directive: readonly [number, number];
}

/**
 * Gives each name a range whose removal keeps the other names and the rest of the comment. Removing the last name of a
 * list would leave a directive that silences everything, so that takes the directive with it.
 */
function namesIn(list: RuleList, comment: Comment, source: string): Pick<CommentDirective, 'value' | 'range'>[] {
  const origin = comment.start + source.slice(comment.start, comment.end).lastIndexOf(comment.value);
  const names = [...list.text.matchAll(/[^\s,]+/g)];
  const startOf = (name: RegExpExecArray) => origin + list.offset + name.index;
  const endOf = (name: RegExpExecArray) => startOf(name) + name[0].length;
  const [from, to] = list.directive;
  const isAllOfComment = comment.value.slice(0, from).trim() === '' && comment.value.slice(to).trim() === '';

  return names.map((name, index) => {
    const value = ruleIdOf(name[0].replace(/^(["'])(.*)\1$/, '$2'));
    const [previous, next] = [names[index - 1], names[index + 1]];
    if (next) return { value, range: [startOf(name), startOf(next)] };
    if (previous) return { value, range: [endOf(previous), endOf(name)] };
    return { value, range: isAllOfComment ? [comment.start, comment.end] : [origin + from, origin + to] };
  });
}

function eslintDirectives(comment: Comment, source: string): CommentDirective[] | undefined {
  const [head, , word] = ESLINT.exec(comment.value) ?? [];
  if (!head) return undefined;
  const label = word as CommentDirective['label'];
  const [text = '', ...reasons] = comment.value.slice(head.length).split(JUSTIFICATION);
  const justification = reasons.join(' -- ').trim();
  const whole = { label, value: text.trim(), justification, comment, range: [comment.start, comment.end] as const };
  const names = text.match(/[^\s,:"']+/g) ?? [];

  // Where every comment is a line comment, prose may well begin with the word.
  if (label === 'eslint') return names.some((name) => ruleNamed(name) ?? name.startsWith(RULE_PREFIX)) ? [whole] : [];
  if (names.every((name) => name.startsWith(RULE_PREFIX))) return [whole];
  // Words with no commas between them are one name to ESLint, which tells the user so.
  if (/[^\s,]\s+[^\s,]/.test(text)) return [whole];
  const list = { text, offset: head.length, directive: [0, comment.value.length] as const };
  return namesIn(list, comment, source).map((name) => ({ ...whole, ...name }));
}

/** Another tool's directive counts only for the rules of ours that it names. */
function borrowedDirectives(comment: Comment, source: string): CommentDirective[] {
  return [...comment.value.matchAll(NOLINT), ...comment.value.matchAll(NOQA)].flatMap((match) => {
    const [directive, word = '', text = ''] = match;
    const offset = match.indices?.[2]?.[0] ?? 0;
    const label = LABELS[word] ?? 'eslint-disable-line';
    return namesIn({ text, offset, directive: [match.index, match.index + directive.length] }, comment, source)
      .filter(({ value }) => ruleNamed(value))
      .map((name) => ({ label, justification: '', comment, ...name }));
  });
}

export function directivesIn(comment: Comment, source: string): CommentDirective[] {
  return eslintDirectives(comment, source) ?? borrowedDirectives(comment, source);
}

export function directivesOf(source: string, frontend: Frontend): CommentDirective[] {
  if (!/eslint|NOLINT|noqa/i.test(source)) return [];
  return frontend.comments(source).flatMap((comment) => directivesIn(comment, source));
}
