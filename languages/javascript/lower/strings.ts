/** String literals, templates and regular expressions. */
import type { TSESTree } from '@typescript-eslint/utils';
import type { Expression } from '../../../analysis/form/program.js';
import { LOST_BACKSLASH } from '../../../analysis/state/values.js';
import { binary, literal, stringLiteral } from '../../shared/build.js';
import { lastName } from './ast.js';
import { lowerExpression } from './expressions.js';
import type { ScriptFrame } from './frame.js';
import { callOf } from './callbacks.js';

/** The backslash of an escape in the group stands for nothing, and the character after it for itself. */
const ESCAPE = /\\(?:u\{\w+\}|u\w{4}|x\w\w|[0-3][0-7]{0,2}|[4-7][0-7]?|\r?\n|[\\'"`/bfnrtv]|([^]))/g;

/** The places in a literal's source at which a backslash is swallowed. */
export function lostBackslashesIn(raw: string): number[] {
  return [...raw.matchAll(ESCAPE)].filter(isLost).map(({ index }) => index);
}

function isLost([, character]: RegExpExecArray): boolean {
  return character !== undefined;
}

export function lowerString(value: string, raw: string): Expression {
  let written = '';
  let [taken, shortened] = [0, 0];
  for (const match of raw.replaceAll('\r\n', '\n').matchAll(ESCAPE)) {
    if (isLost(match)) written += value.slice(taken, (taken = match.index - shortened)) + LOST_BACKSLASH;
    shortened += match[0].length - (match[0].endsWith('\n') ? 0 : 1);
  }
  return written === '' ? literal(value) : stringLiteral(written + value.slice(taken));
}

function lowerQuasi({ value }: TSESTree.TemplateElement, form: 'cooked' | 'raw'): Expression {
  return form === 'raw' ? literal(value.raw) : lowerString(value.cooked ?? '', value.raw);
}

export function lowerTemplate(
  frame: ScriptFrame,
  node: TSESTree.TemplateLiteral,
  form: 'cooked' | 'raw' = 'cooked',
): Expression {
  const [first, ...rest] = node.quasis;
  let text = first ? lowerQuasi(first, form) : literal('');
  for (const [index, part] of node.expressions.entries()) {
    frame.enter();
    text = binary('concat', text, lowerExpression(frame, part));
    const after = rest[index];
    if (after?.value[form]) text = binary('concat', text, lowerQuasi(after, form));
  }
  node.expressions.forEach(() => frame.leave(text));
  return text;
}

/** A tag is a function that is called with the list of the strings, and then the values between them. */
export function lowerTaggedTemplate(frame: ScriptFrame, node: TSESTree.TaggedTemplateExpression): Expression {
  const { tag, quasi } = node;
  if (lastName(tag) === 'raw') return lowerTemplate(frame, quasi, 'raw');
  const strings: Expression = {
    kind: 'list',
    items: quasi.quasis.map(({ value }) => literal(value.cooked ?? value.raw)),
  };
  const values = quasi.expressions.map((part) => lowerExpression(frame, part));
  return callOf(lowerExpression(frame, tag), frame.site(node), strings, ...values);
}

export function lowerRegExp({ pattern, flags }: TSESTree.RegExpLiteral['regex']): Expression {
  const fields = [
    { name: 'source', value: literal(pattern) },
    { name: 'flags', value: literal(flags) },
  ];
  return { kind: 'record', fields, partial: true };
}
