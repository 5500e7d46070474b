/** Turns a file into a module: its subs, constants and global variables. */
import type { Library } from '../../../analysis/machine.js';
import type {
  Body,
  Expression,
  FunctionDefinition,
  Module,
  Source,
  Statement,
  Variable,
} from '../../../analysis/form/program.js';
import { wrapperNames, type Settings } from '../../../analysis/settings.js';
import { REGISTRY_CONSTANTS } from '../../../win32/constants.js';
import { block, builtin, declare, element, evaluate, literal, variable } from '../../shared/build.js';
import { endProcess } from '../../shared/models.js';
import { lowerOnce, Nesting, SyntaxProblem } from '../../shared/parsing.js';
import { reachingUnits, textOutside } from '../../shared/reach.js';
import { lastName } from './calls.js';
import { lowerTerm } from './expressions.js';
import { Scope, type Program } from './scope.js';
import { lowerBlock } from './statements.js';
import { parseScript } from '../syntax/commands.js';
import type { Script, Sub, Term } from '../syntax/tree.js';
import { tiedMethod } from '../library/tie-registry.js';
import { isApiFunction } from '../library/win32api.js';

const LONGEST_HELPER = 1500;

const LIBRARY: Library = { external: () => undefined, method: tiedMethod, trustsNames: false };

export function lowerScript(source: Source, settings: Settings): Module {
  const file = new ScriptFile(source, settings, parseScript(source.text));
  return { source, library: LIBRARY, entries: file.entries(), constants: file.registryConstants() };
}

class ScriptFile implements Program {
  readonly nesting = new Nesting();
  readonly tiedRoots: ReadonlySet<string>;
  private readonly named = new Map<string, Sub | undefined>();
  private readonly constants: ReadonlyMap<string, { readonly name: Term; readonly value: Term }>;
  private readonly shared = new Set<string>();
  private readonly reaching: ReadonlySet<Sub>;
  private readonly globals = new Map<string, Variable>();
  private readonly definitions = new Map<Sub, FunctionDefinition>();

  constructor(
    readonly source: Source,
    readonly settings: Settings,
    private readonly script: Script,
  ) {
    this.tiedRoots = tiedRootsOf(script, source.text);
    this.constants = constantsOf(script);
    const namedSubs = script.subs.filter(({ name }) => name).sort((a, b) => a.start - b.start);
    for (const sub of namedSubs) {
      const name = lastName(sub.name ?? '');
      // Two packages of one file may each have a sub of this name.
      this.named.set(name, this.named.has(name) ? undefined : sub);
      for (const [, word = ''] of source.text.slice(sub.start, sub.end).matchAll(/[$@%]\{?(\w+)/g))
        this.shared.add(word);
    }
    const units = [
      { sub: script.main, names: [], text: textOutside(source.text, namedSubs).replace(/^\s*use\s[^;]*;/gm, '') },
      ...script.subs.map((sub) => {
        const text = source.text.slice(sub.start, sub.end);
        return { sub, text, names: sub.name && involvesCallers(text) ? [lastName(sub.name)] : [] };
      }),
    ];
    const seeds = new Set([
      ...wrapperNames(settings),
      'TieRegistry',
      ...[...this.tiedRoots].map((name) => lastName(name.slice(1))),
    ]);
    const isSeed = ({ text }: { text: string }): boolean =>
      text.match(/\w+/g)?.some((word) => isApiFunction(word) || seeds.has(word)) ?? false;
    this.reaching = new Set([...reachingUnits(units, isSeed)].map(({ sub }) => sub));
  }

  /** An anonymous sub gets its scope when the code around it is lowered, so outer ones go first. */
  entries(): FunctionDefinition[] {
    const subs = [this.script.main, ...[...this.script.subs].sort((a, b) => a.start - b.start)].filter((sub) =>
      this.reaching.has(sub),
    );
    return subs.map((sub) => {
      const definition = this.define(sub);
      definition.lower();
      return definition;
    });
  }

  registryConstants(): Module['constants'] {
    const scope = this.fileScope();
    return [...this.constants]
      .filter(([name]) => REGISTRY_CONSTANTS.has(name))
      .map(([name, constant]) => ({ name, site: scope.site(constant.name), value: lowerTerm(constant.value, scope) }));
  }

  global(name: string): Variable {
    let global = this.globals.get(name);
    if (!global) {
      const [only, another] = [this.script.assignments.get(name)?.[0], this.script.assignments.get(name)?.length !== 1];
      const isConstant = only && !another && isFixed(only);
      global = { name, initializer: isConstant ? () => lowerTerm(only, this.fileScope()) : undefined };
      this.globals.set(name, global);
    }
    return global;
  }

  isShared(name: string): boolean {
    return this.shared.has(name.slice(1));
  }

  subNamed(name: string): Sub | undefined {
    return /^(main)?(::)?\w+$/.test(name) ? this.named.get(lastName(name)) : undefined;
  }

  constant(name: string): Expression | undefined {
    const value = this.constants.get(name)?.value;
    return value && lowerTerm(value, this.fileScope());
  }

  define(sub: Sub, outer?: Scope): FunctionDefinition {
    const known = this.definitions.get(sub);
    if (known) return known;
    const site = { source: this.source, start: sub.start, end: sub.end };
    const definition: FunctionDefinition = {
      name: sub.name ?? (sub === this.script.main ? 'the script' : 'an anonymous sub'),
      site,
      nameSite: { source: this.source, start: sub.nameRange.start, end: sub.nameRange.end },
      parent: outer?.frame.definition,
      reachesRegistry: this.reaching.has(sub),
      lower: lowerOnce(site, () => lowerSub(sub, this.scopeOf(sub, outer))),
    };
    this.definitions.set(sub, definition);
    return definition;
  }

  private scopeOf(sub: Sub, outer?: Scope): Scope {
    const definition = this.define(sub);
    const frame = {
      definition,
      isMain: sub === this.script.main,
      arguments: { name: '@_', owner: definition },
      shifted: 0,
    };
    return new Scope(this, frame, outer);
  }

  private fileScope(): Scope {
    return this.scopeOf(this.script.main);
  }
}

/** Whether a sub looks like a helper that may pass a key or a result to its callers. If not, they need no check. */
function involvesCallers(text: string): boolean {
  return text.length <= LONGEST_HELPER && !(/Reg(Open|Create)Key/.test(text) && text.includes('RegCloseKey'));
}

function lowerSub(sub: Sub, scope: Scope): Body {
  if (sub.error) throw new SyntaxProblem(sub.error);
  const { frame } = scope;
  if (frame.isMain) {
    // However a script ends, the process does, and closes its keys.
    const exit = evaluate(builtin(endProcess, frame.definition.site));
    return {
      parameters: [],
      statements: [{ kind: 'try', body: block([...lowerBlock(sub.body, scope), exit]), finalizer: exit }],
    };
  }
  const signature = sub.parameters.flatMap((parameter, index): Statement[] =>
    parameter.kind === 'variable'
      ? [declare(scope.declare(parameter.name), element(variable(frame.arguments), literal(index)))]
      : [],
  );
  const body = lowerBlock(sub.body, scope, (value, site) => ({ kind: 'return', value, site }));
  return { parameters: [frame.arguments], hasRest: true, statements: [...signature, ...body] };
}

/** Whether the one value assigned to a variable is its value for good. An empty one waits to be an output. */
function isFixed(term: Term): boolean {
  if (term.kind === 'binary') return /^[|.+]$/.test(term.operator) && isFixed(term.left) && isFixed(term.right);
  return term.kind === 'literal'
    ? Boolean(term.value)
    : term.kind === 'call' && REGISTRY_CONSTANTS.has(lastName(term.name));
}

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

function tiedRootsOf({ uses }: Script, text: string): Set<string> {
  if (!text.includes('Win32::TieRegistry')) return new Set();
  const options = uses
    .filter(({ module }) => module === 'Win32::TieRegistry')
    .flatMap(({ imports }) => pairsIn(imports));
  const own = options.flatMap(([{ value: option }, value]) => {
    const target = value.kind === 'prefix' ? value.operand : value;
    const named = target.kind === 'my' ? target.target : target;
    if (option !== 'TiedRef' && option !== 'TiedHash' && option !== 'ObjectRef') return [];
    return named.kind === 'variable' ? [named.name] : named.kind === 'literal' ? [String(named.value)] : [];
  });
  return new Set(['$Registry', '$Win32::TieRegistry::Registry', ...own]);
}
