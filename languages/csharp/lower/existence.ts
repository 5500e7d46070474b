/** How C# code looks for an entry before RegistryKey fetches it. */
import { textOf } from '../../../analysis/form/sites.js';
import { codeBefore, isLookedUpIn, patternFor, REACH } from '../../shared/existence.js';
import { reachingUnits } from '../../shared/reach.js';
import type { Routine } from '../declarations.js';
import type { Passed } from './arguments.js';
import type { Invocation } from './calls.js';
import type { CSharpScope } from './scope.js';

/** Any key may have created a key by its path, but a value's name means something only within its own key. */
const LOOKUPS: Readonly<Record<string, { readonly creates: string; readonly lists: string }>> = {
  OpenSubKey: { creates: 'CreateSubKey', lists: 'GetSubKeyNames' },
  GetValue: { creates: '(?:SetValue|GetValueKind)', lists: 'GetValueNames' },
};
const ASKS = String.raw`(?:Exist|Contains|\bHas|Ensure|IndexOf|\bIs(?!NullOr)[A-Z])\w*\([^;{}]{0,200}?`;

const compact = (text: string) => text.replace(/\s+/g, '');

export function isKnownToExist(
  { name: method, receiver, site }: Invocation,
  entry: Passed | undefined,
  scope: CSharpScope,
): boolean {
  const lookup = LOOKUPS[method];
  if (!lookup || !entry?.node || !receiver) return false;

  let { routine } = scope.method;
  while (routine.parent) routine = routine.parent;
  const own = codeBefore(site, routine.node.start);
  const methods = [...scope.unit.declarations.types.values()].map((type) => type.methods);
  const called = [...new Set(own.split(/\W+/))].flatMap((word) => methods.flatMap((named) => named.get(word) ?? []));
  const helpers = called.filter((other) => other !== routine && /^(bool|void)$/.test(other.returns ?? ''));
  const before = compact([...helpers.map(({ node }) => node.text.slice(0, REACH)), own].join(';'));

  // For Registry.GetValue, the key's name comes first.
  const sameCall = compact(site.source.text.slice(site.start, entry.site.end));
  const name = compact(textOf(entry.site));
  const creator = method === 'GetValue' ? String.raw`(?<!\w)${patternFor(`${compact(textOf(receiver.site))}.`)}` : '';
  const lookups = (word: string): string[] => [
    // If the earlier call's result was used untested, that one is reported.
    String.raw`${patternFor(sameCall)}(?:,[^()]*)?\)(?!\?\?)`,
    String.raw`Registry\.SetValue\(@?"HKEY_\w+\\+${patternFor(name.replace(/^@?"|"$/g, ''))}["\\]`,
    String.raw`${creator}${lookup.creates}\((?:[^;()]*,)?${word}`,
    ASKS + word,
  ];
  const fetch = { name, isFixed: endsInConstant(entry), listing: new RegExp(lookup.lists), lookups };
  return isLookedUpIn(before, fetch) || isListedByCallers(routine, name, lookup.lists, scope);
}

/** A helper that is given a name, in a file that calls it with names from a listing. */
function isListedByCallers(routine: Routine, name: string, lists: string, { unit }: CSharpScope): boolean {
  if (!routine.parameters.some((parameter) => parameter.name === name) || !unit.file.source.text.includes(lists))
    return false;
  const named = unit.declarations.routines.map((each) => ({ each, names: [each.name], text: each.node.text }));
  const callers = reachingUnits(named, ({ each }) => each === routine);
  return [...callers].some(({ each, text }) => each !== routine && text.includes(lists));
}

/** A name that was listed is in a variable, perhaps after a path. */
function endsInConstant({ site }: Passed): boolean {
  return /(?<!\})"$|^null$|^(\w+\.)*[A-Z]\w*$/.test(textOf(site));
}
