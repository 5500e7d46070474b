/** Array methods that run a callback for each item, as the loops that they are. */
import type { Expression, Site, Statement } from '../../../analysis/form/program.js';
import type { Model } from '../../../analysis/machine.js';
import {
  assign,
  binary,
  block,
  builtin,
  declare,
  evaluate,
  increment,
  literal,
  member,
  not,
  sequence,
  unknown,
  variable,
} from '../../shared/build.js';
import {
  collect,
  gather,
  itemsToIterate,
  noneOf,
  notYetFound,
  resultsFor,
  somePosition,
} from '../library/iteration.js';
import { bare, isNamed, keyName, memberName, type CallNode, type Node } from './ast.js';
import { definitionsOf } from './calls.js';
import { lowerExpression } from './expressions.js';
import type { ScriptFrame } from './frame.js';

interface Turn {
  /** The callback's call. */
  readonly outcome: Expression;
  readonly item: Expression;
  readonly index: Expression;
  /** Ends the loop with this result if the test holds. */
  readonly stopIf: (test: Expression, result: Expression) => Statement;
  readonly keep: (value: Expression) => Statement;
  /** Adds to the result. */
  readonly append: (value: Expression) => Statement;
}

interface Iterator {
  readonly turn: (turn: Turn) => Statement;
  /** The result when the loop runs to its end, or the model that makes it from the list. */
  readonly otherwise: Expression | Model;
}

const collecting: Iterator = { turn: ({ outcome, keep }) => keep(outcome), otherwise: unknown() };
const listing: Iterator = { turn: ({ outcome, append }) => append(outcome), otherwise: { kind: 'list', items: [] } };
const finding: Iterator = { turn: ({ outcome, item, stopIf }) => stopIf(outcome, item), otherwise: noneOf };
const mapping: Iterator = { ...collecting, otherwise: resultsFor };

export const ITERATORS: ReadonlyMap<string, Iterator> = new Map([
  ['forEach', { turn: ({ outcome }) => evaluate(outcome), otherwise: literal(undefined) }],
  ['map', collecting],
  ['flatMap', collecting],
  ['from', collecting],
  [
    'filter',
    { turn: ({ outcome, item, keep }) => ({ kind: 'if', test: outcome, then: keep(item) }), otherwise: unknown() },
  ],
  ['some', { turn: ({ outcome, stopIf }) => stopIf(outcome, literal(true)), otherwise: notYetFound }],
  ['every', { turn: ({ outcome, stopIf }) => stopIf(not(outcome), literal(false)), otherwise: literal(true) }],
  ['find', finding],
  ['findIndex', { turn: ({ outcome, index, stopIf }) => stopIf(outcome, index), otherwise: literal(-1) }],
  ['reduce', collecting],
]);

export function callOf(callee: Expression, site: Site, ...values: Expression[]): Expression {
  return { kind: 'call', callee, arguments: values.map((value) => ({ value, site })), site };
}

export function lowerCallbackCall(frame: ScriptFrame, node: CallNode): Expression | undefined {
  const callee = bare(node.callee);
  const name = memberName(callee) ?? '';
  const isListed = name === 'map' && callee.type === 'MemberExpression' && callee.object.type === 'ArrayExpression';
  const iterator = name === 'map' && frame.script.takesRoutes ? mapping : isListed ? listing : ITERATORS.get(name);
  if (!iterator || callee.type !== 'MemberExpression' || frame.script.outline.methods.has(name)) return undefined;
  if (name === 'from' && !isNamed(callee.object, 'Array')) return undefined;
  const [source, callback, start] = name === 'from' ? node.arguments : [callee.object, ...node.arguments];
  if (!source || !callback || !isFollowed(frame, bare(callback)) || (name === 'reduce') !== (start !== undefined)) {
    return undefined;
  }

  const site = frame.site(node);
  const statements: Statement[] = [];
  const collection = frame.hold(lowerExpression(frame, source), statements);
  const action = frame.hold(lowerExpression(frame, callback), statements);
  const [item, index, result] = [frame.temporary(), frame.temporary(), frame.temporary()];
  const { otherwise } = iterator;
  const unlessStopped = typeof otherwise === 'function' ? builtin(otherwise, site, collection) : otherwise;
  statements.push(declare(index, literal(0)), declare(result, start ? lowerExpression(frame, start) : unlessStopped));

  const args = [variable(item), variable(index)];
  const turn = start
    ? evaluate(assign(variable(result), callOf(action, site, variable(result), ...args)))
    : iterator.turn({
        outcome: callOf(action, site, ...args),
        item: variable(item),
        index: builtin(somePosition, site),
        keep: (value) => evaluate(assign(variable(result), builtin(gather, site, variable(result), value))),
        append: (value) => evaluate(assign(variable(result), builtin(collect, site, variable(result), value))),
        stopIf: (test, value) => ({
          kind: 'if',
          test,
          then: block([evaluate(assign(variable(result), value)), { kind: 'break', site }]),
        }),
      });
  const update = increment(variable(index), 1, false);
  if (isCount(bare(source))) {
    const test = binary('<', variable(index), member(collection, 'length'));
    statements.push(declare(item, literal(undefined)), { kind: 'loop', test, update, body: turn });
  } else {
    const items = builtin(itemsToIterate, site, collection);
    statements.push({ kind: 'each', item, collection: items, body: block([turn, evaluate(update)]) });
  }
  return sequence(statements, variable(result));
}

/** A callback that is async runs out of step with the loop, and one that is not in sight may be anything. */
function isFollowed(frame: ScriptFrame, callback: Node): boolean {
  const definitions = callback.type === 'MemberExpression' ? [] : definitionsOf(frame.script, callback);
  if (definitions.length === 0) return callback.type === 'Identifier' && frame.script.reach.nodes.has(callback);
  return frame.script.takesRoutes || definitions.every((each) => !('async' in each && each.async));
}

/** `{ length: n }`. */
function isCount(node: Node): boolean {
  return (
    node.type === 'ObjectExpression' && node.properties.some((each) => 'key' in each && keyName(each) === 'length')
  );
}
