/** Statements that look like macros whose header is out of sight. One may test its argument, jump, and close keys. */
import { guessMacro } from '../../../analysis/contracts/guesses.js';
import { mayLeaveOnFailure } from '../../../analysis/contracts/macros.js';
import type { Expression, Statement } from '../../../analysis/form/program.js';
import { assign, block, builtin, evaluate, not, unknown } from '../../shared/build.js';
import { endProcess } from '../../shared/models.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import type { LoweringContext } from '../lower/context.js';
import { lowerTerm } from '../lower/expressions.js';
import { lowerTest } from '../lower/operators.js';
import { addressOf, exposed, keep, placeOf, term } from '../lower/terms.js';
import { isUpperCase } from '../syntax/words.js';
import { means } from '../types.js';
import { standardContract } from './contracts.js';
import { isLibraryFunction } from './index.js';

/** Macros of ATL, MFC, the driver kit and Python that do nothing that matters here. */
const HARMLESS = /^(USES_CONVERSION|AFX_MANAGE_STATE|PAGED_CODE|Py_\w+_THREADS)$/;

/** The keys in scope, or with `everything` all variables, any of which a macro may mention. */
function variablesInScope(cx: LoweringContext, node: Syntax, everything: boolean): Expression[] {
  return [...cx.locals.values()].flatMap((declared) => {
    if (declared.kind !== 'value' || declared.isConstant || declared.code.kind !== 'variable') return [];
    return everything || means(declared.type, 'key')
      ? addressOf(term(declared.code, cx.site(node), declared.type))
      : [];
  });
}

function isDeclared(cx: LoweringContext, name: string): boolean {
  const { file, record } = cx;
  if (isLibraryFunction(name) || standardContract(name) || file.settings.checks.includes(name)) return true;
  return Boolean(cx.find(name) ?? record?.overloads(name)[0] ?? file.functionsNamed(name)[0]);
}

function isCondition({ type, text }: Syntax): boolean {
  return /^(binary|unary)_expression$/.test(type) || /^(SUCCEEDED|FAILED) /.test(text);
}

function isErrorCode(node: Syntax | undefined): boolean {
  return /^(\w*E_[A-Z_\d]+|HRESULT_FROM_WIN32 \( [A-Z_\d]+ \))$/.test(node?.text ?? '');
}

function endsInnerBlock({ parent }: Syntax): boolean {
  return parent?.parent?.children.at(-1) === parent && parent?.parent?.parent?.type !== 'function_definition';
}

function forgetVariables(cx: LoweringContext, nodes: readonly Syntax[]): Statement[] {
  return nodes.flatMap((part) => {
    const operand = part.type === 'identifier' ? lowerTerm(cx, part) : undefined;
    const place =
      operand && !operand.isConstant && /^(scalar|pointer)$/.test(operand.type.kind) ? placeOf(operand) : undefined;
    return place ? evaluate(assign(place, unknown())) : [];
  });
}

export function lowerUnseenMacro(cx: LoweringContext, node: Syntax): Statement | undefined {
  const callee = node.type === 'call_expression' ? node.field('function') : node;
  if (callee?.type !== 'identifier') return undefined;
  const [name, site] = [callee.text, cx.site(node)];
  const { isMacro, jumps, requires, leavesIfTrue, reportsError, logs, tracesExit } = guessMacro(name);
  const isHarmless = tracesExit || HARMLESS.test(name) || (logs && !requires);
  if (!(isMacro || isUpperCase(name)) || isHarmless || isDeclared(cx, name)) return undefined;

  const given = node.field('arguments')?.children ?? [];
  // In `RETURN_HR_IF(E_FAIL, test)` the constant is what it leaves with, and not a failure that makes it leave.
  const all = jumps === 'sometimes' && given.length > 1 && isErrorCode(given[0]) ? given.slice(1) : given;
  const stop = evaluate(builtin(endProcess, site));
  // What follows the condition of a macro that may jump is done only if it does.
  const actions = jumps && jumps !== 'always' ? all.slice(1).filter(({ type }) => type === 'call_expression') : [];
  const nodes = all.filter((part) => !actions.includes(part));
  const leave = block([...actions.map((action) => evaluate(lowerTerm(cx, action).code)), stop]);
  const condition = nodes[0] && isCondition(nodes[0]) ? nodes[0] : undefined;
  const isCheck = requires || jumps !== undefined;
  if (condition && isCheck) {
    const test = lowerTest(cx, condition);
    return { kind: 'if', test: leavesIfTrue ? test : not(test), then: leave };
  }
  const args = nodes.map((part) => exposed(lowerTerm(cx, part)));
  if (jumps === 'always') return evaluate(builtin(endProcess, site, unknown(...args)));
  if (condition ?? (reportsError && endsInnerBlock(node))) return block([evaluate(unknown(...args)), stop]);

  const mayLeave = evaluate(builtin(mayLeaveOnFailure, site, ...args));
  if (isCheck) return actions.length > 0 ? { kind: 'if', test: unknown(), then: leave, else: mayLeave } : mayLeave;
  const mentioned = variablesInScope(cx, node, nodes.length === 0);
  const touched = nodes.length === 0 ? unknown(...mentioned) : builtin(keep, site, ...mentioned);
  return block([mayLeave, evaluate(touched), ...forgetVariables(cx, nodes)]);
}
