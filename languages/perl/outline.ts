/** What one pass over a file shows: its subs and constants, what it loads, and the units of its call graph. */
import type { Site, Source } from '../../analysis/form/program.js';
import type { Sharing, Unit } from '../../project/call-graph.js';
import { findFunction } from '../../win32/functions.js';
import { isApiFunction } from './library/win32api.js';
import { lastName } from './lower/calls.js';
import { parseScript } from './syntax/commands.js';
import type { Script, Sub, Term } from './syntax/tree.js';
import { termsIn } from './syntax/walk.js';

interface PerlUnit extends Unit {
  readonly sub: Sub;
}

/** These have functions of the same names as Win32API::Registry, with other conventions. */
const OTHER_BINDINGS = /^(Win32::API(::More)?|FFI::Platypus)$/;

function pairsIn(items: readonly Term[]): [Term & { kind: 'literal' }, Term][] {
  return items.flatMap((name, index) => {
    const value = items[index + 1];
    return name.kind === 'literal' && value ? [[name, value]] : [];
  });
}

function constantsOf({ uses }: Script): Map<string, { name: Term; value: Term }> {
  const pairs = uses
    .filter(({ module }) => module === 'constant')
    .flatMap(({ imports }) =>
      imports[0]?.kind === 'hash' ? pairsIn(imports[0].items) : imports.length === 2 ? pairsIn(imports) : [],
    );
  return new Map(pairs.map(([name, value]) => [String(name.value), { name, value }]));
}

function tiedRootsOf({ uses }: Script): string[] {
  const options = uses
    .filter(({ module }) => module === 'Win32::TieRegistry')
    .flatMap(({ imports }) => pairsIn(imports));
  const own = options.flatMap(([{ value: option }, value]) => {
    const target = value.kind === 'prefix' ? value.operand : value;
    const named = target.kind === 'my' ? target.target : target;
    if (option !== 'TiedRef' && option !== 'TiedHash' && option !== 'ObjectRef') return [];
    return named.kind === 'variable' ? [named.name] : named.kind === 'literal' ? [String(named.value)] : [];
  });
  return ['$Registry', '$Win32::TieRegistry::Registry', ...own];
}

/** The module or file of a `require`. */
function requiredIn(term: Term): string[] {
  const [target] = term.kind === 'call' && term.name === 'require' ? term.arguments : [];
  return target?.kind === 'call' ? [target.name] : target?.kind === 'literal' ? [String(target.value)] : [];
}

function namesOf(term: Term): string[] {
  if (term.kind === 'variable') return [term.name];
  return (term.kind === 'call' || term.kind === 'method') && term.name ? [lastName(term.name)] : [];
}

/** Perl has no types to go by. A sub that opens a key and never closes one is taken to give it to its caller. */
function sharingOf(uses: readonly string[]): Sharing {
  const operations = uses.map((name) => findFunction(name)?.api.operation);
  return operations.includes('open') && !operations.includes('close') ? 'key' : 'data';
}

export class Outline {
  readonly script: Script;
  readonly constants: ReadonlyMap<string, { readonly name: Term; readonly value: Term }>;
  /** The modules and files of `use`, `require`, `use parent` and `use base`. */
  readonly loads: readonly string[];
  /** The variables, with their sigils, that stand for the root of Win32::TieRegistry. */
  readonly tiedRoots: ReadonlySet<string>;
  /** Absent where two packages of the file each have a sub of the name. */
  readonly subs = new Map<string, Sub | undefined>();
  /** The variables, without their sigils, that a named sub mentions. */
  readonly shared = new Set<string>();
  readonly units: readonly PerlUnit[];
  readonly usesOtherBinding: boolean;
  private readonly terms: ReadonlyMap<Sub, readonly Term[]>;

  /** @param wrappers The subs that the settings name. */
  constructor(
    readonly source: Source,
    wrappers: readonly string[] = [],
  ) {
    const script = (this.script = parseScript(source.text));
    this.terms = new Map([script.main, ...script.subs].map((sub) => [sub, termsIn(sub)]));
    this.constants = constantsOf(script);
    const parents = script.uses.flatMap(({ module, imports }) => (/^(parent|base)$/.test(module) ? imports : []));
    this.loads = [
      ...script.uses.map(({ module }) => module),
      ...parents.flatMap((term) => (term.kind === 'literal' ? String(term.value) : [])),
      ...[...this.terms.values()].flat().flatMap(requiredIn),
    ];
    this.tiedRoots = new Set(this.loads.includes('Win32::TieRegistry') ? tiedRootsOf(script) : []);
    this.usesOtherBinding =
      this.loads.some((name) => OTHER_BINDINGS.test(name)) && !this.loads.includes('Win32API::Registry');

    const isSeed = (name: string) =>
      isApiFunction(name) || name === 'TieRegistry' || this.tiedRoots.has(name) || wrappers.includes(name);
    this.units = [...this.terms].map(([sub, terms]) => {
      const uses = terms.flatMap(namesOf);
      const names = sub.name ? [lastName(sub.name)] : [];
      for (const name of names) this.subs.set(name, this.subs.has(name) ? undefined : sub);
      for (const name of sub.name ? uses : []) if (/^[$@%]/.test(name)) this.shared.add(name.slice(1));
      // A syntax error may hide any call, so the sub is judged by what its text could hold.
      const hidden = sub.error ? (source.text.slice(sub.start, sub.end).match(/\$?\w+/g) ?? []) : [];
      return { sub, names, uses, isSeed: [...uses, ...hidden].some(isSeed), shares: sharingOf(uses) };
    });
  }

  /** Whether a sub can change its caller's variables: it assigns to `$_[0]`, or passes it where an output may go. */
  aliasesArguments(sub: Sub): boolean {
    const isArguments = (term: Term | undefined) => term?.kind === 'variable' && term.name === '@_';
    const isArgument = (term: Term) => term.kind === 'subscript' && isArguments(term.container);
    return (this.terms.get(sub) ?? []).some((term) => {
      if (term.kind === 'assign') return term.operator === '=' && isArgument(term.left);
      if (term.kind !== 'call' || !isApiFunction(lastName(term.name))) return false;
      return (
        isArguments(term.arguments[0]) ||
        term.arguments.slice(term.name.includes('QueryInfoKey') ? 1 : 2).some(isArgument)
      );
    });
  }

  /** The names of the calls that are spelled like those of Windows, and of the functions that another binding is asked for. */
  namedCalls(): Site[] {
    const { source } = this;
    return [...new Set([...this.terms.values()].flat())].flatMap((term) => {
      const { start, end } = term;
      if (term.kind === 'literal')
        return this.usesOtherBinding && findFunction(String(term.value)) ? { source, start, end } : [];
      const isNamed = term.kind === 'call' && isApiFunction(lastName(term.name)) && !this.subs.has(lastName(term.name));
      return isNamed ? { source, start, end: Math.min(end, start + term.name.length) } : [];
    });
  }
}
