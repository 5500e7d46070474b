/**
 * Win32::TieRegistry gives undef for a key that is missing, and programs often look before they fetch. Only a race
 * could then bring an undef, and that is not reported.
 */
import type { Model } from '../../analysis/machine.js';
import type { Expression } from '../../analysis/program.js';
import { textOf } from '../../analysis/sites.js';
import { isNullPointer, UNDEFINED } from '../../analysis/values.js';
import { builtin } from '../shared/build.js';
import type { Scope } from './scope.js';
import type { Term } from './syntax/tree.js';

/** How far back to look, which keeps a long script from costing the square of its length. */
const REACH = 8000;
const LISTS = /\b(SubKeyNames|MemberNames|keys|each)\b/;

const mustBeFound: Model = (machine, [key = UNDEFINED]) =>
  isNullPointer(key) && machine.openerOf(key) ? machine.exit() : key;

/** Whether the sub has listed some key's names, or has already fetched, tested or stored this very path. */
function isKnownToExist(path: Term, scope: Scope): boolean {
  const { source, start } = scope.frame.definition.site;
  const before = source.text.slice(Math.max(start, path.start - REACH), path.start);
  if (path.kind !== 'literal' && LISTS.test(before)) return true;
  const spelling = textOf(scope.site(path)).replace(/^["']|[/\\]*["']$/g, '');
  const earlier = before.matchAll(/(?:\{|\b(?:Open|CreateKey)\s*\()\s*["']?([^\n,(){}]*?)[/\\]*["']?\s*[,})]/g);
  return [...earlier].some(([, other]) => other === spelling);
}

/** Drops the path on which `opened` gives undef, if the key is known to exist. */
export function foundIfKnown(opened: Expression, path: Term, scope: Scope): Expression {
  return isKnownToExist(path, scope) ? builtin(mustBeFound, scope.site(path), opened) : opened;
}
