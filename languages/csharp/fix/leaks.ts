/** Suggestions for a key that is not closed. */
import type { Finding } from '../../../analysis/findings.js';
import { textOf } from '../../../analysis/form/sites.js';
import type { Fix } from '../../language.js';
import { insertAfter, insertAt, insertBefore, replace } from '../../shared/fix/layout.js';
import { closeKey, suggestion } from '../../shared/fix/remedies.js';
import { overlaps } from '../../shared/parsing.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { initializerOf, nameOf } from '../declarations.js';
import type { CSharpFile } from '../file.js';
import { anchorOf, callAt, laterMentions, nodeAt, statementAround, type WrittenCall } from './tree.js';

const JUMP = /^(return|throw|continue|break|goto)_statement$/;
const KEY_NAMES = ['key', 'subKey', 'openedKey'];

/** `using` makes a variable read-only, and ends the key's life with the block. */
function outlivesBlock({ parent }: Syntax): boolean {
  const isReference = parent?.type === 'argument' && parent.child('ref', 'out') !== undefined;
  return isReference || /^(assignment_expression|return_statement|variable_declarator)$/.test(parent?.type ?? '');
}

function declareWithUsing({ node }: WrittenCall, statement: Syntax): Fix[] {
  const [, declarator, ...others] = statement.child('variable_declaration')?.children ?? [];
  if (statement.type !== 'local_declaration_statement' || statement.child('using') || others.length > 0) return [];
  if (!declarator || initializerOf(declarator)?.end !== node.end) return [];
  const leaves = laterMentions(nameOf(declarator), statement).some(outlivesBlock);
  return leaves ? [] : suggestion('Declare it with `using`', [insertAt(statement.start, 'using ')]);
}

/** Takes the first open of a chain out of its statement, unless that would open it where it was not opened before. */
function giveName(file: CSharpFile, { node }: WrittenCall, statement: Syntax): Fix[] {
  const lead = file.tokensIn({ start: statement.start, end: node.start });
  const isConditional = lead.some(({ text }) => /^(\?|\?\?|&&|\||while|for|do)$/.test(text));
  let member = statement;
  while (member.parent && !member.type.endsWith('_declaration')) member = member.parent;
  const taken = file.tokensIn(member);
  const name = KEY_NAMES.find((each) => taken.every(({ text }) => text !== each));
  if (isConditional || !name || !/^(member|conditional)_access_expression$/.test(node.parent?.type ?? '')) return [];
  const [declaration] = insertBefore(file.source.text, anchorOf(statement), `using var ${name} = ${node.text};`);
  const between = file.source.text.slice(statement.start, node.start);
  const text = `${declaration?.text}${between}${name}`;
  return suggestion('Keep it in a variable declared with `using`', [
    replace({ start: statement.start, end: node.end }, text),
  ]);
}

/** Closes a handle before the jump that loses it, or else after the last statement that uses it. */
function closeHandle(file: CSharpFile, finding: Finding, open: WrittenCall, statement: Syntax): Fix[] {
  const { argument } = finding.evidence;
  const name = argument?.source === file.source ? textOf(argument) : '';
  if (!/^\w+$/.test(name) || !file.outline.tokens.some(({ text }) => text === 'RegCloseKey')) return [];
  const close = `${file.source.text.slice(open.node.start, open.name.start)}RegCloseKey(${name});`;
  const usesKey = (node: Syntax) => file.tokensIn(node).some(({ text }) => text === name);
  const exit = nodeAt(file, finding.path().at(-1)?.site);
  if (exit && JUMP.test(exit.type))
    return closeKey(name, usesKey(exit) ? [] : insertBefore(file.source.text, anchorOf(exit), close));

  const branch = statement.type === 'if_statement' ? statement.field('consequence') : undefined;
  const isUsedAfter = laterMentions(name, statement).length > 0;
  const block = isUsedAfter ? statement.parent : branch;
  const last = block?.type === 'block' ? block.children.findLast(usesKey) : undefined;
  const isPlain = last && !overlaps(last)(open.node) && !JUMP.test(last.type);
  const closesAlready = last && file.tokensIn(last).some(({ text }) => text === 'RegCloseKey');
  return closeKey(name, isPlain && !closesAlready ? insertAfter(file.source.text, last, close) : []);
}

export function closeLeakedKey(file: CSharpFile, finding: Finding): Fix[] {
  const open = callAt(file, finding.site);
  const statement = statementAround(open?.node);
  if (!open || !statement) return [];
  if (finding.evidence.argument) return closeHandle(file, finding, open, statement);
  const mayDeclare = /^(block|global_statement)$/.test(statement.parent?.type ?? '');
  if (!mayDeclare || !/SubKey$|^OpenRemoteBaseKey$/.test(finding.data.function ?? '')) return [];
  return [...declareWithUsing(open, statement), ...giveName(file, open, statement)];
}
