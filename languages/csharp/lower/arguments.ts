/** Lowers arguments, and matches them with the parameters of the overload that they fit. */
import type { Argument, Expression, Site } from '../../../analysis/form/program.js';
import { ZEROED } from '../../../analysis/state/values.js';
import { assign, builtin, evaluate, literal, sequence, unknown, variable } from '../../shared/build.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { nameOf, type Parameter, type Routine } from '../declarations.js';
import { termOf } from '../syntax/terms.js';
import { fit, sizeOf, type Type } from '../syntax/types.js';
import { lower, lowerTerm } from './expressions.js';
import { addressOf, isDiscard } from './operators.js';
import type { Local, CSharpScope, Typed } from './scope.js';

export interface Passed extends Argument {
  /** For `ref` and `out`, the type of what the address points to. */
  readonly type?: Type;
  /** The expression, without a name or `ref` before it. Absent for an argument that the program does not spell. */
  readonly node?: Syntax;
  /** What `ref` or `out` stands before. */
  readonly referent?: Typed;
  /** The variable that `out` declares. */
  readonly declares?: Local;
}

export function lowerArguments(list: Syntax | undefined, scope: CSharpScope): Passed[] {
  return (list?.children ?? []).map((argument) => {
    const node = argument.children.at(-1) ?? argument;
    const common = { node, site: node.site, name: nameOf(argument) || undefined };
    const term = termOf(node);
    if (!argument.child('ref', 'out')) {
      const { value, type } = lowerTerm(term, scope);
      return { ...common, value, type };
    }
    if (node.type === 'declaration_expression' || isDiscard(term, scope)) {
      const declares = scope.declare(nameOf(node) || '_', scope.typeOf(node.field('type')));
      return declareOutput(
        { ...common, site: (node.field('name') ?? node).site, declares, value: unknown() },
        declares.type,
      );
    }
    const referent = lowerTerm(term, scope);
    return { ...common, value: addressOf(referent), type: referent.type, referent };
  });
}

/** Gives `out var` or `out _` the type that the callee declares. */
export function declareOutput(argument: Passed, declared: Type): Passed {
  const local = argument.declares;
  if (!local) return argument;
  const type = (local.type ??= declared);
  const referent = { value: variable(local.variable), type };
  const zero = sizeOf(type) === 8 ? literal(0) : builtin(() => ZEROED, argument.site);
  return {
    ...argument,
    type,
    referent,
    value: sequence([evaluate(assign(referent.value, zero))], addressOf(referent)),
  };
}

export interface Match {
  readonly routine: Routine;
  /** One for each parameter. */
  readonly args: readonly Passed[];
  /** Another overload fits as well, for all that is known of the types. */
  readonly isAmbiguous: boolean;
}

export function chooseOverload(
  candidates: readonly Routine[],
  args: readonly Passed[],
  site: Site,
  scope: CSharpScope,
): Match | undefined {
  const [best, second] = candidates
    .map((routine) => ({ routine, score: scoreOf(routine.parameters, args) }))
    .filter(({ score }) => score > -Infinity)
    .sort((a, b) => b.score - a.score);
  if (!best) return undefined;
  const { routine } = best;
  const bound = routine.parameters.map((parameter, index): Passed => {
    const given = argumentFor(parameter, index, args);
    if (parameter.modifier === 'params' && !(given?.type?.endsWith('[]') && index === args.length - 1)) {
      return { value: { kind: 'list', items: args.slice(index).map(({ value }) => value) }, site };
    }
    if (given) return { ...declareOutput(withDefault(given, parameter.type), parameter.type), name: undefined };
    const fallback = parameter.default && lower(parameter.default, scope.unit.scopeIn(routine), parameter.type);
    return { value: fallback?.value ?? unknown(), type: parameter.type, site };
  });
  return { routine, args: bound, isAmbiguous: second?.score === best.score };
}

function withDefault(argument: Passed, type: Type): Passed {
  return argument.node?.text === 'default' && sizeOf(type) ? { ...argument, value: literal(0) } : argument;
}

function argumentFor(parameter: Parameter, index: number, args: readonly Passed[]): Passed | undefined {
  const positional = args[index];
  return args.find(({ name }) => name === parameter.name) ?? (positional?.name ? undefined : positional);
}

function scoreOf(parameters: readonly Parameter[], args: readonly Passed[]): number {
  let [score, used] = [0, 0];
  for (const [index, parameter] of parameters.entries()) {
    if (parameter.modifier === 'params') return score - 0.5;
    const argument = argumentFor(parameter, index, args);
    if (!argument) score -= parameter.default ? 0.1 : Infinity;
    else if ((argument.referent !== undefined) !== parameter.byReference) return -Infinity;
    else [score, used] = [score + fit(argument.type, parameter.type), used + 1];
  }
  return used === args.length ? score : -Infinity;
}

export function call(callee: Expression, args: readonly Argument[], site: Site): Expression {
  return {
    kind: 'call',
    callee,
    arguments: args.map(({ value, site: where, name }) => ({ value, site: where, name })),
    site,
  };
}
