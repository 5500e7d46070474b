/** Lowers calls: of the file's subs, of built-in functions, and of methods. */
import type { Argument, Expression, Statement } from '../../../analysis/form/program.js';
import { WINDOWS_CONSTANTS } from '../../../win32/constants.js';
import {
  builtin,
  callOf,
  element,
  evaluate,
  external,
  isNull,
  literal,
  member,
  not,
  sequence,
  unknown,
  variable,
} from '../../shared/build.js';
import { endProcess, pure } from '../../shared/models.js';
import { addressOf, lowerAll, lowerTerm, lowerTest, put, spreads, UNDEF, withPlace } from './expressions.js';
import { consume, FUNCTIONS, unlessUndefined } from '../library/builtins.js';
import type { Callee, PerlScope } from './scope.js';
import { lowerLoopJump, lowerReturn } from './statements.js';
import type { Term } from '../syntax/tree.js';
import { deleteEntry, fetchEntry, listEntries, tiedMethod, tiedRoot } from '../library/tie-registry.js';
import { isApiFunction, lowerApiCall } from '../library/win32api.js';

export type CallTerm = Term & { readonly kind: 'call' };

/** Methods of Log::Log4perl and Log::Dispatch. */
const LOGS_AND_DIES = /^(log(_and_)?(die|croak|confess)|error_die)$/;

export const lastName = (name: string): string => name.slice(name.lastIndexOf(':') + 1);

function argumentsOf(terms: readonly Term[], scope: PerlScope): Argument[] {
  return terms.map((term) => ({ value: lowerTerm(term, scope), site: scope.site(term) }));
}

export function lowerCall(term: CallTerm, scope: PerlScope): Expression {
  const { program } = scope;
  const name = lastName(term.name);
  const site = scope.site(term);
  // Only a sub of this very file takes the place of a function that is modelled.
  const isModelled = (FUNCTIONS.has(term.name) || isApiFunction(term.name)) && !program.outline.subs.has(term.name);
  const sub = isModelled ? undefined : program.subNamed(term.name);
  const constant = program.constant(name);
  if (constant) return constant;
  const special = sub ? undefined : (lowerSpecial(term, scope) ?? lowerApiCall(term, scope));
  if (special) return special;
  const number = WINDOWS_CONSTANTS.get(name);
  if (number !== undefined && !sub) return literal(number);
  const model = sub ? undefined : FUNCTIONS.get(name);
  if (model) return builtin(model, site, ...lowerAll(term.arguments, scope));
  return sub
    ? callSub(sub, term.arguments, term, scope)
    : callOf(external(name), argumentsOf(term.arguments, scope), site);
}

function callSub(
  { definition, aliasesArguments }: Callee,
  terms: readonly Term[],
  call: Term,
  scope: PerlScope,
): Expression {
  if (aliasesArguments) {
    return unknown(...terms.map((term) => withPlace(term, scope, addressOf)));
  }
  if (terms.some(spreads)) return unknown(...lowerAll(terms, scope));
  return callOf({ kind: 'function', definition }, argumentsOf(terms, scope), scope.site(call));
}

/** The functions that jump, or that take a place rather than a value. */
function lowerSpecial(term: CallTerm, scope: PerlScope): Expression | undefined {
  const { arguments: terms } = term;
  const [first] = terms;
  const site = scope.site(term);
  const jump = (...statements: Statement[]): Expression => sequence(statements, UNDEF);
  switch (term.name.replace(/^Carp::/, '')) {
    case 'return':
      return jump(lowerReturn(lowerTerm({ ...term, kind: 'list', items: terms }, scope), scope, site));
    case 'die':
    case 'croak':
    case 'confess':
      return jump(evaluate(builtin(consume, site, ...lowerAll(terms, scope))), { kind: 'throw', site });
    case 'next':
    case 'last': {
      const statement = lowerLoopJump(term.name, first?.kind === 'call' ? first.name : undefined, scope, site);
      return statement ? jump(statement) : builtin(endProcess, site);
    }
    case 'goto':
      return first?.kind === 'call' ? jump({ kind: 'goto', label: first.name, site }) : builtin(endProcess, site);
    case 'redo':
      return builtin(endProcess, site);
    case 'undef':
      return first ? withPlace(first, scope, (place) => put(place, spreads(first) ? unknown() : UNDEF)) : UNDEF;
    case 'defined':
      return first && not(isNull(lowerTest(first, scope)));
    case 'shift':
      if (scope.frame.isMain || (first && (first.kind !== 'variable' || first.name !== '@_'))) return undefined;
      return element(variable(scope.frame.arguments), literal(scope.frame.shifted++));
    case 'chomp':
    case 'chop':
      return first && withPlace(first, scope, (place) => put(place, builtin(pure, site, place)));
    case 'delete':
      return first && withPlace(first, scope, (place) => deleteEntry(first, place, scope) ?? place);
    case 'exists':
      return (
        first &&
        withPlace(first, scope, (place) =>
          builtin(unlessUndefined(pure), site, fetchEntry(first, place, scope) ?? place),
        )
      );
    case 'keys':
      return first?.kind === 'dereference'
        ? builtin(unlessUndefined(listEntries), site, lowerTerm(first.operand, scope))
        : undefined;
    default:
      return undefined;
  }
}

/** A method of an object of unknown class is taken to be the one of that name which a loaded module has for the registry. */
function methodNamed(name: string, object: Term, { program }: PerlScope): Callee | undefined {
  if (object.kind === 'call' && object.arguments.length === 0)
    return program.subNamed(object.name === '__PACKAGE__' ? name : `${object.name}::${name}`);
  if (object.kind === 'variable' && /^\$(self|this|class)$/.test(object.name)) return program.subNamed(name);
  const sub = tiedMethod(name) ? undefined : program.loadedSub(name);
  return sub?.definition.reachesRegistry ? sub : undefined;
}

export function lowerMethod(term: Term & { kind: 'method' }, scope: PerlScope): Expression {
  const { object, name } = term;
  const site = scope.site(term);
  const sub = name ? methodNamed(name, object, scope) : undefined;
  if (sub) return callSub(sub, [object, ...term.arguments], term, scope);
  if (LOGS_AND_DIES.test(name ?? '')) return lowerCall({ ...term, kind: 'call', name: 'die' }, scope);
  const isTiedClass = object.kind === 'call' && object.name === 'Win32::TieRegistry';
  const receiver = isTiedClass ? builtin(tiedRoot, site) : lowerTerm(object, scope);
  const callee = name ? member(receiver, name) : receiver;
  return callOf(callee, argumentsOf(term.arguments, scope), site);
}
