/**
 * Calls with a block. The blocks of iterators and of `open` are lowered in place, where their jumps are plain
 * ones. Any other block becomes a function.
 */
import type { Model } from '../../../analysis/machine.js';
import type { Expression, Statement, Variable } from '../../../analysis/form/program.js';
import { constant } from '../../../analysis/state/values.js';
import {
  assign,
  binary,
  block,
  builtin,
  declare,
  evaluate,
  isNull,
  literal,
  not,
  sequence,
  unknown,
  variable,
  type Count,
} from '../../shared/build.js';
import { store } from '../../shared/scripting/collections.js';
import { dispatch } from '../../shared/scripting/exceptions.js';
import { labelled, leave, Lowering } from '../../shared/scripting/lowering.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import type { MethodCall } from './calls.js';
import { Locals, RETURN, type RubyContext, type Jump } from './context.js';
import { NIL } from './control.js';
import { lowerExpression } from './expressions.js';
import { bindParameters, lowerMethod } from './parameters.js';
import { closeAfterBlock, nextEntry } from '../library/registry.js';

const LOOPS = /^(each|reverse_each|each_pair|each_with_index|each_with_object)$/;
const COLLECTS = /^(map|collect|flat_map|filter_map|select|filter|reject|to_h|sum|count|sort_by|group_by)$/;

const SEARCHES = /^(find|detect|any\?|all\?|none\?)$/;

const iterates = (name: string) => [LOOPS, COLLECTS, SEARCHES].some((names) => names.test(name));

/** What an inline block is wrapped in. `turn` runs the block once with these values, and leaves its value in `last`. */
interface InlineBlock {
  readonly turn: (...values: Expression[]) => Statement;
  readonly last: Variable;
  readonly result: Variable;
  readonly exit: string;
}

type Shape = (inline: InlineBlock) => Statement[];

export function rangeOf(node: Syntax | undefined, context: RubyContext): Count | undefined {
  const inner = node?.type === 'parenthesized_statements' ? node.children[0] : node;
  if (inner?.type !== 'range') return undefined;
  const end = inner.field('end');
  const to = end && !/^(nil|Float::INFINITY)$/.test(end.text) ? lowerExpression(end, context) : undefined;
  return { from: lowerExpression(inner.field('begin'), context), to, step: 1, inclusive: !inner.child('...') };
}

function countOf({ name, receiver, args }: MethodCall, context: RubyContext): Count | undefined {
  const [from, to] = [() => lowerExpression(receiver, context), () => args[0] && lowerExpression(args[0], context)];
  if (name === 'times') return { from: literal(0), to: from(), step: 1 };
  if (name === 'upto' || name === 'downto')
    return { from: from(), to: to(), step: name === 'upto' ? 1 : -1, inclusive: true };
  if (name === 'step' && args.length === 0) return { from: from(), step: 1 };
  if (!iterates(name)) return undefined;
  if (receiver?.field('method')?.text === 'times')
    return { from: literal(0), to: lowerExpression(receiver.field('receiver'), context), step: 1 };
  const range = rangeOf(receiver, context);
  if (name !== 'reverse_each' || !range) return range;
  return (
    range.to && {
      from: binary('-', range.to, literal(range.inclusive ? 0 : 1)),
      to: range.from,
      step: -1,
      inclusive: true,
    }
  );
}

/** Win32::Registry walks its entries with a rising index. */
function enumeration({ name, receiver, site }: MethodCall, context: RubyContext): Shape {
  const { lowering } = context;
  const [key, entry] = [lowering.temporary(receiver?.text ?? 'key'), lowering.temporary('entry')];
  return ({ turn, exit }) => [
    declare(key, lowerExpression(receiver, context)),
    lowering.counted({ from: literal(0), step: 1 }, lowering.label(), (index) =>
      block([
        declare(entry, builtin(nextEntry(name), site, variable(key), index)),
        { kind: 'if', test: isNull(variable(entry)), then: { kind: 'break', label: exit, site } },
        turn(variable(entry), unknown(), unknown()),
      ]),
    ),
  ];
}

function iteration(call: MethodCall, context: RubyContext): Shape | undefined {
  const { name, receiver, site } = call;
  const { lowering } = context;
  const range = countOf(call, context);
  if (!range && !iterates(name)) return undefined;
  return (frame) => {
    const { turn, last, result } = frame;
    const collect = COLLECTS.test(name) ? [evaluate(builtin(store, site, variable(last)))] : [];
    const body = (item: Expression) =>
      block([
        name.startsWith('each_with') ? turn(item, unknown()) : turn(item),
        ...(SEARCHES.test(name) ? [stopAtAnswer(call, item, frame)] : collect),
      ]);
    const label = lowering.label();
    const loop = range
      ? lowering.counted(range, label, body)
      : lowering.each(lowerExpression(receiver, context), label, body);
    const exhausted = name.endsWith('?') ? literal(name !== 'any?') : NIL;
    return SEARCHES.test(name) ? [loop, evaluate(assign(variable(result), exhausted))] : [loop];
  };
}

/** What is found is taken to be neither nil nor false. */
const found: Model = (machine, [item]) => item && machine.branch(item, (holds) => (holds ? item : machine.exit()));

function stopAtAnswer({ name, site }: MethodCall, item: Expression, { last, result, exit }: InlineBlock): Statement {
  const answer = name.endsWith('?') ? literal(name === 'any?') : builtin(found, site, item);
  const test = name === 'all?' ? not(variable(last)) : variable(last);
  return { kind: 'if', test, then: leave(exit, result)(answer, site) };
}

/** `loop` ends quietly at a StopIteration. */
function endlessLoop({ site }: MethodCall, body: Syntax, { lowering, program }: RubyContext): Shape {
  return ({ turn }) => {
    const loop: Statement = { kind: 'loop', body: turn() };
    if (!program.namesIn(body).includes('StopIteration')) return [loop];
    const stop = { classes: ['StopIteration'], site, body: () => block([]) };
    return [{ kind: 'try', body: loop, handler: dispatch(lowering, [stop], program.exceptions, site) }];
  };
}

function shapeOf(call: MethodCall, body: Syntax, plainCall: () => Expression, context: RubyContext): Shape | undefined {
  const { name, receiver } = call;
  if (!receiver) return name === 'loop' ? endlessLoop(call, body, context) : undefined;
  const deletesFromReceiver =
    name === 'each' &&
    body
      .descendants('call')
      .some(
        (each) => each.field('receiver')?.text === receiver.text && each.field('method')?.text.startsWith('delete'),
      );
  if (name === 'each_key' || name === 'each_value' || deletesFromReceiver) return enumeration(call, context);

  const opens = name === 'open' || name === 'create';
  const allocates = name === 'malloc' || (name === 'new' && /(MemoryPointer|Buffer)$/.test(receiver.text));
  if (!opens && !allocates && !/^(tap|then|yield_self|synchronize)$/.test(name)) return iteration(call, context);
  const subject = context.lowering.temporary(body.field('parameters')?.children[0]?.text ?? 'subject');
  return ({ turn, last, result }) => [
    declare(subject, opens || allocates ? plainCall() : lowerExpression(receiver, context)),
    ...(opens
      ? [
          {
            kind: 'defer',
            body: evaluate(builtin(closeAfterBlock, { ...body.site, start: body.end - 1 }, variable(subject))),
          } as const,
        ]
      : []),
    turn(variable(subject)),
    evaluate(assign(variable(result), name === 'tap' ? variable(subject) : variable(last))),
  ];
}

/** The call with its block in place, if the method is one whose use of a block is known. */
export function lowerInline(
  call: MethodCall,
  body: Syntax,
  plainCall: () => Expression,
  context: RubyContext,
): Expression | undefined {
  const shape = shapeOf(call, body, plainCall, context);
  if (!shape) return undefined;
  const { lowering } = context;
  const [exit, result, last] = [lowering.label(), lowering.temporary('result'), lowering.temporary('value')];
  const turn = (...values: Expression[]): Statement => {
    const done = lowering.label();
    const locals = new Locals(lowering.owner, context.locals);
    const inner = {
      ...context,
      locals,
      jumps: { ...context.jumps, break: leave(exit, result), next: leave(done, last) },
    };
    const nodes = body.field('parameters')?.children;
    const implicit = nodes
      ? []
      : ['_1', 'it'].filter((name) => context.program.namesIn(body).includes(name)).slice(0, 1);
    const bind = nodes
      ? bindParameters(nodes, values, inner)
      : implicit.flatMap((each) => (locals.find(each) ? [] : declare(locals.addParameter(each), values[0] ?? NIL)));
    const run = evaluate(assign(variable(last), lowerExpression(body.field('body'), inner)));
    return labelled(done, [...locals.declarations(), ...bind, run]);
  };
  const statements = shape({ turn, last, result, exit });
  return sequence([declare(result, unknown()), declare(last, NIL), labelled(exit, statements)], variable(result));
}

export function lowerClosure(node: Syntax, jumps: RubyContext['jumps'], context: RubyContext): Expression {
  return context.program.closure(node, context.lowering.owner, (self) => {
    const locals = new Locals(self, context.locals);
    return lowerMethod(node, { ...context, lowering: new Lowering(self), locals, jumps: { next: RETURN, ...jumps } });
  });
}

/**
 * `break` and `return` leave the method that was given the block, running its `ensure` on the way. They travel as
 * exceptions that no `rescue` catches, up to the call.
 */
export function lowerWithClosure(
  node: Syntax,
  callWith: (closure: Expression) => Expression,
  context: RubyContext,
): Expression {
  const kinds = ['break', 'return'].filter((kind) => node.descendants(kind).length > 0);
  const tagOf = (kind: string) => `${kind} from ${node.start}`;
  const jump = (kind: string): Jump => {
    const pack: Model = (_machine, holds) => ({ kind: 'host', tag: tagOf(kind), holds });
    return (value, site) => ({ kind: 'throw', value: builtin(pack, site, value), site });
  };
  const call = callWith(lowerClosure(node, Object.fromEntries(kinds.map((kind) => [kind, jump(kind)])), context));
  if (kinds.length === 0) return call;

  const { site } = node;
  const [result, exception] = [context.lowering.temporary('result'), context.lowering.temporary('jump')];
  const carried = builtin(
    (_machine, [thrown]) => (thrown?.kind === 'host' ? thrown.holds?.[0] : undefined),
    site,
    variable(exception),
  );
  const land = (kind: string) =>
    (kind === 'return' ? context.jumps.return?.(carried, site) : undefined) ??
    evaluate(assign(variable(result), carried));
  const body = kinds.reduce<Statement>(
    (otherwise, kind) => {
      const isJump: Model = (_machine, [thrown]) => constant(thrown?.kind === 'host' && thrown.tag === tagOf(kind));
      return { kind: 'if', test: builtin(isJump, site, variable(exception)), then: land(kind), else: otherwise };
    },
    evaluate(builtin(throwOn, site, variable(exception))),
  );
  const attempt: Statement = {
    kind: 'try',
    body: evaluate(assign(variable(result), call)),
    handler: { exception, body },
  };
  return sequence([declare(result, NIL), attempt], variable(result));
}

/** Unseen code is taken to throw only because the handler above is there, so such a path is dropped. */
const throwOn: Model = (machine, [thrown]) =>
  thrown?.kind === 'unknown' && !thrown.origin ? machine.exit() : machine.raise(thrown);
