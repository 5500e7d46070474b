/** How Perl code looks for a key before Win32::TieRegistry fetches it. */
import type { Model } from '../../../analysis/machine.js';
import type { Expression } from '../../../analysis/form/program.js';
import { textOf } from '../../../analysis/form/sites.js';
import { isNullPointer, UNDEFINED } from '../../../analysis/state/values.js';
import { builtin } from '../../shared/build.js';
import { codeBefore, isLookedUpIn } from '../../shared/existence.js';
import type { Scope } from './scope.js';
import type { Term } from '../syntax/tree.js';

const LISTS = /\b(SubKeyNames|MemberNames|keys|each)\b/;

const mustBeFound: Model = (machine, [key = UNDEFINED]) =>
  isNullPointer(key) && machine.openerOf(key) ? machine.exit() : key;

function isKnownToExist(path: Term, scope: Scope): boolean {
  const site = scope.site(path);
  return isLookedUpIn(codeBefore(site, scope.frame.definition.site.start), {
    name: textOf(site).replace(/^["']|[/\\]*["']$/g, ''),
    isFixed: path.kind === 'literal',
    listing: LISTS,
    lookups: (name) => [String.raw`(?:\{|\b(?:Open|CreateKey)\s*\()\s*["']?${name}[/\\]*["']?\s*[,})]`],
  });
}

/** Drops the path on which `opened` gives undef, if the key is known to exist. */
export function foundIfKnown(opened: Expression, path: Term, scope: Scope): Expression {
  return isKnownToExist(path, scope) ? builtin(mustBeFound, scope.site(path), opened) : opened;
}
