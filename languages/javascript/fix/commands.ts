/** Suggestions for commands, key paths and the results of packages. */
import type { TSESTree } from '@typescript-eslint/utils';
import type { Finding } from '../../../analysis/findings.js';
import type { Edit, Fix } from '../../language.js';
import { suggestion, writeExpandable } from '../../shared/fix/remedies.js';
import { bare, keyName, lastName, memberName, stringIn, type Node } from '../lower/ast.js';
import { lostBackslashesIn } from '../lower/strings.js';
import { insert, replace, type Editor } from './editor.js';

type StringNode = TSESTree.StringLiteral | TSESTree.TemplateLiteral;

const MOST_LINKS = 4;
const GIVES_PATH = /^(?:execPath|getPath|join|resolve|__filename)$/;
/** In source text: a substitution, or anything up to the name of a program. */
const LEADING_PATH = /^(?:[^"]*?\.exe\b|\$\{[^{}]*\}(?= |$))/i;

function isText(node: Node): node is StringNode {
  return node.type === 'TemplateLiteral' || stringIn(node) !== undefined;
}

function childrenOf(node: Node): readonly (Node | null)[] {
  switch (node.type) {
    case 'CallExpression':
    case 'NewExpression':
      return node.arguments;
    case 'ArrayExpression':
      return node.elements;
    case 'ObjectExpression':
      return node.properties;
    case 'Property':
      return [node.value];
    case 'BinaryExpression':
      return [node.left, node.right];
    case 'TemplateLiteral':
      return node.expressions;
    default:
      return [];
  }
}

/** A variable's value, where an edit of it can concern no other code. */
function ownValueOf(editor: Editor, node: Node): Node | undefined {
  const reads = editor.script.bindingOf(node)?.references.filter((reference) => reference.isRead());
  return reads?.length === 1 ? editor.valueOf(node) : undefined;
}

/** The expressions that make up the arguments of the reported call. */
function partsOf(editor: Editor, { site }: Finding, follow = ownValueOf): Node[] {
  const visit = (given: Node | null | undefined, links: number): Node[] => {
    if (!given) return [];
    const node = bare(given);
    const value = node.type === 'Identifier' && links < MOST_LINKS ? follow(editor, node) : undefined;
    return value ? visit(value, links + 1) : [node, ...childrenOf(node).flatMap((child) => visit(child, links))];
  };
  return visit(editor.nodeAt(site), 0);
}

function onlyOne<Item>(items: readonly Item[]): Item | undefined {
  return items.length === 1 ? items[0] : undefined;
}

/** The source text between the quotes. */
function insideOf(editor: Editor, text: StringNode): string {
  return editor.textOf(text).slice(1, -1);
}

function doubleQuoteIn(editor: Editor, text: StringNode): string {
  return editor.textOf(text).startsWith('"') ? '\\"' : '"';
}

function around(text: StringNode, start: number, end: number, quote: string): Edit[] {
  return [start, end].map((offset) => insert(text.range[0] + 1 + offset, quote));
}

/** Adds words to the end of a list of arguments, or of a line that holds one command. */
function append(editor: Editor, finding: Finding, ...words: string[]): Edit[] {
  const parts = partsOf(editor, finding);
  const list = onlyOne(parts.filter((part) => part.type === 'ArrayExpression'));
  const [first, last] = [list?.elements[0], list?.elements.at(-1)];
  if (first && last && /^(?:add|delete)$/i.test(stringIn(first) ?? '')) {
    const quote = editor.textOf(first).charAt(0);
    return [insert(last.range[1], words.map((word) => `, ${quote}${word}${quote}`).join(''))];
  }
  const line = parts.find(isText);
  const isWhole =
    line && line.parent.type !== 'BinaryExpression' && /^reg(?:\.exe)? [^&|<>]*$/i.test(insideOf(editor, line));
  return isWhole ? [insert(line.range[1] - 1, words.map((word) => ` ${word}`).join(''))] : [];
}

export function addForce(editor: Editor, finding: Finding): Fix[] {
  return suggestion('Add `/f`', append(editor, finding, '/f'));
}

export function changeTypeOfPath(editor: Editor, finding: Finding): Fix[] {
  const edits = partsOf(editor, finding).flatMap((part): Edit[] => {
    const isName =
      memberName(part) === 'REG_SZ' || (lastName(part) === 'REG_SZ' && editor.lookUp('REG_EXPAND_SZ', part));
    const at = isName || isText(part) ? editor.textOf(part).lastIndexOf('REG_SZ') : -1;
    return at < 0 ? [] : [insert(part.range[0] + at + 'REG_'.length, 'EXPAND_')];
  });
  const isCommand =
    finding.data.function === 'reg add' && !/\/t\b/i.test(editor.text.slice(finding.site.start, finding.site.end));
  const added = edits.length === 0 && isCommand ? append(editor, finding, '/t', 'REG_EXPAND_SZ') : [];
  return writeExpandable(edits.length === 1 ? edits : added);
}

function dataOf(editor: Editor, finding: Finding): Node | undefined {
  const parts = partsOf(editor, finding);
  const flag = parts.find((part) => stringIn(part)?.toLowerCase() === '/d');
  const siblings = flag?.parent ? childrenOf(flag.parent) : [];
  const field = onlyOne(parts.filter((part) => part.type === 'Property' && keyName(part) === 'value'));
  const given = flag ? siblings[siblings.indexOf(flag) + 1] : field ? childrenOf(field)[0] : undefined;
  const data =
    given ?? (finding.data.function?.startsWith('reg ') ? undefined : editor.nodeAt(finding.evidence.argument));
  return data && (ownValueOf(editor, data) ?? bare(data));
}

function quoteInData(editor: Editor, data: Node): Edit[] {
  if (isText(data)) {
    const path = LEADING_PATH.exec(insideOf(editor, data))?.[0];
    return path === undefined ? [] : around(data, 0, path.length, doubleQuoteIn(editor, data));
  }
  const value = editor.valueOf(data) ?? data;
  const name = lastName(value.type === 'CallExpression' ? value.callee : value);
  const isPath = GIVES_PATH.test(name ?? '') && !editor.textOf(value).includes('].join');
  return isPath ? [replace(data, `\`"\${${editor.textOf(data)}}"\``)] : [];
}

/** In a line for a shell, the quotes stand inside those of the argument. */
function quoteInLine(editor: Editor, line: Node): Edit[] {
  if (line.type !== 'TemplateLiteral') return [];
  const source = insideOf(editor, line);
  const match = onlyOne([...source.matchAll(/(?<=\/d ")(?:[^"]*?\.exe\b|\$\{[^{}]*\}(?=[ "]))/gi)]);
  return match ? around(line, match.index, match.index + match[0].length, '\\\\"') : [];
}

export function quoteProgram(editor: Editor, finding: Finding): Fix[] {
  const data = dataOf(editor, finding);
  const edits = data
    ? quoteInData(editor, data)
    : partsOf(editor, finding).flatMap((part) => quoteInLine(editor, part));
  return suggestion('Put the path in quotes', edits);
}

export function quoteArgument(editor: Editor, finding: Finding): Fix[] {
  const line = partsOf(editor, finding).find(isText);
  const source = line?.type === 'TemplateLiteral' ? insideOf(editor, line) : '';
  const words = [
    ...source.matchAll(/(?<=(?:\/d|\bimport|\bsetx +\w+) +)[^\s"$]*(?:\$\{[^{}"]*\}[^\s"$]*)+(?= +[/&|]|$)/gi),
  ];
  const word = onlyOne(words);
  return line && word
    ? suggestion('Put the argument in quotes', around(line, word.index, word.index + word[0].length, '"'))
    : [];
}

export function doubleBackslashes(editor: Editor, finding: Finding): Fix[] {
  const { escape = '' } = finding.data;
  const pieces = partsOf(editor, finding, (_, node) => editor.valueOf(node))
    .filter(isText)
    .flatMap((text): readonly Node[] => (text.type === 'TemplateLiteral' ? text.quasis : [text]));
  const edits = [...new Set(pieces)].flatMap((piece) => {
    const source = editor.textOf(piece);
    const lost = lostBackslashesIn(source);
    if (lost.length === 0 && !source.includes(escape)) return [];
    const controls = [...source.matchAll(/\\[^]/g)].filter(([each]) => /[bfnrtv]/.test(each)).map(({ index }) => index);
    return [...lost, ...controls].map((offset) => insert(piece.range[0] + offset, '\\'));
  });
  return suggestion('Double the backslashes', edits);
}

export function addLeadingBackslash(editor: Editor, finding: Finding): Fix[] {
  const key = partsOf(editor, finding).find((part) => part.type === 'Property' && keyName(part) === 'key');
  const [text] = key ? childrenOf(key) : [];
  return text && isText(text) ? suggestion('Begin it with a backslash', [insert(text.range[0] + 1, '\\\\')]) : [];
}

export function readOptionally(editor: Editor, { site }: Finding): Fix[] {
  const access = editor.nodeAt(site);
  if (access?.type !== 'MemberExpression' || access.computed) return [];
  const dot = editor.sourceCode.getTokenBefore(access.property);
  return dot ? suggestion('Read it with `?.`', [insert(dot.range[0], '?')]) : [];
}

export function compareInSameForm(editor: Editor, { site, data }: Finding): Fix[] {
  const comparison = editor.nodeAt(site);
  const literal = comparison && onlyOne(childrenOf(comparison).filter((side) => side?.type === 'Literal'));
  const { wanted = '' } = data;
  const isPlain = comparison?.type === 'BinaryExpression' && literal;
  return isPlain ? suggestion(`Compare it with ${wanted}`, [replace(literal, wanted)]) : [];
}
