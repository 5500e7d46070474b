/** Suggestions that change an access mask. Masks are written alike in every language, but for the operator. */
import type { Site } from '../../../analysis/form/program.js';
import { textOf } from '../../../analysis/form/sites.js';
import type { Fix } from '../../language.js';
import { replace } from './layout.js';
import { suggestion } from './remedies.js';

/** A name or number, with what qualifies it, as in `winreg.KEY_READ`. */
const OPERAND = /^((?:\w+(?:\.|::))*)(\w+)$/;
const VIEW = /^KEY_WOW64_/;
const RIGHT = /^(KEY|GENERIC|STANDARD_RIGHTS)_|^(DELETE|READ_CONTROL|WRITE_DAC|WRITE_OWNER)$/;

interface Operand {
  readonly text: string;
  readonly qualifier: string;
  readonly name: string;
}

/** The names that a mask joins, unless it is any other kind of expression. */
function operandsOf(mask: Site): Operand[] | undefined {
  const parts = textOf(mask).split(/\s*[|+]\s*|\s+or\s+/i);
  const operands = parts.flatMap((text) => {
    const [, qualifier = '', name] = OPERAND.exec(text) ?? [];
    return name === undefined ? [] : { text, qualifier, name };
  });
  return operands.length === parts.length ? operands : undefined;
}

function isEnclosed(text: string): boolean {
  const withoutInner = text.slice(1).replace(/\([^()]*\)/g, '');
  return text.startsWith('(') && /^[^()]*\)$/.test(withoutInner);
}

/** Adds a right, qualified as the mask's other rights are. `operator` is the language's bitwise or. */
export function addRight(mask: Site, right: string, operator = '|'): Fix[] {
  const operands = operandsOf(mask);
  const qualifier = operands?.find(({ name }) => RIGHT.test(name))?.qualifier ?? '';
  const old = operands || isEnclosed(textOf(mask)) ? textOf(mask) : `(${textOf(mask)})`;
  const text = old === '0' ? right : `${old} ${operator} ${qualifier}${right}`;
  return suggestion(`Open the key with ${right} as well`, [replace(mask, text)]);
}

/** Puts KEY_READ in place of the rights that a mask names, and keeps its view and whatever else it holds. */
export function keepReadRights(mask: Site, operator = '|'): Fix[] {
  const operands = operandsOf(mask) ?? [];
  const rights = operands.filter(({ name }) => RIGHT.test(name) && !VIEW.test(name));
  if (!rights[0]) return [];
  const kept = operands.filter((operand) => !rights.includes(operand)).map(({ text }) => text);
  const text = [`${rights[0].qualifier}KEY_READ`, ...kept].join(` ${operator} `);
  return suggestion('Open the key with KEY_READ', [replace(mask, text)]);
}
