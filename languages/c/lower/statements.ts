/** Statements. */
import type { Expression, Statement, SwitchCase } from '../../../analysis/form/program.js';
import { block, builtin, evaluate, literal, sequence, unknown } from '../../shared/build.js';
import { endProcess } from '../../shared/models.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { scanned } from '../library/scans.js';
import { lowerUnseenMacro } from '../library/unseen-macros.js';
import { AT_SCOPE_EXIT } from '../syntax/repair.js';
import { spell } from '../syntax/tokens.js';
import { elementOf } from '../types.js';
import type { LoweringContext } from './context.js';
import { convert, scalarOf, truthOf } from './conversions.js';
import { DECLARATIONS, declareBound, declareInCondition, lowerDeclaration } from './declarations.js';
import { lowerName, lowerTerm, lowerValue } from './expressions.js';
import { lowerTest } from './operators.js';
import { exposed, keep, valueOf } from './terms.js';

const SCAN = /^(?:\*(\w+)(?:\+\+)?|(\w+)\[[a-z]\w*(?:\+\+)?\])(?:!=(?:0|NULL|\w?'\\0'))?$/;

export function lowerStatements(cx: LoweringContext, nodes: readonly Syntax[]): Statement[] {
  return nodes.flatMap((node) => [
    { kind: 'position', site: cx.site(node) } as const,
    ...[cx.nested(() => lowerStatement(cx, node))].flat(),
  ]);
}

function lowerBlock(cx: LoweringContext, node: Syntax | undefined): Statement {
  const nodes = node?.type === 'compound_statement' ? node.children : node ? [node] : [];
  return block(cx.scoped(() => lowerStatements(cx, nodes)));
}

function lowerStatement(cx: LoweringContext, node: Syntax): Statement | Statement[] {
  if (DECLARATIONS.test(node.type)) return lowerDeclaration(cx, node);
  switch (node.type) {
    case 'compound_statement':
      return lowerBlock(cx, node);
    case 'expression_statement':
      return node.children.map((value) => lowerUnseenMacro(cx, value) ?? evaluate(lowerTerm(cx, value).code));
    case 'init_statement':
    case 'case_statement':
      return lowerStatements(cx, node.children.slice(node.field('value') ? 1 : 0));
    case 'if_statement':
      return lowerIf(cx, node);
    case 'while_statement':
    case 'do_statement':
    case 'for_statement':
      return cx.scoped(() => lowerLoop(cx, node));
    case 'for_range_loop':
      return cx.scoped(() => lowerRangeLoop(cx, node));
    case 'switch_statement':
      return cx.scoped(() => lowerSwitch(cx, node));
    case 'break_statement':
      return { kind: 'break', site: cx.site(node) };
    case 'continue_statement':
      return { kind: 'continue', site: cx.site(node) };
    case 'seh_leave_statement':
      return { kind: 'break', label: cx.guarded, site: cx.site(node) };
    case 'goto_statement':
      return { kind: 'goto', label: node.field('label')?.text ?? '', site: cx.site(node) };
    case 'labeled_statement':
      return [
        { kind: 'label', label: node.field('label')?.text ?? '' },
        ...lowerStatements(cx, node.children.slice(1)),
      ];
    case 'return_statement':
    case 'co_return_statement':
      return lowerReturn(cx, node);
    case 'throw_statement':
      return {
        kind: 'throw',
        value: unknown(...node.children.map((value) => exposed(lowerTerm(cx, value)))),
        site: cx.site(node),
      };
    case 'try_statement':
      return lowerTry(cx, node);
    case 'seh_try_statement':
      return lowerStructuredTry(cx, node);
    default:
      return [];
  }
}

/** The statements that a condition runs first, and its value. */
function lowerCondition(cx: LoweringContext, node: Syntax | undefined, lower = lowerTest): [Statement[], Expression] {
  if (node?.type !== 'condition_clause') return [[], node ? lower(cx, node) : literal(1)];
  const [initializer, value] = [node.field('initializer'), node.field('value')];
  const before = initializer ? lowerStatements(cx, [initializer]) : [];
  if (value?.type !== 'declaration') return [before, value ? lower(cx, value) : unknown()];
  const declared = declareInCondition(cx, value);
  return [[...before, ...declared.statements], truthOf(cx, declared.value)];
}

function lowerIf(cx: LoweringContext, node: Syntax): Statement {
  const [condition, consequence] = [node.field('condition'), node.field('consequence')];
  if (condition?.text === `( ${AT_SCOPE_EXIT} )`) return { kind: 'defer', body: lowerBlock(cx, consequence) };
  return cx.scoped(() => {
    const [before, test] = lowerCondition(cx, condition);
    const then = lowerBlock(cx, consequence);
    const alternative = node.field('alternative')?.children[0];
    const statement: Statement = {
      kind: 'if',
      test,
      then,
      else: alternative && lowerBlock(cx, alternative),
    };
    return before.length > 0 ? block([...before, statement]) : statement;
  });
}

function lowerLoop(cx: LoweringContext, node: Syntax): Statement {
  const [initializer, condition, update] = ['initializer', 'condition', 'update'].map((name) => node.field(name));
  const start = !initializer
    ? []
    : initializer.type === 'declaration'
      ? lowerDeclaration(cx, initializer)
      : [evaluate(lowerValue(cx, initializer))];
  const [before, test] = lowerCondition(cx, condition);
  const isEndless = test.kind === 'literal' && Boolean(test.value);
  const loop: Statement = {
    kind: 'loop',
    test: isEndless
      ? undefined
      : before.length > 0
        ? sequence(
            before.filter(({ kind }) => kind !== 'defer'),
            test,
          )
        : test,
    body: lowerBlock(cx, node.field('body')),
    update: update && lowerValue(cx, update),
    testsAfter: node.type === 'do_statement',
  };
  return block([...start, ...scanBy(cx, condition), loop]);
}

/** A loop on `*p`, `*p++` or `text[i]` and nothing else reads a string up to its terminator. */
function scanBy(cx: LoweringContext, condition: Syntax | undefined): Statement[] {
  const text = condition ? spell(cx.fragment.tokensOf(condition)).replace(/[() ]/g, '') : '';
  const [, pointer, array] = SCAN.exec(text) ?? [];
  const name = pointer ?? array;
  return condition && name ? [evaluate(scanned(lowerName(cx, name, cx.site(condition))))] : [];
}

function lowerRangeLoop(cx: LoweringContext, node: Syntax): Statement {
  const right = node.field('right');
  const range = right && lowerTerm(cx, right);
  const isList = right?.type === 'initializer_list';
  const collection: Expression = isList
    ? { kind: 'list', items: right.children.map((part) => lowerValue(cx, part)) }
    : unknown(...(range ? [valueOf(range)] : []));
  const item = declareBound(cx, node, range && elementOf(range.type));
  return { kind: 'each', item, collection, body: lowerBlock(cx, node.field('body')) };
}

function lowerSwitch(cx: LoweringContext, node: Syntax): Statement {
  const [before, subject] = lowerCondition(cx, node.field('condition'), lowerValue);
  const cases: (SwitchCase & { body: Statement[] })[] = [];
  for (const part of node.field('body')?.children ?? []) {
    const value = part.field('value');
    if (part.type === 'case_statement') cases.push({ values: value ? [lowerValue(cx, value)] : [], body: [] });
    const statements = lowerStatements(cx, [part]);
    cases.at(-1)?.body.push(...statements);
  }
  return block([...before, { kind: 'switch', subject, cases }]);
}

function lowerReturn(cx: LoweringContext, node: Syntax): Statement | Statement[] {
  const site = cx.site(node);
  const operand = node.children[0] && lowerTerm(cx, node.children[0]);
  const { returns, isMain } = cx.frame;
  if (isMain)
    return evaluate(builtin(endProcess, site, ...(operand ? [builtin(keep, site, scalarOf(cx, operand))] : [])));
  // `return 1` may be an exit code, but these say which way the function reads a status.
  const verdict = /^(true|false)$/i.exec(node.children[0]?.text ?? '')?.[1];
  if (verdict) return { kind: 'return', value: literal(/true/i.test(verdict)), site };
  // An object that is returned lives on, whatever its type is called in the head.
  const type = operand?.type.kind === 'object' && returns.kind === 'opaque' ? operand.type : returns;
  return { kind: 'return', value: operand && convert(cx, { ...operand, isMoved: true }, type), site };
}

/** Which handler takes an exception is not known, so any may. */
function lowerTry(cx: LoweringContext, node: Syntax): Statement {
  const body = lowerBlock(cx, node.field('body'));
  const handlers = node.children
    .filter((part) => part.type === 'catch_clause')
    .map((clause) =>
      cx.scoped(() => {
        const [parameter] = clause.field('parameters')?.children ?? [];
        const caught: Statement[] = parameter
          ? [{ kind: 'declare', variable: declareBound(cx, parameter), value: unknown() }]
          : [];
        return block([...caught, lowerBlock(cx, clause.field('body'))]);
      }),
    );
  const handler = handlers.reduceRight((rest, then) => ({ kind: 'if', test: unknown(), then, else: rest }));
  return { kind: 'try', body, handler: { body: handler } };
}

function lowerStructuredTry(cx: LoweringContext, node: Syntax): Statement {
  const outer = cx.guarded;
  const label = (cx.guarded = `__try at ${String(node.start)}`);
  const body: Statement = { kind: 'block', label, body: [lowerBlock(cx, node.field('body'))] };
  cx.guarded = outer;
  const clause = node.children.at(-1);
  const closing = lowerBlock(cx, clause?.field('body'));
  return clause?.type === 'seh_finally_clause'
    ? { kind: 'try', body, finalizer: closing }
    : { kind: 'try', body, handler: { body: closing } };
}
