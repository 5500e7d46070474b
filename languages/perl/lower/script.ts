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
import type { Settings } from '../../../analysis/settings.js';
import { reachOf } from '../../../project/call-graph.js';
import { REGISTRY_CONSTANTS } from '../../../win32/constants.js';
import { block, builtin, declare, element, evaluate, literal, variable } from '../../shared/build.js';
import { endProcess } from '../../shared/models.js';
import { lowerOnce, Nesting, SyntaxProblem } from '../../shared/parsing.js';
import { ownWrappers } from '../../shared/reach.js';
import { lastName } from './calls.js';
import { lowerTerm } from './expressions.js';
import { PerlScope, type Callee, type Program } from './scope.js';
import { lowerBlock } from './statements.js';
import { load, wrappers } from '../imports.js';
import { Outline } from '../outline.js';
import type { Script, Sub, Term } from '../syntax/tree.js';
import { tiedMethod } from '../library/tie-registry.js';

const LIBRARY: Library = { external: () => undefined, method: tiedMethod, trustsNames: false };

export function lowerScript(source: Source, settings: Settings): Module {
  const outline = new Outline(source, ownWrappers(settings));
  const file = new ScriptFile(outline, settings, new Map());
  return {
    source,
    library: LIBRARY,
    entries: file.entries(),
    constants: file.registryConstants(),
    namedCalls: outline.namedCalls(),
  };
}

class ScriptFile implements Program {
  readonly nesting = new Nesting();
  readonly source: Source;
  private readonly script: Script;
  private readonly globals = new Map<string, Variable>();
  private readonly definitions = new Map<Sub, FunctionDefinition>();
  private loaded?: ReadonlyMap<string, ScriptFile>;
  private reaching?: ReadonlySet<Sub>;

  /** @param files All files of this lint, by their paths. */
  constructor(
    readonly outline: Outline,
    readonly settings: Settings,
    private readonly files: Map<string, ScriptFile>,
  ) {
    this.source = outline.source;
    this.script = outline.script;
    files.set(this.source.path, this);
  }

  /** The files of the project that this one loads, by the names that it gives. */
  private get modules(): ReadonlyMap<string, ScriptFile> {
    return (this.loaded ??= new Map(
      this.outline.loads.flatMap((name) => {
        const outline = load(name, this.source.path);
        if (!outline) return [];
        return [
          [name, this.files.get(outline.source.path) ?? new ScriptFile(outline, this.settings, this.files)] as const,
        ];
      }),
    ));
  }

  get tiedRoots(): ReadonlySet<string> {
    return (
      [this, ...this.modules.values()].find(({ outline }) => outline.tiedRoots.size > 0)?.outline.tiedRoots ?? new Set()
    );
  }

  private reaches(sub: Sub): boolean {
    if (!this.reaching) {
      const outside = this.modules.size > 0 ? wrappers.around(this.source.path) : undefined;
      this.reaching = new Set([...reachOf(this.outline.units, outside).roles.keys()].map((unit) => unit.sub));
    }
    return this.reaching.has(sub);
  }

  /** An anonymous sub gets its scope when the code around it is lowered, so outer ones go first. */
  entries(): FunctionDefinition[] {
    const subs = [this.script.main, ...[...this.script.subs].sort((a, b) => a.start - b.start)].filter((sub) =>
      this.reaches(sub),
    );
    return subs.map((sub) => {
      const definition = this.define(sub);
      definition.lower();
      return definition;
    });
  }

  registryConstants(): Module['constants'] {
    const scope = this.fileScope();
    return [...this.outline.constants]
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

  subNamed(name: string): Callee | undefined {
    const qualifier = name.slice(0, -lastName(name).length).replace(/^(main)?::$|::$/, '');
    if (qualifier) return this.modules.get(qualifier)?.ownSub(lastName(name));
    return this.ownSub(lastName(name)) ?? this.loadedSub(name);
  }

  loadedSub(name: string): Callee | undefined {
    const [only, ...others] = [...new Set(this.modules.values())].flatMap((file) => file.ownSub(name) ?? []);
    return others.length === 0 ? only : undefined;
  }

  private ownSub(name: string): Callee | undefined {
    const sub = this.outline.subs.get(name);
    return sub && { definition: this.define(sub), aliasesArguments: this.outline.aliasesArguments(sub) };
  }

  constant(name: string): Expression | undefined {
    const file = [this, ...this.modules.values()].find(({ outline }) => outline.constants.has(name));
    const value = file?.outline.constants.get(name)?.value;
    return file && value && lowerTerm(value, file.fileScope());
  }

  define(sub: Sub, outer?: PerlScope): FunctionDefinition {
    const known = this.definitions.get(sub);
    if (known) return known;
    const site = { source: this.source, start: sub.start, end: sub.end };
    const definition: FunctionDefinition = {
      name: sub.name ?? (sub === this.script.main ? 'the script' : 'an anonymous sub'),
      site,
      nameSite: { source: this.source, start: sub.nameRange.start, end: sub.nameRange.end },
      parent: outer?.frame.definition,
      reachesRegistry: this.reaches(sub),
      lower: lowerOnce(site, () => lowerSub(sub, this.scopeOf(sub, outer))),
    };
    this.definitions.set(sub, definition);
    return definition;
  }

  private scopeOf(sub: Sub, outer?: PerlScope): PerlScope {
    const definition = this.define(sub);
    const frame = {
      definition,
      isMain: sub === this.script.main,
      arguments: { name: '@_', owner: definition },
      shifted: 0,
    };
    return new PerlScope(this, frame, outer);
  }

  private fileScope(): PerlScope {
    return this.scopeOf(this.script.main);
  }
}

function lowerSub(sub: Sub, scope: PerlScope): Body {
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
