/** One parse of a file, with what has been lowered of it so far. */
import type { Body, FunctionDefinition, Source, Statement, Variable } from '../../../analysis/form/program.js';
import { evaluate } from '../../shared/build.js';
import { remember } from '../../shared/maps.js';
import { Nesting } from '../../shared/parsing.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import type { Declarations, Field, Routine } from '../declarations.js';
import { lowerConstructorChain } from './creation.js';
import { lower } from './expressions.js';
import type { SizedBuffer } from './marshalling.js';
import { CSharpScope } from './scope.js';
import { lowerStatements } from './statements.js';

export class Unit {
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
    readonly source: Source,
    readonly declarations: Declarations,
    readonly reachesRegistry: (routine: Routine) => boolean,
  ) {}

  /** The variable for a static field, or for a name from another file. */
  global(key: Field | string, initializer?: Variable['initializer']): Variable {
    return remember(this.globals, key, () => ({ name: typeof key === 'string' ? key : key.name, initializer }));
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
    return remember(this.definitions, routine, () => {
      const { name, node, parent } = routine;
      let body: Body | undefined;
      const definition: FunctionDefinition = {
        name,
        site: node.site,
        nameSite: (node.field('name') ?? node.parts[0])?.site,
        parent: parent && this.definitionOf(parent),
        reachesRegistry: this.reachesRegistry(routine),
        deferred: /\byield\s+(return|break)\b/.test(node.text),
        lower: () => (body ??= this.lowerBody(routine, definition)),
      };
      return definition;
    });
  }

  /** For what belongs to a type and to none of its methods, such as a constant. */
  scopeIn({ name, node, owner }: Pick<Routine, 'name' | 'node' | 'owner'>): CSharpScope {
    const routine = { name, node, owner, body: [], parameters: [], returns: undefined, takesThis: false };
    return new CSharpScope(this, { routine, definition: this.definitionOf(routine) });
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
