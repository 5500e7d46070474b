/** Conditionals, loops, jumps and exceptions. Each has a value. */
import type { Expression, Statement } from '../../../analysis/form/program.js';
import {
  assign,
  block,
  builtin,
  conditional,
  declare,
  evaluate,
  literal,
  not,
  position,
  sequence,
  unknown,
  variable,
} from '../../shared/build.js';
import { dispatch, exceptionOf, type Handler } from '../../shared/scripting/exceptions.js';
import { labelled, leave } from '../../shared/scripting/lowering.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { assignTo } from './assignments.js';
import { rangeOf } from './blocks.js';
import type { RubyContext, Jump } from './context.js';
import { lowerExpression, lowerList, type Lower } from './expressions.js';
import { caseEquals } from '../library/operators.js';

export const NIL = literal(null);

const lastName = ({ text }: Syntax) => text.replace(/^.*::/s, '');

function lowerSeries(nodes: readonly Syntax[], context: RubyContext): Expression {
  const statements = nodes
    .filter(({ type }) => type !== 'heredoc_body')
    .flatMap((node) => [position(node.site), evaluate(lowerExpression(node, context))]);
  const last = statements.pop();
  const value = last?.kind === 'evaluate' ? last.value : NIL;
  return statements.length <= 1 ? value : sequence(statements, value);
}

const lowerIf: Lower = (node, context) => {
  // The body of a modifier comes first, so its assignments make their variables first.
  const body = node.field('body') && lowerExpression(node.field('body'), context);
  const test = lowerExpression(node.field('condition'), context);
  const then = body ?? lowerExpression(node.field('consequence'), context);
  return conditional(
    node.type.startsWith('unless') ? not(test) : test,
    then,
    lowerExpression(node.field('alternative'), context),
  );
};

const lowerCase: Lower = (node, context) => {
  const subject = context.lowering.temporary('subject');
  const given = node.field('value');
  const setUp = declare(subject, lowerExpression(given, context));
  const arms = node.children.filter(({ type }) => type === 'when' || type === 'in_clause');
  const lowered = arms.map((arm) => {
    const tests = arm.fields('pattern').map((pattern) => {
      if (arm.type === 'in_clause' && !/^(integer|constant|scope_resolution)$/.test(pattern.type))
        return unknown(variable(subject));
      const value = lowerExpression(arm.type === 'when' ? pattern.children[0] : pattern, context);
      return given ? builtin(caseEquals, pattern.site, value, variable(subject)) : value;
    });
    const test = tests.reduce((left, right) => ({ kind: 'or', left, right }), literal(false));
    return { test, body: lowerExpression(arm.field('body'), context) };
  });
  const otherwise = lowerExpression(node.child('else'), context);
  return sequence(
    [setUp],
    lowered.reduceRight((rest, { test, body }) => conditional(test, body, rest), otherwise),
  );
};

const lowerLoop: Lower = (node, outer) => {
  const { lowering } = outer;
  const [exit, label, result] = [lowering.label(), lowering.label(), lowering.temporary('result')];
  const next: Jump = (value, site) => block([evaluate(value), { kind: 'continue', label, site }]);
  const context = { ...outer, jumps: { ...outer.jumps, break: leave(exit, result), next } };
  const body = () => evaluate(lowerExpression(node.field('body'), context));
  let loop: Statement;
  if (node.type === 'for') {
    const source = node.field('value')?.children[0];
    const turn = (item: Expression) => block([evaluate(assignTo(node.field('pattern'), item, context)), body()]);
    const range = rangeOf(source, outer);
    loop = range ? lowering.counted(range, label, turn) : lowering.each(lowerExpression(source, outer), label, turn);
  } else {
    const first = node.type.endsWith('modifier') ? body() : undefined;
    const test = lowerExpression(node.field('condition'), context);
    const testsAfter = first && node.field('body')?.type === 'begin';
    loop = {
      kind: 'loop',
      label,
      test: node.type.startsWith('until') ? not(test) : test,
      body: first ?? body(),
      testsAfter,
    };
  }
  return sequence([declare(result, NIL), labelled(exit, [loop])], variable(result));
};

const lowerJump: Lower = (node, context) => {
  const list = node.child('argument_list');
  const value =
    list && list.children.length > 1 ? lowerList(list, context) : lowerExpression(list?.children[0], context);
  const jump = context.jumps[node.type];
  return jump ? sequence([jump(value, node.site)], NIL) : unknown(value);
};

/** The body sits in a loop, which only `retry` goes round. */
function lowerRescued(
  node: Syntax,
  body: readonly Syntax[],
  clauses: readonly Syntax[],
  context: RubyContext,
): Expression {
  const { lowering, program } = context;
  const [label, result] = [lowering.label(), lowering.temporary('result')];
  const finish = leave(label, result);
  const attempt = evaluate(assign(variable(result), lowerSeries(body, context)));
  let retries = false;
  const retry: Jump = (_value, site) => {
    retries = true;
    return { kind: 'continue', label, site };
  };
  const handlers = clauses.map((clause): Handler => {
    const isClause = clause.type === 'rescue' && clause.node.isNamed;
    const target = isClause ? clause.field('variable')?.children[0] : undefined;
    return {
      classes: (isClause ? clause.field('exceptions')?.children.map(lastName) : undefined) ?? ['StandardError'],
      site: clause.site,
      body: (exception) => {
        const inner = { ...context, exception, jumps: { ...context.jumps, retry } };
        const bind = target ? [evaluate(assignTo(target, exception, context))] : [];
        return block([...bind, finish(lowerExpression(isClause ? clause.field('body') : clause, inner), clause.site)]);
      },
    };
  });
  const handler = dispatch(lowering, handlers, program.exceptions, node.site);
  const otherwise = node.child('else');
  const statements: Statement[] = [
    { kind: 'try', body: attempt, handler },
    finish(otherwise ? lowerExpression(otherwise, context) : variable(result), node.site),
  ];
  const whole: Statement = retries ? { kind: 'loop', label, body: block(statements) } : labelled(label, statements);
  return sequence([declare(result, NIL), whole], variable(result));
}

const lowerBegin: Lower = (node, context) => {
  const body = node.children.filter(({ type }) => !/^(rescue|else|ensure)$/.test(type));
  const clauses = node.children.filter(({ type }) => type === 'rescue');
  const value = clauses.length > 0 ? lowerRescued(node, body, clauses, context) : lowerSeries(body, context);
  const ensure = node.child('ensure');
  if (!ensure) return value;
  const result = context.lowering.temporary('result');
  const finalizer = evaluate(lowerSeries(ensure.children, context));
  const attempt: Statement = { kind: 'try', body: evaluate(assign(variable(result), value)), finalizer };
  return sequence([declare(result, NIL), attempt], variable(result));
};

export function lowerRaise(node: Syntax, args: readonly Syntax[], context: RubyContext): Expression {
  const [first, ...rest] = args;
  const constructs = first?.type === 'call' && first.field('method')?.text === 'new';
  const named = constructs ? first.field('receiver') : first;
  let value = context.exception;
  if (named && /^(constant|scope_resolution|string)$/.test(named.type)) {
    const isMessage = named.type === 'string';
    const operands = isMessage ? args : [...(constructs ? (first.field('arguments')?.children ?? []) : []), ...rest];
    const model = exceptionOf(isMessage ? 'RuntimeError' : lastName(named));
    value = builtin(model, node.site, ...operands.map((each) => lowerExpression(each, context)));
  } else if (first) value = lowerExpression(first, context);
  return sequence([{ kind: 'throw', value, site: node.site }], NIL);
}

const lowerChildren: Lower = (node, context) => lowerSeries(node.children, context);

export const CONTROL = new Map<string, Lower>([
  ['program then else do block_body parenthesized_statements interpolation', lowerChildren],
  ['begin body_statement', lowerBegin],
  ['rescue_modifier', (node, context) => lowerRescued(node, node.fields('body'), node.fields('handler'), context)],
  ['if unless elsif conditional if_modifier unless_modifier', lowerIf],
  ['case case_match', lowerCase],
  ['while until while_modifier until_modifier for', lowerLoop],
  ['return break next retry', lowerJump],
]);
