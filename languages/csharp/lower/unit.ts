/** One build of a file, with what has been lowered of it so far. */
import type { Body, FunctionDefinition, Site, Statement, Variable } from '../../../analysis/form/program.js';
import type { Role } from '../../../project/call-graph.js';
import { evaluate } from '../../shared/build.js';
import { remember } from '../../shared/maps.js';
import { Nesting, overlaps } from '../../shared/parsing.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { nameOf, type Declarations, type Field, type Routine } from '../declarations.js';
import type { CSharpFile } from '../file.js';
import type { Imports } from '../imports.js';
import { KEY_METHODS } from '../library/registry-key.js';
import { namesFunction, namesRegistry, rolesIn } from '../reach.js';
import type { MemberOutline } from '../syntax/outline.js';
import { lowerConstructorChain } from './creation.js';
import { lower } from './expressions.js';
import type { SizedBuffer } from './marshalling.js';
import { preludeOf } from './prelude.js';
import { CSharpScope } from './scope.js';
import { lowerStatements } from './statements.js';

const TEST_FRAMEWORK = /^(Microsoft\.VisualStudio\.TestTools|NUnit|Xunit|WEX\.TestExecution)\b/;
const HANDLE = /^(UIntPtr|SafeRegistryHandle|HKEY(_\w+)?)$/;

/** What the files that take part in one lint have in common. */
interface Solution {
  readonly imports: Imports;
  /** The names that the settings give to the project's own functions. */
  readonly wrappers: readonly string[];
  readonly units: Map<CSharpFile, CompilationUnit>;
}

export class CompilationUnit {
  /** The members that reach the registry. */
  readonly roles: ReadonlyMap<MemberOutline, Role>;
  /** The file deals in raw handles, and so in the masks, sizes and statuses of the API. */
  readonly usesHandles: boolean;
  readonly nesting = new Nesting();
  /** Some char[] goes to a function that is not known to be wide. */
  widensCharacters = false;
  /** For fixes: each size that was passed to the registry, by the offset of its argument. */
  readonly sizes = new Map<number, SizedBuffer>();
  private readonly definitions = new Map<Routine, FunctionDefinition>();
  private readonly innerRoutines = new Map<Syntax, Routine>();
  private readonly enclosingScopes = new Map<Routine, CSharpScope>();
  private readonly globals = new Map<Field | string, Variable>();

  constructor(
    readonly file: CSharpFile,
    private readonly solution: Solution,
  ) {
    solution.units.set(file, this);
    this.usesHandles = file.outline.tokens.some((token) => HANDLE.test(token.text) || namesFunction(token));
    this.roles = rolesIn(file.outline, solution.imports.helpers, solution.wrappers);
  }

  get declarations(): Declarations {
    return this.file.declarations;
  }

  get imports(): Imports {
    return this.solution.imports;
  }

  /** The unit of the file in which something is declared. */
  homeOf({ node }: { readonly node: Site }): CompilationUnit {
    const file = this.imports.fileOf(node.source);
    return this.solution.units.get(file) ?? new CompilationUnit(file, this.solution);
  }

  /** Absent if the routine cannot reach the registry. */
  roleOf(routine: Routine): Role | undefined {
    const { roles, file, solution } = this.homeOf(routine);
    if (!routine.parent) return [...roles].find(([member]) => overlaps(member)(routine.node))?.[1];
    const tokens = file.tokensIn(routine.node);
    const siblings = routine.parent.node
      .descendants('local_function_statement')
      .filter((each) => !overlaps(each)(routine.node));
    const helpers = [...roles].flatMap(([{ names }, role]) => (role === 'helper' ? names : []));
    const callees = new Set([...siblings.map(nameOf), ...helpers, ...this.imports.helpers.members]);
    const isReached = tokens.some(({ text }) => callees.has(text) || (KEY_METHODS.has(text) && text.includes('Value')));
    return isReached || namesRegistry(file.outline, solution.wrappers, tokens) ? 'helper' : undefined;
  }

  /** The variable for a static field, or for a name from another file. */
  global(key: Field | string, initializer?: Variable['initializer']): Variable {
    const home = typeof key === 'string' ? this : this.homeOf(key);
    return remember(home.globals, key, () => ({ name: typeof key === 'string' ? key : key.name, initializer }));
  }

  /** A lambda or local function. `scope` is where it stands, once its parent is being lowered. */
  innerRoutine(node: Syntax, parent: Routine, scope?: CSharpScope): Routine {
    const name = node.type === 'local_function_statement' ? node.field('name')?.text : undefined;
    const routine = remember(this.innerRoutines, node, () =>
      this.declarations.describe(node, name ?? `a lambda in ${parent.name}`, parent.owner, parent),
    );
    if (scope) this.enclosingScopes.set(routine, scope);
    return routine;
  }

  definitionOf(routine: Routine): FunctionDefinition {
    const home = this.homeOf(routine);
    return remember(home.definitions, routine, () => {
      const { name, node, parent } = routine;
      const role = this.roleOf(routine);
      let body: Body | undefined;
      const definition: FunctionDefinition = {
        name,
        site: node.site,
        nameSite: (node.field('name') ?? node.parts[0])?.site,
        parent: parent && this.definitionOf(parent),
        // A truth value may say whether an entry exists.
        reachesRegistry: role === 'helper' || (role === 'entry' && routine.returns === 'bool'),
        deferred: home.file.tokensIn(node).some(({ text }) => text === 'yield'),
        isTest: home.file.outline.usings.some((name) => TEST_FRAMEWORK.test(name)),
        prelude: () => (parent ? undefined : preludeOf(routine, home)),
        lower: () => (body ??= home.lowerBody(routine, definition)),
      };
      return definition;
    });
  }

  /** For what belongs to a type and to none of its methods, such as a constant. */
  scopeIn({ name, node, owner }: Pick<Routine, 'name' | 'node' | 'owner'>): CSharpScope {
    const routine = { name, node, owner, body: [], parameters: [], returns: undefined, takesThis: false };
    return new CSharpScope(this.homeOf(routine), { routine, definition: this.definitionOf(routine) });
  }

  private lowerBody(routine: Routine, definition: FunctionDefinition): Body {
    const { body = [], node, takesThis } = routine;
    const problem = body.find((part) => part.node.hasError)?.problem;
    if (problem) return { parameters: [], statements: [], problem };

    definition.parent?.lower();
    const outer = this.enclosingScopes.get(routine);
    const self = takesThis ? { name: 'this', owner: definition } : undefined;
    const scope = new CSharpScope(this, { routine, definition, self: self ?? outer?.method.self }, outer);
    const parameters = routine.parameters.map(
      ({ name, type, byReference }) => scope.declare(name, type, { byReference }).variable,
    );
    const chain = node.child('constructor_initializer');
    const statements = [
      ...(chain ? [evaluate(lowerConstructorChain(chain, scope))] : []),
      ...lowerCode(routine, scope),
    ];
    return { parameters: self ? [self, ...parameters] : parameters, statements };
  }
}

function lowerCode({ body = [], returns }: Routine, scope: CSharpScope): Statement[] {
  const [first] = body;
  if (!first || first.type === 'block' || first.type.endsWith('_statement')) return lowerStatements(body, scope);
  const { value } = lower(first, scope, returns);
  return [returns === 'void' ? evaluate(value) : { kind: 'return', value, site: first.site }];
}
