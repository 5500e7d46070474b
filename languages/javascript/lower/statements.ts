import type { TSESTree } from '@typescript-eslint/utils';
import type { Expression, Statement, TryStatement } from '../../../analysis/form/program.js';
import {
  block,
  builtin,
  declare,
  evaluate,
  literal,
  position,
  sequence,
  unknown,
  variable,
} from '../../shared/build.js';
import { itemsToIterate } from '../library/iteration.js';
import { keysOf } from '../library/objects.js';
import { dispose } from '../library/disposal.js';
import { identifiersIn, type Node } from './ast.js';
import { lowerClass } from './classes.js';
import { lowerCopyLoop } from './copy-loops.js';
import { lowerExpression } from './expressions.js';
import type { ScriptFrame } from './frame.js';
import { lowerFunction } from './functions.js';
import { bindPattern } from './patterns.js';

const NOTHING = block([]);

/** Declares the `var`s of a function or file, which exist from its start. */
export function hoistedVariables(frame: ScriptFrame, node: Node): Statement[] {
  const { script } = frame;
  return (script.outline.tree.scopeManager.acquire(node, true)?.variables ?? [])
    .filter(
      ({ defs }) => defs.length > 0 && defs.every((each) => each.type === 'Variable' && each.parent.kind === 'var'),
    )
    .map((binding) => script.variableOf(binding))
    .filter(({ owner }) => owner === frame.owner)
    .map((each) => declare(each, literal(undefined)));
}

export function lowerBlock(frame: ScriptFrame, nodes: readonly Node[]): Statement {
  return block(hoistedFunctions(frame, nodes).concat(lowerAll(frame, nodes)));
}

function hoistedFunctions(frame: ScriptFrame, nodes: readonly Node[]): Statement[] {
  const statements: Statement[] = [];
  for (const node of nodes) {
    if (node.type !== 'FunctionDeclaration' || !node.id) continue;
    bindPattern(frame, node.id, lowerFunction(frame.script, node), 'declare', statements);
  }
  return statements;
}

/** Declarations get no block of their own, so that a `using` lasts until the end of the enclosing one. */
export function lowerAll(frame: ScriptFrame, nodes: readonly Node[]): Statement[] {
  const statements: Statement[] = [];
  for (const node of nodes) {
    const inner = node.type === 'ExportNamedDeclaration' ? (node.declaration ?? node) : node;
    statements.push(position(frame.site(inner)));
    if (inner.type !== 'VariableDeclaration') statements.push(lowerStatement(frame, inner));
    else for (const each of lowerDeclaration(frame, inner)) statements.push(each);
  }
  return statements;
}

function lowerStatement(frame: ScriptFrame, node: Node, label?: string): Statement {
  frame.enter();
  return frame.leave(lowerNested(frame, node, label));
}

function lowerNested(frame: ScriptFrame, node: Node, label?: string): Statement {
  const optional = (part: Node | null): Expression | undefined => (part ? lowerExpression(frame, part) : undefined);
  switch (node.type) {
    case 'ExpressionStatement':
      return evaluate(lowerExpression(frame, node.expression));
    case 'VariableDeclaration':
      return block(lowerDeclaration(frame, node));
    case 'BlockStatement':
    case 'TSModuleBlock':
      return lowerBlock(frame, node.body);
    case 'IfStatement':
      return {
        kind: 'if',
        test: lowerExpression(frame, node.test),
        then: lowerStatement(frame, node.consequent),
        else: node.alternate ? lowerStatement(frame, node.alternate) : undefined,
      };
    case 'ReturnStatement':
      return { kind: 'return', value: optional(node.argument), site: frame.site(node) };
    case 'ThrowStatement':
      return { kind: 'throw', value: optional(node.argument), site: frame.site(node) };
    case 'BreakStatement':
      return { kind: 'break', label: node.label?.name, site: frame.site(node) };
    case 'ContinueStatement':
      return {
        kind: 'continue',
        label: node.label ? innermostLabel(node, node.label.name) : undefined,
        site: frame.site(node),
      };
    case 'WhileStatement':
    case 'DoWhileStatement': {
      const testsAfter = node.type === 'DoWhileStatement';
      return { kind: 'loop', test: optional(node.test), body: lowerStatement(frame, node.body), testsAfter, label };
    }
    case 'ForStatement': {
      const copy = lowerCopyLoop(frame, node);
      if (copy) return copy;
      const { init } = node;
      const start = init?.type === 'VariableDeclaration' ? lowerDeclaration(frame, init) : [];
      if (init && init.type !== 'VariableDeclaration') start.push(evaluate(lowerExpression(frame, init)));
      const body = lowerStatement(frame, node.body);
      return block([...start, { kind: 'loop', test: optional(node.test), update: optional(node.update), body, label }]);
    }
    case 'ForOfStatement':
    case 'ForInStatement':
      return lowerEach(frame, node, label);
    case 'SwitchStatement':
      return lowerSwitch(frame, node);
    case 'TryStatement':
      return lowerTry(frame, node);
    case 'LabeledStatement':
      return /^(For|While|DoWhile)/.test(node.body.type)
        ? lowerStatement(frame, node.body, node.label.name)
        : { kind: 'block', label: node.label.name, body: [lowerStatement(frame, node.body)] };
    case 'WithStatement':
      return block([evaluate(unknown(lowerExpression(frame, node.object))), lowerStatement(frame, node.body)]);
    case 'ClassDeclaration': {
      const statements: Statement[] = [];
      if (node.id) bindPattern(frame, node.id, lowerClass(frame, node), 'declare', statements);
      return block(statements);
    }
    case 'ExportDefaultDeclaration':
      return node.declaration.type.endsWith('Declaration')
        ? NOTHING
        : evaluate(unknown(lowerExpression(frame, node.declaration)));
    case 'TSModuleDeclaration':
      return node.body && !node.declare ? lowerStatement(frame, node.body) : NOTHING;
    default:
      return NOTHING;
  }
}

/** Of several labels on one loop, the loop itself carries the last. */
function innermostLabel(jump: Node, label: string): string {
  let node = jump.parent;
  while (node && !(node.type === 'LabeledStatement' && node.label.name === label)) node = node.parent;
  while (node?.body.type === 'LabeledStatement') node = node.body;
  return node?.label.name ?? label;
}

function lowerDeclaration(frame: ScriptFrame, node: TSESTree.VariableDeclaration, given?: Expression): Statement[] {
  const statements: Statement[] = [];
  if (node.declare) return statements;
  for (const { id, init } of node.declarations) {
    if (!init && !given && node.kind === 'var') continue;
    const value = given ?? (init ? lowerExpression(frame, init) : literal(undefined));
    bindPattern(frame, id, value, node.kind === 'var' ? 'assign' : 'declare', statements);
    if (!node.kind.endsWith('using')) continue;
    for (const name of identifiersIn(id)) {
      statements.push({
        kind: 'defer',
        body: evaluate(builtin(dispose, frame.site(name), lowerExpression(frame, name))),
      });
    }
  }
  return statements;
}

function lowerEach(
  frame: ScriptFrame,
  node: TSESTree.ForOfStatement | TSESTree.ForInStatement,
  label?: string,
): Statement {
  const model = node.type === 'ForInStatement' ? keysOf : itemsToIterate;
  const collection = builtin(model, frame.site(node.right), lowerExpression(frame, node.right));
  const item = frame.temporary();
  const { left } = node;
  const body = left.type === 'VariableDeclaration' ? lowerDeclaration(frame, left, variable(item)) : [];
  if (left.type !== 'VariableDeclaration') bindPattern(frame, left, variable(item), 'assign', body);
  return { kind: 'each', item, collection, body: block([...body, lowerStatement(frame, node.body)]), label };
}

/** A case that is wrong for what a package gives is reported where it stands. */
function lowerCase(frame: ScriptFrame, test: Node): Expression {
  const value = lowerExpression(frame, test);
  return frame.script.takesRoutes ? sequence([position(frame.site(test))], value) : value;
}

function lowerSwitch(frame: ScriptFrame, node: TSESTree.SwitchStatement): Statement {
  const subject = lowerExpression(frame, node.discriminant);
  const cases = node.cases.map(({ test, consequent }) => ({
    values: test ? [lowerCase(frame, test)] : [],
    body: lowerAll(frame, consequent),
  }));
  const functions = node.cases.flatMap(({ consequent }) => hoistedFunctions(frame, consequent));
  return block([...functions, { kind: 'switch', subject, cases }]);
}

function lowerTry(frame: ScriptFrame, node: TSESTree.TryStatement): Statement {
  let handler: TryStatement['handler'];
  if (node.handler) {
    const exception = frame.temporary();
    const statements: Statement[] = [];
    if (node.handler.param) bindPattern(frame, node.handler.param, variable(exception), 'declare', statements);
    handler = { exception, body: block([...statements, lowerStatement(frame, node.handler.body)]) };
  }
  const finalizer = node.finalizer ? lowerStatement(frame, node.finalizer) : undefined;
  return { kind: 'try', body: lowerStatement(frame, node.block), handler, finalizer };
}
