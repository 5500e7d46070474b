/** Suggestions that change how a key is opened. */
import type { Finding } from '../../../analysis/findings.js';
import { REGISTRY_CONSTANTS } from '../../../win32/constants.js';
import type { Fix } from '../../language.js';
import { insertAt, replace } from '../../shared/fix/layout.js';
import { addRight, keepReadRights } from '../../shared/fix/masks.js';
import { suggestion } from '../../shared/fix/remedies.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import type { Outline } from '../outline.js';
import { nodeAt, spellBeside } from './nodes.js';

/** The mask that each of winreg's opens takes when it is given none. */
const DEFAULT_MASKS = new Map([
  ['OpenKey', 'KEY_READ'],
  ['OpenKeyEx', 'KEY_READ'],
  ['CreateKeyEx', 'KEY_WRITE'],
]);

const lastNameOf = (callee: Syntax | undefined): string => (callee?.field('attribute') ?? callee)?.text ?? '';

/** The right's name where the file has it, and else its number. */
function spellRight(outline: Outline, sibling: Syntax | undefined, right: string): string {
  const name = outline.tokens.has(new RegExp(`^${right}$`)) && sibling?.type === 'identifier' ? right : undefined;
  return name ?? spellBeside(outline, sibling, right) ?? `0x${(REGISTRY_CONSTANTS.get(right) ?? 0).toString(16)}`;
}

function addMask(outline: Outline, open: Syntax | undefined, right: string): Fix[] {
  const callee = open?.field('function');
  const args = open?.field('arguments')?.children ?? [];
  const [usual, last] = [DEFAULT_MASKS.get(lastNameOf(callee)), args.at(-1)];
  if (!usual || !last || args.some(({ type }) => type.includes('splat'))) return [];
  const mask = [usual, right].map((name) => spellRight(outline, callee, name)).join(' | ');
  const lead = last.type === 'keyword_argument' ? 'access=' : args.length === 2 ? '0, ' : '';
  return suggestion(`Open the key with ${right} as well`, [insertAt(last.end, `, ${lead}${mask}`)]);
}

export function addMissingRight(outline: Outline, { evidence: { argument, open, right } }: Finding): Fix[] {
  if (right === undefined) return [];
  const mask = nodeAt(outline, argument);
  const call = nodeAt(outline, open);
  if (!mask || mask === call) return addMask(outline, call, right);
  const named = [mask, ...mask.children].find((each) => lastNameOf(each).startsWith('KEY_'));
  const spelled = spellRight(outline, named ?? call?.field('function'), right);
  // `addRight` qualifies the right as the mask's other rights are.
  return addRight(mask.site, named?.type === 'attribute' ? right : spelled).map((fix) => ({
    ...fix,
    description: `Open the key with ${right} as well`,
  }));
}

export function askOnlyToRead(outline: Outline, { evidence: { argument } }: Finding): Fix[] {
  const mask = nodeAt(outline, argument);
  const named = mask && [mask, ...mask.children].find((each) => lastNameOf(each).startsWith('KEY_'));
  return mask && !spellRight(outline, named, 'KEY_READ').startsWith('0x') ? keepReadRights(mask.site) : [];
}

export function createInstead(outline: Outline, { site }: Finding): Fix[] {
  const callee = nodeAt(outline, site)?.field('function');
  const name = /^OpenKey(Ex)?$/.test(lastNameOf(callee)) && spellBeside(outline, callee, 'CreateKeyEx');
  return callee && name ? suggestion('Create the key with CreateKeyEx', [replace(callee, name)]) : [];
}
