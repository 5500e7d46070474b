/** Which routines can reach the registry: each is a unit of the call graph, with what it uses and what it shares. */
import type { Source } from '../../analysis/form/program.js';
import { reachOf, type Role, type Sharing, type Unit } from '../../project/call-graph.js';
import { Wrappers, type OfferedUnit } from '../../project/wrappers.js';
import { NATIVE_NAME_PATTERN } from '../../win32/functions.js';
import { findNative } from './library/natives.js';
import { REGISTRY_CLASSES } from './lower/types.js';
import { selectBuild } from './syntax/conditionals.js';
import { parseUnit, type ParsedUnit } from './syntax/declarations.js';
import { tokenize, tokensIn, type Token } from './syntax/tokens.js';
import { routinesIn, withNested, type Declarations, type Routine, type TypeName } from './syntax/tree.js';

export const EXTENSIONS = ['pas', 'pp', 'dpr', 'lpr'];

const MENTIONS_REGISTRY = new RegExp(`TReg(?:istry|IniFile)|${NATIVE_NAME_PATTERN.source}`, 'i');
const REGISTRY_METHODS = ['openkey', 'openkeyreadonly', 'deletekey', 'deletevalue', 'getkeyinfo', 'getdatainfo'];
const STATUS_TYPES = /^(longint|long|lstatus|hresult)$/;
const USES_OPEN_KEY = /^(free|freeandnil|(read|write)[a-z]+)$/;

/** A quick look at the text, comments and all. */
export const mentionsRegistry = (text: string): boolean => MENTIONS_REGISTRY.test(text);

/** The names that lead to the registry in one build of a file. */
export class Reach {
  readonly roles: ReadonlyMap<Routine, Role>;
  readonly #seeds: ReadonlySet<string>;

  /** @param outside The helpers of other files, and with distance 0 the wrappers that the settings name. */
  constructor(
    parsed: ParsedUnit,
    tokens: readonly Token[],
    outside: ReadonlyMap<string, number>,
    wrappers: readonly string[],
  ) {
    const helpers = visibleHelpers(outside, tokens);
    const classes = registryClassesIn(parsed.declarations);
    this.#seeds = new Set([...classes, ...REGISTRY_METHODS, ...wrappers.map((name) => name.toLowerCase())]);
    const { roles } = reachOf(unitsOf(parsed, tokens, classes, this.#seeds), helpers);
    this.roles = new Map(Array.from(roles, ([{ routine }, role]) => [routine, role]));
  }

  isNamedIn(tokens: readonly Token[]): boolean {
    return tokens.some((token) => isSeed(token, this.#seeds));
  }
}

function isSeed({ kind, text }: Token, seeds: ReadonlySet<string>): boolean {
  return kind === 'name' && (seeds.has(text) || findNative(text) !== undefined);
}

/** A method of another file goes by its bare name in a file that names its class. */
function visibleHelpers(outside: ReadonlyMap<string, number>, tokens: readonly Token[]): Map<string, number> {
  const words = new Set(outside.size > 0 ? tokens.map(({ text }) => text) : []);
  const visible = [...outside].filter(([name]) => name.split('.').every((word) => words.has(word)));
  return new Map(visible.map(([name, distance]) => [name.slice(name.indexOf('.') + 1), distance]));
}

function registryClassesIn(declarations: Declarations): Set<string> {
  const classes = new Set(REGISTRY_CLASSES);
  for (const [name, [declaration]] of declarations) {
    const type = declaration?.kind === 'type' ? declaration.type : undefined;
    const base = type?.kind === 'class' ? type.parent : type?.kind === 'named' ? type.name : undefined;
    if (base && classes.has(base)) classes.add(name);
  }
  return classes;
}

/** Whether a key, a status or an output can pass between a routine and its callers. */
function sharingOf(routine: Routine, words: readonly string[], classes: ReadonlySet<string>, isSeed: boolean): Sharing {
  const { parameters = [], returns, external, isConstructor } = routine;
  const nameOf = (type: TypeName | undefined): string => (type?.kind === 'named' ? type.name : '');
  const isKey = (type: TypeName | undefined): boolean => /hkey|handle/.test(nameOf(type)) || classes.has(nameOf(type));
  const outputs = parameters.filter(({ mode }) => mode === 'var');
  const leavesKeyOpen =
    words.some((word) => word.startsWith('openkey')) && !words.some((word) => USES_OPEN_KEY.test(word));
  if (leavesKeyOpen) return 'key';
  if (isConstructor) return 'nothing';
  if (external || isKey(returns) || outputs.some(({ type }) => isKey(type))) return 'key';
  const takesKey = parameters.some(({ type }) => isKey(type));
  const givesResult = returns !== undefined && (takesKey || outputs.length > 0 || STATUS_TYPES.test(nameOf(returns)));
  return isSeed && givesResult ? 'data' : 'nothing';
}

function unitsOf(
  { blocks, declarations }: ParsedUnit,
  tokens: readonly Token[],
  classes: ReadonlySet<string>,
  seeds: ReadonlySet<string>,
): (Unit & { readonly routine: Routine })[] {
  const routines = [...blocks, ...routinesIn(declarations)].flatMap(withNested);
  return routines.flatMap((routine) => {
    if (!routine.body && !routine.external) return [];
    const own = tokensIn(tokens, routine);
    const uses = own.flatMap(({ kind, text }) => (kind === 'name' ? text : []));
    const seeded = routine.external
      ? findNative(routine.external) !== undefined
      : own.some((each) => isSeed(each, seeds));
    return { routine, names: [routine.name], uses, isSeed: seeded, shares: sharingOf(routine, uses, classes, seeded) };
  });
}

function offeredBy({ text }: Source): OfferedUnit[] {
  const tokens = tokenize(text);
  const parsed = parseUnit(selectBuild(tokens, new Map(), new Map()).tokens);
  const classes = registryClassesIn(parsed.declarations);
  const descendants = [...classes].filter((name) => parsed.exported.has(name) && !REGISTRY_CLASSES.includes(name));
  const routines = unitsOf(parsed, tokens, classes, new Set([...classes, ...REGISTRY_METHODS]));
  return [
    { names: descendants, uses: [], isSeed: true, shares: 'key' },
    ...routines.map(({ routine: { owner, name }, ...unit }) => ({
      ...unit,
      names: [owner && parsed.exported.has(owner) ? `${owner}.${name}` : name],
      isPrivate: !parsed.exported.has(owner ?? name),
    })),
  ];
}

export const WRAPPERS = new Wrappers({
  extensions: EXTENSIONS,
  ignoresCase: true,
  mentionsRegistry,
  unitsOf: offeredBy,
});
