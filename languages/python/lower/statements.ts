import type { Expression, Statement } from '../../../analysis/form/program.js';
import {
  binary,
  block,
  builtin,
  declare,
  evaluate,
  literal,
  not,
  position,
  unknown,
  variable,
} from '../../shared/build.js';
import { store } from '../../shared/scripting/collections.js';
import { dispatch, exceptionOf, type Handler } from '../../shared/scripting/exceptions.js';
import { labelled } from '../../shared/scripting/lowering.js';
import { endProcess } from '../../shared/models.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { assignTo } from './assignments.js';
import { SEQUENCE } from '../declarations.js';
import type { PythonContext } from './context.js';
import { lowerArguments, lowerExpression, lowerTest } from './expressions.js';
import { lowerGeneratorLoop } from './generators.js';
import { lowerIteration } from './iteration.js';
import { enterContext, exitContext } from '../library/managers.js';

type Lower = (node: Syntax, context: PythonContext) => Statement;

const NOTHING = block([]);

export function lowerStatement(node: Syntax | undefined, context: PythonContext): Statement {
  const lower = node && STATEMENTS.get(node.type);
  return lower ? context.lowering.nested(() => lower(node, context)) : NOTHING;
}

const holdsYield = (node: Syntax | undefined, { stopsAtYield }: PythonContext) =>
  stopsAtYield && node?.descendants('yield').length;

export const lowerStatements = (nodes: readonly Syntax[], context: PythonContext): Statement[] =>
  nodes.flatMap((node) => [position(node.site), lowerStatement(node, context)]);

const lowerAll: Lower = (node, context) => block(lowerStatements(node.children, context));

const lowerIf: Lower = (node, context) =>
  [node, ...node.fields('alternative')].reduceRight<Statement>((otherwise, clause) => {
    if (clause.type === 'else_clause') return lowerStatement(clause, context);
    const test = lowerTest(clause.field('condition'), context);
    return { kind: 'if', test, then: lowerStatement(clause.field('consequence'), context), else: otherwise };
  }, NOTHING);

/** `break` leaves a block that also holds the loop's `else`. */
const lowerLoop: Lower = (node, context) => {
  const loop = { exit: context.lowering.label(), next: context.lowering.label() };
  const body = lowerStatement(node.field('body'), { ...context, loop });
  const repeat: Statement =
    node.type === 'for_statement'
      ? (lowerGeneratorLoop(node, context, loop.next, body) ?? lowerIteration(node, context, loop.next, body))
      : { kind: 'loop', label: loop.next, test: lowerTest(node.field('condition'), context), body };
  return labelled(loop.exit, [repeat, lowerStatement(node.field('alternative'), context)]);
};

function classNames(node: Syntax | undefined): string[] {
  if (!node) return ['BaseException'];
  const isGroup = SEQUENCE.test(node.type) || /^(parenthesized_expression|argument_list)$/.test(node.type);
  return (isGroup ? node.children : [node]).map(({ text }) => text.replace(/^.*\./s, ''));
}

function splitAlias(node: Syntax | undefined): [Syntax | undefined, Syntax | undefined] {
  const inner = node?.type === 'parenthesized_expression' ? node.children[0] : node;
  return inner?.type === 'as_pattern' ? [inner.children[0], inner.field('alias')?.children[0]] : [node, undefined];
}

/** A handler that ends leaves a block that also holds the `else`. */
const lowerTry: Lower = (node, context) => {
  const { lowering, file } = context;
  const done = lowering.label();
  const clauses = node.children.filter(({ type }) => type === 'except_clause');
  const handlers = clauses.map((clause): Handler => {
    const [classes, alias] = splitAlias(clause.field('value'));
    return {
      classes: classNames(classes),
      site: clause.site,
      body: (exception) =>
        block([
          alias ? evaluate(assignTo(alias, exception, context)) : NOTHING,
          lowerStatement(clause.child('block'), { ...context, exception }),
          { kind: 'break', label: done, site: clause.site },
        ]),
    };
  });
  const body = lowerStatement(node.field('body'), context);
  const handler = dispatch(lowering, handlers, file.exceptions, node.site);
  const handled = labelled(done, [{ kind: 'try', body, handler }, lowerStatement(node.child('else_clause'), context)]);
  const finalizer = node.child('finally_clause');
  return finalizer && !holdsYield(node, context)
    ? { kind: 'try', body: handled, finalizer: lowerStatement(finalizer, context) }
    : handled;
};

function lowerWithItem(item: Syntax, body: Statement, context: PythonContext): Statement {
  const [value, alias] = splitAlias(item.field('value'));
  if (value?.type === 'call' && context.scope.externalPathOf(value.field('function')) === 'contextlib.suppress') {
    const suppress: Handler = { classes: classNames(value.field('arguments')), site: item.site, body: () => NOTHING };
    return { kind: 'try', body, handler: dispatch(context.lowering, [suppress], context.file.exceptions, item.site) };
  }
  const manager = context.lowering.temporary(alias?.text ?? 'manager');
  const entered = builtin(enterContext, item.site, variable(manager));
  return block([
    declare(manager, lowerExpression(value, context)),
    evaluate(alias ? assignTo(alias, entered, context) : entered),
    holdsYield(item.parent?.parent, context)
      ? evaluate(builtin(store, item.site, variable(manager)))
      : { kind: 'defer', body: evaluate(builtin(exitContext, item.site, variable(manager))) },
    body,
  ]);
}

const lowerWith: Lower = (node, context) =>
  (node.child('with_clause')?.children ?? []).reduceRight(
    (body, item) => lowerWithItem(item, body, context),
    lowerStatement(node.field('body'), context),
  );

const lowerRaise: Lower = (node, context) => {
  const [raised] = node.children;
  const { site } = node;
  if (!raised) return { kind: 'throw', value: context.exception, site };
  const name = classNames(raised.field('function') ?? raised)[0] ?? '';
  if (name === 'WinError' || !/^_?[A-Z]/.test(name))
    return { kind: 'throw', value: lowerExpression(raised, context), site };
  const args = lowerArguments(raised.field('arguments'), context).map(({ value }) => value);
  if (name === 'SystemExit') return evaluate(builtin(endProcess, site, ...args));
  return { kind: 'throw', value: builtin(exceptionOf(name), site, ...args), site };
};

/** A failed assertion is not an error path that the program means to survive. */
const lowerAssert: Lower = (node, context) => ({
  kind: 'if',
  test: not(lowerTest(node.children[0], context)),
  then: evaluate(builtin(endProcess, node.site)),
});

function matches(pattern: Syntax, subject: Expression, context: PythonContext): Expression {
  const [inner] = pattern.children;
  if (pattern.text === '_' || /^[a-z_]\w*$/.test(pattern.text)) return literal(true);
  if (pattern.type === 'case_pattern' && inner && inner.text === pattern.text) return matches(inner, subject, context);
  if (/^(integer|string|none|dotted_name)$/.test(pattern.type))
    return binary('==', subject, lowerExpression(pattern, context));
  if (pattern.type !== 'union_pattern' || pattern.child('-')) return unknown(subject);
  return pattern.children
    .map((each) => matches(each, subject, context))
    .reduce((left, right) => ({ kind: 'or', left, right }), literal(false));
}

const lowerMatch: Lower = (node, context) => {
  const subject = context.lowering.temporary('subject');
  const cases = (node.field('body')?.children ?? []).reduceRight<Statement>((otherwise, clause) => {
    const [pattern, ...more] = clause.children.filter(({ type }) => type === 'case_pattern');
    const guard = clause.field('guard')?.children[0];
    const left =
      pattern && more.length === 0 ? matches(pattern, variable(subject), context) : unknown(variable(subject));
    const test: Expression = guard ? { kind: 'and', left, right: lowerTest(guard, context) } : left;
    return { kind: 'if', test, then: lowerStatement(clause.field('consequence'), context), else: otherwise };
  }, NOTHING);
  const values = node.fields('subject').map((each) => lowerExpression(each, context));
  return block([declare(subject, values.length === 1 ? values[0] : unknown(...values)), cases]);
};

const lowerDefinition: Lower = (node, context) => {
  const name = node.field('name');
  const { file, scope } = context;
  if (!name) return NOTHING;
  const isGlobal = scope.options.kind !== 'function' && scope.definitionOf(name.text);
  const bind = isGlobal ? NOTHING : evaluate(assignTo(name, file.valueOf(node, scope), context));
  if (node.type !== 'class_definition') return bind;
  return block([lowerStatement(node.field('body'), { ...context, scope: file.classOf(node, scope).scope }), bind]);
};

const lowerExpressions: Lower = (node, context) =>
  block(
    node.children.map((child) => {
      if (child.type === 'call') context.file.program.ctypes.noteDroppedResult(child.site);
      return evaluate(lowerExpression(child, context));
    }),
  );

const lowerReturn: Lower = ({ children: [value], site }, context) =>
  context.consumer
    ? { kind: 'break', label: context.consumer.done, site }
    : { kind: 'return', value: value ? lowerExpression(value, context) : literal(null), site };

const STATEMENTS = new Map<string, Lower>(
  Object.entries<Lower>({
    block: lowerAll,
    else_clause: lowerAll,
    finally_clause: lowerAll,
    decorated_definition: lowerAll,
    function_definition: lowerDefinition,
    class_definition: lowerDefinition,
    expression_statement: lowerExpressions,
    print_statement: lowerExpressions,
    delete_statement: (node, context) =>
      block(node.descendants('call').length > 0 ? [lowerExpressions(node, context)] : []),
    if_statement: lowerIf,
    for_statement: lowerLoop,
    while_statement: lowerLoop,
    try_statement: lowerTry,
    with_statement: lowerWith,
    match_statement: lowerMatch,
    raise_statement: lowerRaise,
    assert_statement: lowerAssert,
    break_statement: ({ site }, { loop }) => (loop ? { kind: 'break', label: loop.exit, site } : NOTHING),
    continue_statement: ({ site }, { loop }) => (loop ? { kind: 'continue', label: loop.next, site } : NOTHING),
    return_statement: lowerReturn,
  }),
);
