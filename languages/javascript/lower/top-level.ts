/** The code outside any function. Most of it only declares things, and is evaluated on demand through initializers. */
import type { TSESTree } from '@typescript-eslint/utils';
import type { FunctionDefinition, Statement } from '../../../analysis/form/program.js';
import { declare, variable } from '../../shared/build.js';
import {
  bare,
  enclosingFunction,
  holdsTopLevel,
  isClass,
  isFunction,
  isNamed,
  memberName,
  type Binding,
  type Node,
} from './ast.js';
import { ITERATORS } from './callbacks.js';
import { ScriptFrame } from './frame.js';
import { onlyWriteOf } from './initializers.js';
import type { Script } from './script.js';
import { hoistedVariables, lowerAll } from './statements.js';

export class TopLevel {
  readonly definition: FunctionDefinition;
  private readonly statements: ReadonlySet<Node>;
  private readonly callsRegistry: boolean;

  constructor(private readonly script: Script) {
    const { ast } = script.outline.tree;
    const site = script.site(ast);
    this.callsRegistry = script.depth === 0 && callsRegistry(script);
    this.statements = new Set(script.depth === 0 ? this.select() : []);
    const [first] = this.statements;
    this.definition = {
      name: 'the top-level code',
      site,
      nameSite: first && script.site(first),
      reachesRegistry: true,
      lower: () => {
        const frame = new ScriptFrame(script, this.definition);
        const statements = [...this.statements].map((node) => this.recall(node) ?? lowerAll(frame, [node]));
        return { parameters: [], statements: hoistedVariables(frame, ast).concat(statements.flat()) };
      },
    };
  }

  get isEmpty(): boolean {
    return this.statements.size === 0;
  }

  /** Whether a variable lives and dies with the top-level code, so that a key left in it is lost. */
  owns(binding: Binding): boolean {
    let statement: Node | undefined = binding.identifiers[0];
    while (statement?.parent && !holdsTopLevel(statement.parent)) statement = statement.parent;
    if (!statement || !this.statements.has(statement) || statement.type.startsWith('Export')) return false;
    if (binding.scope !== binding.scope.variableScope) return true;
    return binding.references.every(
      ({ identifier, from }) => from.variableScope === binding.scope && identifier.parent.type !== 'ExportSpecifier',
    );
  }

  private select(): Node[] {
    const { reach, outline } = this.script;
    // Bindings are checked where they are declared, even those that nothing calls.
    if (!this.callsRegistry && outline.apiNames.every(enclosingFunction)) return [];
    return outline.statements.filter(
      (node) => (this.callsRegistry || reach.nodes.has(node)) && !this.isDeclarative(node),
    );
  }

  /** Where no path depends on it, a constant that functions use is worked out once, by its initializer. */
  private recall(statement: Node): Statement[] | undefined {
    const node = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
    if (this.callsRegistry || node?.type !== 'VariableDeclaration' || node.kind !== 'const') return undefined;
    const [only, other] = node.declarations;
    const binding = only && !other && this.script.bindingOf(only.id);
    const constant = binding && this.script.variableOf(binding);
    return constant && !constant.owner ? [declare(constant, variable(constant))] : undefined;
  }

  /** Whether a statement leaves nothing to do that initializers would not. */
  private isDeclarative(node: Node): boolean {
    switch (node.type) {
      case 'ExportNamedDeclaration':
      case 'ExportDefaultDeclaration':
        return !node.declaration || this.isDeclarative(node.declaration);
      case 'VariableDeclaration':
        return node.declarations.every(({ id, init }) => {
          const binding = this.script.bindingOf(id);
          return init && isFixed(init) && (binding ? onlyWriteOf(binding) === id : node.kind === 'const');
        });
      case 'ExpressionStatement':
        return node.expression.type === 'AssignmentExpression' && this.isMethodDefinition(node.expression);
      default:
        return isFunction(node) || /^(Import|ExportAll|TS(?!Module))/.test(node.type);
    }
  }

  private isMethodDefinition({ left, right }: TSESTree.AssignmentExpression): boolean {
    return isFunction(right) && left.type === 'MemberExpression' && this.script.statics.variableAt(left) !== undefined;
  }
}

function callsRegistry({ reach: { nodes }, outline }: Script): boolean {
  return outline.topLevelCalls.some(
    (call) =>
      nodes.has(outline.commands.length > 0 ? call : call.callee) ||
      (ITERATORS.has(memberName(call.callee) ?? '') && call.arguments.some((argument) => nodes.has(argument))),
  );
}

function isFixed(expression: Node): boolean {
  const node = bare(expression);
  if (node.type === 'CallExpression') return isNamed(node.callee, 'require');
  if (node.type === 'UnaryExpression') return node.argument.type === 'Literal';
  return node.type === 'Literal' || isFunction(node) || isClass(node);
}
