/** Which members can reach the registry: each is a unit of the call graph, with what it uses and what it shares. */
import type { Source } from '../../analysis/form/program.js';
import { reachOf, type Role, type Sharing, type Unit } from '../../project/call-graph.js';
import { Wrappers } from '../../project/wrappers.js';
import { findFunction, mentionsNativeName } from '../../win32/functions.js';
import { Outline, type MemberOutline } from './syntax/outline.js';
import type { Token } from './syntax/tokens.js';

export const EXTENSIONS = ['cs', 'csx'];

const MANAGED_TEXT =
  /RegistryKey|(?:Open|Create|Delete)SubKey|Registry\s*\.\s*(?:[GS]etValue|Current|Local|Classes|Users)|Win32\.Registry\b/;
const MANAGED_NAME = /^(RegistryKey|(Open|Create|Delete)SubKey|DeleteSubKeyTree)$/;
const MEMBER_OF_REGISTRY = /^([GS]etValue|Current(User|Config)|LocalMachine|ClassesRoot|Users|PerformanceData)$/;

/** Keys and handles, and delegates that may be given one. */
const CARRIES_KEY = /(Registry\w*|Reg)(Key|Handle)$|^(Safe)?HKEY$|^(Safe\w*Handle|nu?int|U?IntPtr|Func|Action)$/;
/** What the null of a missing value can be returned as. */
const CARRIES_NULL = /^([Ss]tring|[Oo]bject|T|T[A-Z][a-z]+|[?[])$/;
const CARRIES_STATUS = /^(byte|u?int|u?long|U?Int32)$|Error|Status|STATUS|HRESULT/;

/** A string counts, since it may be the entry point of an import. */
export function namesFunction({ text, isName }: Token): boolean {
  return (isName || text.startsWith('"')) && findFunction(isName ? text : text.slice(1, -1)) !== undefined;
}

/** @param wrappers The names that the settings give to a project's own functions. */
export function namesRegistry(outline: Outline, wrappers: readonly string[], tokens = outline.tokens): boolean {
  const importsRegistry = outline.staticImports.includes('Registry');
  return tokens.some((token, at) => {
    const { text } = token;
    if (MEMBER_OF_REGISTRY.test(text)) return importsRegistry || tokens[at - 2]?.text === 'Registry';
    return MANAGED_NAME.test(text) || namesFunction(token) || wrappers.includes(text);
  });
}

const isOneStatement = (tokens: readonly Token[]) => tokens.filter(({ text }) => text === ';').length <= 1;

function sharingOf(
  { lead, parameters, tokens }: MemberOutline,
  keyFields: ReadonlySet<string>,
  isSeed: boolean,
): Sharing {
  const signature = [...lead, ...(parameters ?? [])];
  if (signature.some((word) => CARRIES_KEY.test(word) || word === 'extern' || word === 'const')) return 'key';
  if (tokens.some(({ text }) => keyFields.has(text))) return 'key';
  const outputs = signature.filter((_, at) => at < lead.length || /^(ref|out)$/.test(signature[at - 1] ?? ''));
  if (tokens.some(namesFunction)) return 'data';
  // The methods of RegistryKey give no status, and a second helper that does more than pass a null on has its own job.
  const carries = isSeed ? CARRIES_NULL : CARRIES_STATUS;
  const isPassedOn = !isSeed && outputs.some((word) => CARRIES_NULL.test(word)) && isOneStatement(tokens);
  return isPassedOn || outputs.some((word) => carries.test(word)) ? 'data' : 'nothing';
}

/** The type of each variable, field or parameter, as far as `Type name` and `name = new Type` tell. */
export function typesOfNames({ tokens }: Outline): Map<string, string> {
  const types = new Map<string, string>();
  tokens.forEach(({ text, isName }, at) => {
    if (!isName) return;
    const before = tokens[at - (tokens[at - 1]?.text === '?' ? 2 : 1)];
    const type = tokens[at + 2]?.text === 'new' && before?.text === 'var' ? tokens[at + 3] : before;
    if (type?.isName && /^[A-Z]/.test(type.text)) types.set(text, type.text);
  });
  return types;
}

/**
 * Within a file a member goes by its bare name. Other files know it as `Type.Member`, or as `.Member` if it is an
 * extension method, so that a helper called `Open` does not draw in every file that opens something.
 */
function exportedNames({ names, owner, parameters }: MemberOutline): string[] {
  if (!owner) return [];
  return names.flatMap((name) => [`${owner.name}.${name}`, ...(parameters?.[0] === 'this' ? [`.${name}`] : [])]);
}

function usesOf({ tokens, owner }: MemberOutline, outline: Outline, types: ReadonlyMap<string, string>): Set<string> {
  const around = [...(owner ? [owner.name, ...owner.bases] : []), ...outline.staticImports];
  const uses = new Set<string>();
  let chain: string[] = [];
  tokens.forEach(({ text, isName }, at) => {
    if (!isName) return;
    const before = tokens[at - 1]?.text;
    if (before !== '.') chain = [];
    for (const name of before === '.' ? chain : before === 'new' ? [text] : around) uses.add(`${name}.${text}`);
    if (before === '.' && /^[(<]$/.test(tokens[at + 1]?.text ?? '')) uses.add(`.${text}`);
    uses.add(text);
    chain = /^(this|base)$/.test(text) ? around : [...chain.slice(0, 1), types.get(text) ?? text];
  });
  return uses;
}

function unitsOf(outline: Outline, wrappers: readonly string[] = []): (Unit & { readonly member: MemberOutline })[] {
  const holdsKey = ({ lead, parameters }: MemberOutline) => !parameters && lead.some((word) => CARRIES_KEY.test(word));
  const keyFields = new Set(outline.members.filter(holdsKey).flatMap(({ names }) => names));
  const types = typesOfNames(outline);
  return outline.members.map((member) => {
    const isSeed = namesRegistry(outline, wrappers, member.tokens);
    return {
      member,
      names: [...member.names, ...exportedNames(member)],
      uses: isSeed ? [] : usesOf(member, outline, types),
      isSeed,
      shares: sharingOf(member, keyFields, isSeed),
    };
  });
}

/** A quick look at the text, comments and all. */
export function mentionsRegistry(text: string): boolean {
  return MANAGED_TEXT.test(text) || mentionsNativeName(text);
}

const WRAPPERS = new Wrappers({
  extensions: EXTENSIONS,
  mentionsRegistry,
  unitsOf: ({ text }) => unitsOf(new Outline(text)).map((unit) => ({ ...unit, names: exportedNames(unit.member) })),
});

/** The members of a project that their callers must follow. */
export class Helpers {
  readonly owners = new Set<string>();
  readonly members = new Set<string>();

  constructor(readonly distances: ReadonlyMap<string, number>) {
    for (const [owner = '', member = ''] of Array.from(distances.keys(), (name) => name.split('.'))) {
      this.owners.add(owner);
      this.members.add(member);
    }
  }
}

export function namesHelper(source: Source): boolean {
  return WRAPPERS.areNamedIn(source);
}

const helpersByProject = new WeakMap<object, Helpers>();

export function helpersAround(path: string): Helpers {
  const distances = WRAPPERS.around(path);
  const helpers = helpersByProject.get(distances) ?? new Helpers(distances);
  helpersByProject.set(distances, helpers);
  return helpers;
}

export function rolesIn(outline: Outline, outside: Helpers, wrappers: readonly string[]): Map<MemberOutline, Role> {
  const { roles } = reachOf(unitsOf(outline, wrappers), outside.distances);
  return new Map(Array.from(roles, ([{ member }, role]) => [member, role]));
}
