/** Lowers statements. */
import type { Expression, Site, Statement } from '../../../analysis/form/program.js';
import {
  assign,
  block,
  builtin,
  countedLoop,
  declare,
  element,
  evaluate,
  isPlace,
  literal,
  not,
  position,
  unknown,
  variable,
} from '../../shared/build.js';
import { lowerReference } from './calls.js';
import { isAmong, lowerTerm, lowerTest } from './expressions.js';
import { copyAggregate, storeText } from '../library/memory.js';
import { memberOf, resolveType } from '../declarations.js';
import { asText, convert, stored, type Operand } from './operands.js';
import { PascalScope } from './scope.js';
import type { Command, ForCommand, Handler, Term } from '../syntax/tree.js';
import { assignRootKey, noteKeyName, isRegistryMember } from './tregistry.js';
import { isAggregate, itemOf, lineageOf, NUMBER, registryClassOf, UNKNOWN, type Type } from './types.js';

export function lowerCommand(command: Command, scope: PascalScope): Statement {
  return scope.nested(() => lower(command, scope, scope.site(command)));
}

function lower(command: Command, scope: PascalScope, site: Site): Statement {
  switch (command.kind) {
    case 'call':
      return lowerCallCommand(command.call, scope, site);
    case 'assign':
      return block([position(site), evaluate(lowerAssignment(command.target, command.value, scope))]);
    case 'block': {
      const inner = command.body.some(({ kind }) => kind === 'var') ? scope.inner() : scope;
      return block(command.body.flatMap((each) => [position(scope.site(each)), ...lowerInBlock(each, inner)]));
    }
    case 'var':
    case 'labelled':
      return block(lowerInBlock(command, scope));
    case 'if': {
      const [test, then] = [lowerTest(command.test, scope), lowerCommand(command.then, scope)];
      return { kind: 'if', test, then, else: command.else && lowerCommand(command.else, scope) };
    }
    case 'while':
      return { kind: 'loop', test: lowerTest(command.test, scope), body: lowerCommand(command.body, scope) };
    case 'repeat':
      return {
        kind: 'loop',
        body: lowerCommand(command.body, scope),
        test: not(lowerTest(command.test, scope)),
        testsAfter: true,
      };
    case 'for':
      return lowerFor(command, scope.inner());
    case 'case': {
      // Not a `switch`, which would catch the `Break` of a loop around it.
      const subject = scope.variable('case');
      const label = `case ${command.start}`;
      const arms = command.arms.map(({ labels, body }): Statement => ({
        kind: 'if',
        test: isAmong(variable(subject), labels, scope),
        then: block([lowerCommand(body, scope), { kind: 'break', label, site }]),
      }));
      const first = declare(subject, lowerTerm(command.subject, scope).value);
      return { kind: 'block', label, body: [first, ...arms, lowerCommand(command.else, scope)] };
    }
    case 'with':
      return lowerWith(command.subjects, command.body, scope);
    case 'finally':
      return {
        kind: 'try',
        body: lowerCommand(command.body, scope),
        finalizer: lowerCommand(command.finalizer, scope),
      };
    case 'except': {
      const body = lowerCommand(command.body, new PascalScope(scope.unit, scope, undefined, scope.current, true));
      return { kind: 'try', body, handler: { body: lowerHandlers(command.handlers, scope) } };
    }
    case 'raise':
      return { kind: 'throw', value: command.value && lowerTerm(command.value, scope).value, site };
    case 'goto':
      return { kind: 'goto', label: command.label, site };
  }
}

/** Labels and inline variables belong to the block around them. */
function lowerInBlock(command: Command, scope: PascalScope): Statement[] {
  if (command.kind === 'labelled') return [{ kind: 'label', label: command.label }, lowerCommand(command.body, scope)];
  if (command.kind !== 'var') return [lowerCommand(command, scope)];
  const written = command.type && resolveType(command.type, scope);
  const value = command.value && lowerTerm(command.value, scope, written);
  return command.names.flatMap((name) => {
    const declaration = declareLocal(name, written ?? value?.type ?? UNKNOWN, scope);
    if (!command.value || !value) return [declaration];
    noteKeyName(name, command.value, scope);
    return [declaration, evaluate(store(lowerTerm({ ...command, kind: 'name', name }, scope), value))];
  });
}

/** Strings and dynamic arrays begin empty. Everything else is never-set. */
export function declareLocal(name: string, type: Type, scope: PascalScope, initial?: Term): Statement {
  const local = scope.variable(name);
  scope.define(name, (site) => stored(variable(local), type, site));
  if (initial) return declare(local, isAggregate(type) ? unknown() : lowerTerm(initial, scope).value);
  if (type.kind === 'string' || type.kind === 'list') return declare(local, literal(type.kind === 'list' ? null : ''));
  return declare(local, type.kind === 'unknown' ? unknown() : undefined);
}

export function returnResult(result: Operand | undefined, site: Site): Statement {
  return { kind: 'return', value: result && convert(result, result.type), site };
}

function lowerCallCommand(term: Term, scope: PascalScope, site: Site): Statement {
  const [callee, terms] = term.kind === 'call' ? [term.callee, term.arguments] : [term, []];
  const name = callee.kind === 'name' || callee.kind === 'member' ? callee.name : '';
  const isBare =
    callee.kind === 'name' ||
    (callee.kind === 'member' && callee.object.kind === 'name' && callee.object.name === 'system');
  if (isBare && (name === 'break' || name === 'continue')) return { kind: name, site };
  if (!isBare || name !== 'exit') return evaluate(lowerReference(callee, terms, scope, site, true).value);

  const { result, exitLabel } = scope.current ?? {};
  const leave: Statement = exitLabel ? { kind: 'break', label: exitLabel, site } : returnResult(result, site);
  const [value] = terms;
  return value && result ? block([evaluate(store(result, lowerTerm(value, scope, result.type))), leave]) : leave;
}

function lowerAssignment(targetTerm: Term, valueTerm: Term, scope: PascalScope): Expression {
  const target = lowerTerm(targetTerm, scope);
  const value = lowerTerm(valueTerm, scope, target.type);
  if (targetTerm.kind === 'name') noteKeyName(targetTerm.name, valueTerm, scope);
  return assignRootKey(target, value) ?? store(target, value);
}

function store(target: Operand, value: Operand): Expression {
  if (isAggregate(target.type)) {
    const isText = value.type.kind === 'string';
    return builtin(isText ? storeText : copyAggregate, value.site, target.value, isText ? asText(value) : value.value);
  }
  const converted = convert(value, target.type);
  // A name from another unit, or a property with a setter.
  return assign(isPlace(target.value) ? target.value : element(unknown(), literal(0)), converted);
}

function lowerFor({ counter, declares, from, to, body }: ForCommand, scope: PascalScope): Statement {
  const first = lowerTerm(from, scope);
  const statements = declares ? [declareLocal(counter.name, to ? NUMBER : itemOf(first.type), scope)] : [];
  const { value: place, type } = lowerTerm(counter, scope);
  const target = isPlace(place) ? place : variable(scope.variable(counter.name));
  scope.define(counter.name, (site) => ({ value: target, type, site, isFixed: true }));
  if (!to) {
    noteKeyName(counter.name, from, scope);
    const item = scope.variable(counter.name);
    const turn = block([evaluate(assign(target, variable(item))), lowerCommand(body, scope)]);
    return block([...statements, { kind: 'each', item, collection: asText(first), body: turn }]);
  }
  const count = { from: first.value, to: lowerTerm(to.limit, scope).value, step: to.step, inclusive: true };
  return block([...statements, countedLoop(target, scope.variable('limit'), count, lowerCommand(body, scope))]);
}

function lowerWith(subjects: readonly Term[], body: Command, outer: PascalScope): Statement {
  const statements: Statement[] = [];
  let scope = outer;
  for (const subject of subjects) {
    const operand = lowerTerm(subject, scope);
    const held = scope.variable('with');
    statements.push(declare(held, operand.value));
    const self: Operand = { value: variable(held), type: operand.type, site: operand.site, isFixed: true };
    const around = scope;
    scope = scope.inner(
      (name) =>
        memberOf(self, name, around) ?? (mayHave(self.type, name, around) ? { kind: 'member', self } : undefined),
    );
  }
  return block([...statements, lowerCommand(body, scope)]);
}

/** Of a type from another unit, `with` may bring in any name. It is taken to do so where that hides a registry's. */
function mayHave(type: Type, name: string, around: PascalScope): boolean {
  const isDeclared = registryClassOf(type) ?? lineageOf(type).at(-1)?.structure;
  if (isDeclared) return false;
  return type.kind === 'record'
    ? /^(num|max|regdata|datasize)/.test(name) && !around.lookup(name)
    : isRegistryMember(name) && around.lookup(name)?.kind !== 'value';
}

/** The last handler is taken to catch whatever the others leave. */
function lowerHandlers(handlers: readonly Handler[], outer: PascalScope): Statement {
  const bodies = handlers.map(({ name, body }) => {
    const scope = outer.inner();
    if (name) scope.define(name, (site) => ({ value: unknown(), type: UNKNOWN, site }));
    return lowerCommand(body, scope);
  });
  return bodies.reduceRight((rest, body) => ({ kind: 'if', test: unknown(), then: body, else: rest }));
}
