/** What the text of a function shows of a key: its variable, its uses, and where it is known to be open. */
import type { Finding } from '../../../analysis/findings.js';
import { findFunction } from '../../../win32/functions.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { ancestorsOf, bare, contains, JUMP, operatorOf, statementOf, valueStoredIn, type Editor } from './editor.js';
import { receiverOf } from './variables.js';

/** The key is open in `block`, from `start` on. */
export interface KeyLife {
  readonly key: Syntax;
  readonly block: Syntax;
  readonly start: number;
  /** The mentions that pass it to a call, store it or return it, up to the next open into the same variable. */
  readonly uses: readonly Syntax[];
  /** The uses after which it is closed, or someone else's to close. */
  readonly ends: readonly Syntax[];
}

function calleeGiven(mention: Syntax): string | undefined {
  const call = ancestorsOf(mention).find(({ type }) => type === 'argument_list')?.parent;
  return call?.field('function')?.text.replace(/.*[ $]/, '');
}

function isHandedOn(mention: Syntax): boolean {
  const holder = ancestorsOf(mention).find((node) => bare(node) !== mention);
  const isStored =
    /^(assignment_expression|init_declarator)$/.test(holder?.type ?? '') && !contains(holder?.children[0], mention);
  return isStored || holder?.type === 'return_statement';
}

function holdsKey(editor: Editor, variable: Syntax): boolean {
  const isKeyAt = (mention: Syntax): boolean =>
    mention.parent?.children[0] === mention && mention.parent.type === 'argument_list'
      ? findFunction(calleeGiven(mention) ?? '') !== undefined
      : statementOf(mention).text.startsWith('HKEY ') && mention.parent?.type !== 'pointer_expression';
  return editor.mentionsOf(variable.text).some(isKeyAt);
}

/** The variable that the key is put in: by the registry function, or by the helper that called it. */
function keyOf(editor: Editor, open: Syntax, { evidence }: Finding): Syntax | undefined {
  const targetOf = (argument: Syntax): readonly Syntax[] =>
    operatorOf(bare(argument)) === '&' ? bare(argument).children : [];
  const given = editor.nodeAt(evidence.argument, open);
  if (given) return targetOf(given)[0];
  const variables = [receiverOf(open) ?? [], ...(open.field('arguments')?.children ?? []).map(targetOf)].flat();
  const [key, other] = variables.filter((variable) => holdsKey(editor, variable));
  return other ? undefined : key;
}

/** The `if` that tests whether the key was opened. */
function guardOf(editor: Editor, open: Syntax, key: Syntax, firstUse: Syntax | undefined): Syntax | undefined {
  const statement = statementOf(open);
  if (statement.type === 'if_statement') return statement;
  const names = [key, receiverOf(open)].flatMap((node) => node?.text ?? []);
  return statement.parent?.children.find((sibling) => {
    const isBetween = sibling.start > open.start && sibling.start < (firstUse?.start ?? Infinity);
    const condition = sibling.type === 'if_statement' && isBetween ? sibling.field('condition') : undefined;
    return condition && names.some((name) => editor.mentionsOf(name, condition).length > 0);
  });
}

function whereOpen(
  editor: Editor,
  open: Syntax,
  guard: Syntax | undefined,
  uses: readonly Syntax[],
): Pick<KeyLife, 'block' | 'start'> | undefined {
  const [then, otherwise] = [guard?.field('consequence'), guard?.field('alternative')?.children[0]];
  const [condition, block, [first]] = [guard?.field('condition'), statementOf(open).parent, uses];
  // A test that goes on to use the key may fail with the key open, or without it.
  if (first && contains(condition, first)) return undefined;
  if (then && condition && !first) {
    const test = editor.textOf(condition);
    return /==\s*ERROR_SUCCESS|ERROR_SUCCESS\s*==/.test(test) && !/\|\||&&/.test(test)
      ? { block: then, start: then.start }
      : undefined;
  }
  const branch = [then, otherwise].find((each) => first && contains(each, first));
  if (branch) return { block: branch, start: branch.start };
  const leaves = JUMP.test((then?.type === 'compound_statement' ? then.children.at(-1) : then)?.type ?? '');
  if (block && guard && leaves) return { block, start: guard.end };
  // The program takes the key to be open wherever it has used it.
  return block && first && statementOf(first).parent === block ? { block, start: statementOf(first).start } : undefined;
}

export function lifeOfKey(editor: Editor, open: Syntax, finding: Finding): KeyLife | undefined {
  const key = keyOf(editor, open, finding);
  if (!key) return undefined;
  const later = editor.mentionsOf(key.text).filter(({ start }) => start > open.end);
  const next = later.findIndex(
    (each) => operatorOf(each.parent) === '&' || valueStoredIn(each)?.type === 'call_expression',
  );
  const uses = (next < 0 ? later : later.slice(0, next)).filter(
    (each) => calleeGiven(each) !== undefined || isHandedOn(each),
  );
  const ends = uses.filter((use) => isHandedOn(use) || /close|release|attach|reset/i.test(calleeGiven(use) ?? ''));
  const where = whereOpen(editor, open, guardOf(editor, open, key, uses[0]), uses);
  const isUsedOutside = uses.some((use) => !contains(where?.block, use) && !ends.includes(use));
  return where && !isUsedOutside ? { key, ...where, uses, ends } : undefined;
}
