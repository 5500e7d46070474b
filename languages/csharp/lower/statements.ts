import type { Expression, Statement } from '../../../analysis/form/program.js';
import { ZEROED } from '../../../analysis/state/values.js';
import {
  assign,
  binary,
  block,
  builtin,
  conditional,
  declare,
  evaluate,
  literal,
  position,
  sequence,
  unknown,
  variable,
} from '../../shared/build.js';
import { endProcess } from '../../shared/models.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { dereferenced, kept } from '../library/core.js';
import { declaratorsOf, identifierOf, initializerOf, modifiersOf, nameOf } from '../declarations.js';
import { elementOf, sizeOf } from '../syntax/types.js';
import { lowerDispose } from './calls.js';
import { lower } from './expressions.js';
import { declareAll, lowerGuarded } from './patterns.js';
import { readLocal, type Local, type CSharpScope, type Typed } from './scope.js';

type Lowering = (node: Syntax, scope: CSharpScope) => Statement | Statement[];

export function lowerStatements(nodes: readonly Syntax[], scope: CSharpScope): Statement[] {
  for (const node of nodes) {
    if (node.type !== 'local_function_statement') continue;
    scope.functions.set(nameOf(node), scope.unit.innerRoutine(node, scope.method.routine, scope));
  }
  return nodes.flatMap((node) =>
    [position(node.site), scope.deeper(() => STATEMENTS[node.type]?.(node, scope) ?? [])].flat(),
  );
}

function nested(node: Syntax | undefined, scope: CSharpScope): Statement {
  return block(lowerStatements(node?.type === 'block' ? node.children : node ? [node] : [], scope.nested()));
}

const valueOf = (node: Syntax | undefined, scope: CSharpScope) => node && lower(node, scope).value;
const lastChild: Lowering = (node, scope) => nested(node.children.at(-1), scope);

/** `then` gives what follows each variable's declaration. */
function lowerDeclaration(node: Syntax, scope: CSharpScope, then?: (local: Local) => Statement): Statement[] {
  const declared = scope.typeOf(node.field('type'));
  const isConstant = node.parent !== undefined && modifiersOf(node.parent).includes('const');
  return declaratorsOf(node).flatMap((declarator) => {
    const initializer = initializerOf(declarator);
    const initial = initializer && lower(initializer, scope, declared);
    const pattern = declarator.child('tuple_pattern');
    if (pattern) return declareAll(pattern, initial?.value ?? unknown(), scope);
    const local = scope.declare(nameOf(declarator), declared ?? initial?.type, {
      byReference: node.field('type')?.type === 'ref_type',
      initializer: isConstant ? () => initial?.value : undefined,
    });
    // The runtime zeroes a variable that the program has yet to set, so a failed open leaves a null handle.
    const zero = sizeOf(local.type) === 8 ? literal(0) : builtin(() => ZEROED, declarator.site);
    return [declare(local.variable, initial?.value ?? zero), ...(then ? [then(local)] : [])];
  });
}

function disposeLater(resource: Typed, node: Syntax, scope: CSharpScope): Statement {
  return { kind: 'defer', body: evaluate(lowerDispose(resource, node.site, scope)) };
}

/** A declaration or an expression, and then a body: `using`, `fixed` and `lock`. */
function lowerWithResource(node: Syntax, outer: CSharpScope): Statement {
  const scope = outer.nested();
  const [head] = node.children;
  if (!head) return block([]);
  const isUsing = node.type === 'using_statement';
  const release = isUsing ? (local: Local) => disposeLater(readLocal(local), head, scope) : undefined;
  let statements: Statement[];
  if (head.type === 'variable_declaration') statements = lowerDeclaration(head, scope, release);
  else {
    const { value, type } = lower(head, scope);
    const held = scope.temporary(head.text);
    statements = [declare(held, value), ...(release ? [release({ variable: held, type })] : [])];
  }
  return block([...statements, nested(node.children.at(-1), scope)]);
}

function lowerFor(node: Syntax, outer: CSharpScope): Statement {
  const scope = outer.nested();
  const header = (name: string) =>
    node
      .fields(name)
      .filter(({ type }) => type !== ',')
      .flatMap((part) =>
        part.type === 'variable_declaration' ? lowerDeclaration(part, scope) : evaluate(lower(part, scope).value),
      );
  const start = header('initializer');
  const test = valueOf(node.field('condition'), scope);
  const body = nested(node.field('body'), scope);
  return block([...start, { kind: 'loop', test, body, update: sequence(header('update'), literal(null)) }]);
}

function lowerForEach(node: Syntax, outer: CSharpScope): Statement {
  const scope = outer.nested();
  const [left, right] = [node.field('left'), node.field('right')];
  if (!left || !right) return block([]);
  const collection = lower(right, scope);
  const isName = left.type === 'identifier';
  const item = scope.declare(
    isName ? identifierOf(left) : '_',
    scope.typeOf(node.field('type')) ?? elementOf(collection.type),
  );
  const parts = isName ? [] : declareAll(left, variable(item.variable), scope);
  const body = block([...parts, nested(node.field('body'), scope)]);
  return { kind: 'each', item: item.variable, collection: builtin(dereferenced, right.site, collection.value), body };
}

/** The labels may be any patterns, so they are tried in turn, and the switch itself goes by the section's number. */
function lowerSwitch(node: Syntax, outer: CSharpScope): Statement {
  const subjectNode = node.field('value');
  const { value, type } = subjectNode ? lower(subjectNode, outer) : { value: unknown(), type: undefined };
  const scope = outer.nested();
  scope.switchLabel = `switch ${node.start}`;
  const held = scope.temporary(subjectNode?.text);
  const sections = (node.field('body')?.children ?? []).map((section) => {
    const colon = section.child(':')?.start ?? section.end;
    const label = section.children.filter(({ start }) => start < colon);
    const test = label.length > 0 ? lowerGuarded(label, { value: variable(held), type }, scope) : undefined;
    const statements = lowerStatements(section.children.slice(label.length), scope);
    return { test, body: [{ kind: 'label', label: caseLabel(label[0], scope) } as const, ...statements] };
  });
  const tests = sections.flatMap(({ test }, index) => (test ? [[test, index] as const] : []));
  const subject = firstThatHolds(
    tests,
    sections.findIndex(({ test }) => !test),
    scope,
  );
  const cases = sections.map(({ body }, index) => ({ values: [literal(index)], body }));
  return block([declare(held, value), { kind: 'switch', subject, cases }]);
}

/** Laid out flat, because a switch may have more cases than expressions may nest. */
function firstThatHolds(
  tests: readonly (readonly [Expression, number])[],
  otherwise: number,
  scope: CSharpScope,
): Expression {
  const chosen = variable(scope.temporary());
  const choose = (index: number) => evaluate(assign(chosen, literal(index)));
  const steps = tests.map(([test, index]): Statement => {
    const isOpen = binary('==', chosen, literal(otherwise));
    return { kind: 'if', test: { kind: 'and', left: isOpen, right: test }, then: choose(index) };
  });
  return sequence([choose(otherwise), ...steps], chosen);
}

function caseLabel(value: Syntax | undefined, scope: CSharpScope): string {
  return `${scope.switchLabel} ${value?.text ?? 'default'}`;
}

/** Which exception was thrown is not known. One that no clause takes is not followed: that path assumes too much. */
function lowerTry(node: Syntax, scope: CSharpScope): Statement {
  const clauses = node.children.filter(({ type }) => type === 'catch_clause');
  const guarded = scope.nested();
  const types = clauses.map((clause) => scope.typeOf(clause.child('catch_declaration')?.field('type')));
  guarded.caught = new Set([...scope.caught, ...types]);
  const body = nested(node.field('body'), guarded);
  const handlers = clauses.map((clause) => {
    const inner = scope.nested();
    const caught = clause.child('catch_declaration');
    const exception = inner.declare((caught && nameOf(caught)) || '_', inner.typeOf(caught?.field('type'))).variable;
    const filter = valueOf(clause.child('catch_filter_clause')?.children[0], inner) ?? literal(true);
    const applies = clause === clauses.at(-1) ? filter : conditional(unknown(), filter, literal(false));
    const test = sequence([evaluate(assign(variable(exception), unknown()))], applies);
    return { test, then: nested(clause.field('body'), inner) };
  });
  const uncaught = evaluate(builtin(endProcess, node.site));
  const handler = handlers.reduceRight(
    (rest, { test, then }): Statement => ({ kind: 'if', test, then, else: rest }),
    uncaught,
  );
  const finalizer = node.child('finally_clause')?.child('block');
  return {
    kind: 'try',
    body,
    handler: clauses.length > 0 ? { body: handler, expectsNull: clauses.some(expectsNull) } : undefined,
    finalizer: finalizer && nested(finalizer, scope),
  };
}

/** A clause that names the exception, or swallows them all, is the program's test. One that reports it is not. */
function expectsNull(clause: Syntax): boolean {
  const caught = clause.child('catch_declaration');
  const type = caught?.field('type')?.text ?? 'Exception';
  if (clause.descendants('identifier').some(({ text }) => text === 'NullReferenceException')) return true;
  const parts = clause.field('body')?.descendants('identifier', 'throw_statement') ?? [];
  const reports = parts.some((part) => part.type !== 'identifier' || part.text === (caught && nameOf(caught)));
  return /\b(System)?Exception$/.test(type) && !reports;
}

const STATEMENTS: Readonly<Record<string, Lowering>> = {
  block: nested,
  checked_statement: lastChild,
  unsafe_statement: lastChild,
  expression_statement: (node, scope) => node.children.map((child) => evaluate(lower(child, scope).value)),
  local_declaration_statement(node, scope) {
    const declaration = node.child('variable_declaration');
    const release = node.child('using') && ((local: Local) => disposeLater(readLocal(local), node, scope));
    return declaration ? lowerDeclaration(declaration, scope, release) : [];
  },
  if_statement(node, scope) {
    const test = valueOf(node.field('condition'), scope) ?? unknown();
    const then = nested(node.field('consequence'), scope);
    const otherwise = node.field('alternative');
    return { kind: 'if', test, then, else: otherwise && nested(otherwise, scope) };
  },
  while_statement(node, outer) {
    const scope = outer.nested();
    return { kind: 'loop', test: valueOf(node.field('condition'), scope), body: nested(node.field('body'), scope) };
  },
  do_statement(node, scope) {
    const body = nested(node.field('body'), scope);
    return { kind: 'loop', body, test: valueOf(node.field('condition'), scope.nested()), testsAfter: true };
  },
  for_statement: lowerFor,
  foreach_statement: lowerForEach,
  switch_statement: lowerSwitch,
  try_statement: lowerTry,
  using_statement: lowerWithResource,
  fixed_statement: lowerWithResource,
  lock_statement: lowerWithResource,
  break_statement: ({ site }) => ({ kind: 'break', site }),
  continue_statement: ({ site }) => ({ kind: 'continue', site }),
  throw_statement: (node, scope) => ({ kind: 'throw', value: valueOf(node.children[0], scope), site: node.site }),
  return_statement({ children: [result], site }, scope) {
    return { kind: 'return', value: result && lower(result, scope, scope.method.routine.returns).value, site };
  },
  yield_statement({ children: [item], site }, scope) {
    return item ? evaluate(builtin(kept, site, lower(item, scope).value)) : { kind: 'return', site };
  },
  goto_statement(node, scope) {
    const [target] = node.children;
    const label = node.child('case', 'default') ? caseLabel(target, scope) : identifierOf(target);
    return { kind: 'goto', label, site: node.site };
  },
  labeled_statement({ children: [name, ...rest] }, scope) {
    return [{ kind: 'label', label: identifierOf(name) }, ...lowerStatements(rest, scope)];
  },
};
