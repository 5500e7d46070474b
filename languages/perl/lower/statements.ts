/** Lowers statements, and the jumps that Perl writes as expressions. */
import type { Expression, Site, Statement } from '../../../analysis/form/program.js';
import {
  assign,
  binary,
  block,
  countedLoop,
  declare,
  evaluate,
  literal,
  position,
  sequence,
  unknown,
  variable,
} from '../../shared/build.js';
import { lowerTerm, lowerTest, UNDEF } from './expressions.js';
import type { PerlScope } from './scope.js';
import type { Block, Command, Loop, Term } from '../syntax/tree.js';

/** What becomes of the value of a block's last statement. */
type Ending = (value: Expression, site: Site) => Statement;

export function lowerBlock(body: Block, outer: PerlScope, ending?: Ending): Statement[] {
  const scope = outer.inner();
  const commands = body.filter(({ kind }) => kind !== 'nothing');
  return commands.flatMap((command, index) => [
    position(scope.site(command)),
    scope.program.nesting.nested(() =>
      lowerCommand(command, scope, index === commands.length - 1 ? ending : undefined),
    ),
  ]);
}

function lowerCommand(command: Command, scope: PerlScope, ending?: Ending): Statement {
  switch (command.kind) {
    case 'nothing':
      return block([]);
    case 'term':
      return (ending ?? evaluate)(lowerTerm(command.term, scope), scope.site(command));
    case 'if': {
      const inner = scope.inner();
      const test = lowerTest(command.test, inner);
      const [then, otherwise] = [
        lowerBlock(command.then, inner, ending),
        lowerBlock(command.else ?? [], inner, ending),
      ];
      return { kind: 'if', test, then: block(then), else: block(otherwise) };
    }
    case 'block': {
      const [inner, label] = enterLoop(command, scope, true);
      return { kind: 'block', label, body: lowerBlock(command.body, inner, ending) };
    }
    case 'defer':
      return { kind: 'defer', body: block(lowerBlock(command.body, scope)) };
    case 'loop':
      return lowerLoop(command, scope);
    case 'foreach':
      return lowerForeach(command, scope);
    case 'try': {
      const [body, handler, finalizer] = [command.body, command.handler, command.finalizer].map(
        (part, index) => part && block(lowerBlock(part, scope, index < 2 ? ending : undefined)),
      );
      return { kind: 'try', body: body ?? block([]), handler: { body: handler ?? block([]) }, finalizer };
    }
  }
}

function enterLoop(
  command: { readonly label?: string; readonly start: number },
  scope: PerlScope,
  isBlock = false,
): [PerlScope, string] {
  const label = `loop ${command.start}`;
  return [scope.inner({ loops: [{ name: command.label, label, isBlock }, ...scope.targets.loops] }), label];
}

function lowerLoop(command: Command & Loop, outer: PerlScope): Statement {
  const [scope, label] = enterLoop(command, outer);
  const first = command.first ? [evaluate(lowerTerm(command.first, scope))] : [];
  const test = command.test && lowerTest(command.test, scope);
  const body = block(lowerBlock(command.body, scope));
  const update = command.update && sequence(lowerBlock(command.update, scope), UNDEF);
  return block([...first, { kind: 'loop', label, test, body, update, testsAfter: command.testsAfter }]);
}

const unwrapped = (term: Term): Term =>
  term.kind === 'list' && term.items.length === 1 && term.items[0] ? unwrapped(term.items[0]) : term;

function lowerForeach(command: Command & { kind: 'foreach' }, outer: PerlScope): Statement {
  const [scope, label] = enterLoop(command, outer);
  const list = unwrapped(command.list);
  const [reversed] =
    list.kind === 'call' && list.name === 'reverse' && list.arguments.length === 1 ? list.arguments : [];
  const range = reversed ? unwrapped(reversed) : list;
  const item = scope.declare(command.item?.kind === 'variable' ? command.item.name : '$_', 'for');
  if (range.kind !== 'binary' || range.operator !== '..') {
    const values = lowerTerm(list, outer);
    const collection: Expression = list.kind === 'literal' ? { kind: 'list', items: [values] } : values;
    return { kind: 'each', label, item, collection, body: block(lowerBlock(command.body, scope)) };
  }
  const [from, to] = reversed ? [range.right, range.left] : [range.left, range.right];
  const count = { from: lowerTerm(from, outer), to: lowerTerm(to, outer), step: reversed ? -1 : 1, inclusive: true };
  return countedLoop(variable(item), scope.temporary('limit'), count, block(lowerBlock(command.body, scope)), label);
}

/** `do { ... }`. */
export function lowerValueOf(body: Block, scope: PerlScope): Expression {
  const result = scope.temporary('do');
  const statements = lowerBlock(body, scope, (value) => evaluate(assign(variable(result), value)));
  return sequence([declare(result, unknown()), ...statements], variable(result));
}

export function lowerEval(body: Block, outer: PerlScope, site: Site): Expression {
  const [result, label] = [outer.temporary('eval'), `eval ${site.start}`];
  const error = variable(outer.lookup('$@'));
  const statements = lowerBlock(body, outer.inner({ evaluation: { label, result } }), (value) =>
    evaluate(assign(variable(result), value)),
  );
  const attempt: Statement = {
    kind: 'try',
    body: block([{ kind: 'block', label, body: statements }, evaluate(assign(error, literal('')))]),
    handler: { body: evaluate(assign(error, binary('concat', unknown(), literal('\n')))) },
  };
  return sequence([declare(result, UNDEF), attempt], variable(result));
}

export function lowerReturn(value: Expression, scope: PerlScope, site: Site): Statement {
  const { evaluation } = scope.targets;
  if (!evaluation) return { kind: 'return', value, site };
  return block([
    evaluate(assign(variable(evaluation.result), value)),
    { kind: 'break', label: evaluation.label, site },
  ]);
}

/** `next` and `last`. Gives `undefined` where the loop is out of sight. */
export function lowerLoopJump(
  keyword: string,
  name: string | undefined,
  scope: PerlScope,
  site: Site,
): Statement | undefined {
  const loop = scope.targets.loops.find((each) => name === undefined || each.name === name);
  return loop && { kind: keyword === 'last' || loop.isBlock ? 'break' : 'continue', label: loop.label, site };
}
