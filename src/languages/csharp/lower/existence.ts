/**
 * RegistryKey gives null for what is missing, and programs often look before they fetch. The analysis takes each call
 * by itself, so the looking is recognised here. Only a race could then bring a null, and that is not reported.
 */
import { textOf } from '../../../analysis/sites.js';
import { reachingUnits } from '../../shared/reach.js';
import type { Routine } from '../syntax/declarations.js';
import type { Passed } from './arguments.js';
import type { Invocation } from './calls.js';
import { visibleTypes } from './names.js';
import type { Scope } from './scope.js';

/** How far back to look, which keeps a huge function from costing the square of its length. */
const REACH = 8000;
/** Any key may have created a key by its path, but a value's name means something only within its own key. */
const LOOKUPS: Readonly<Record<string, { readonly creates: string; readonly lists: string }>> = {
  OpenSubKey: { creates: 'CreateSubKey', lists: 'GetSubKeyNames' },
  GetValue: { creates: '(?:SetValue|GetValueKind)', lists: 'GetValueNames' },
};
const ASKS = String.raw`(?:Exist|Contains|\bHas|Ensure|IndexOf|\bIs(?!NullOr)[A-Z])\w*\([^;{}]{0,200}?`;

const compact = (text: string) => text.replace(/\s+/g, '');
/** As a pattern, in which `.` and `?.` are alike. */
const escape = (text: string) => text.replace(/[?!]?\.|\W/g, (mark) => (mark.endsWith('.') ? '[?!]?\\.' : `\\${mark}`));

export function isKnownToExist(
  { name: method, receiver, site }: Invocation,
  entry: Passed | undefined,
  scope: Scope,
): boolean {
  const lookup = LOOKUPS[method];
  if (!lookup || !entry?.node || !receiver) return false;

  let { routine } = scope.frame;
  while (routine.parent) routine = routine.parent;
  const own = site.source.text.slice(Math.max(routine.node.start, site.start - REACH), site.start);
  const methods = visibleTypes(scope).map((type) => type.methods);
  const called = [...new Set(own.split(/\W+/))].flatMap((word) => methods.flatMap((named) => named.get(word) ?? []));
  const helpers = called.filter((other) => other !== routine && /^(bool|void)$/.test(other.returns ?? ''));
  const before = compact([...helpers.map(({ node }) => node.text.slice(0, REACH)), own].join(';'));

  // For Registry.GetValue, the key's name comes first.
  const sameCall = compact(site.source.text.slice(site.start, entry.site.end));
  const name = compact(textOf(entry.site));
  const word = String.raw`(?<!\w)${escape(name)}(?!\w)`;
  const isListed = before.includes(lookup.lists) && (!endsInConstant(entry) || new RegExp(word).test(before));
  const creator = method === 'GetValue' ? String.raw`(?<!\w)${escape(`${compact(textOf(receiver.site))}.`)}` : '';
  const setByPath = String.raw`Registry\.SetValue\(@?"HKEY_\w+\\+${escape(name.replace(/^@?"|"$/g, ''))}["\\]`;
  // If the earlier call's result was used untested, that one is reported.
  const looked = String.raw`${escape(sameCall)}(?:,[^()]*)?\)(?!\?\?)`;
  return (
    isListed ||
    isListedByCallers(routine, name, lookup.lists, scope) ||
    new RegExp(
      String.raw`${looked}|${setByPath}|${creator}${lookup.creates}\((?:[^;()]*,)?${word}|${ASKS}${word}`,
    ).test(before)
  );
}

/** A helper that is given a name, in a file that calls it with names from a listing. */
function isListedByCallers(routine: Routine, name: string, lists: string, { unit }: Scope): boolean {
  if (!routine.parameters.some((parameter) => parameter.name === name) || !unit.source.text.includes(lists))
    return false;
  const named = unit.declarations.routines.map((each) => ({ each, names: [each.name], text: each.node.text }));
  const callers = reachingUnits(named, ({ each }) => each === routine);
  return [...callers].some(({ each, text }) => each !== routine && text.includes(lists));
}

/** A name that was listed is in a variable, perhaps after a path. */
function endsInConstant({ site }: Passed): boolean {
  return /(?<!\})"$|^null$|^(\w+\.)*[A-Z]\w*$/.test(textOf(site));
}
