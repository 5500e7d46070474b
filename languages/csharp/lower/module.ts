/** Picks the functions of a file that can reach the registry, and the constants to check. */
import type { Body, FunctionDefinition, Module, Site } from '../../../analysis/form/program.js';
import { REGISTRY_CONSTANTS } from '../../../win32/constants.js';
import { evaluate, synthetic } from '../../shared/build.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import type { Field, Routine } from '../declarations.js';
import type { CSharpFile } from '../file.js';
import { Imports } from '../imports.js';
import { namedCallsIn } from '../named-calls.js';
import { namesFunction, namesRegistry } from '../reach.js';
import { integerValue } from '../syntax/lexical.js';
import { sizeOf } from '../syntax/types.js';
import { lower } from './expressions.js';
import { importOf, lowerBinding } from './pinvoke.js';
import { importsWin32, usesWin32 } from './registry-key.js';
import { CompilationUnit } from './unit.js';

const INNER_FUNCTION = /^(lambda_expression|anonymous_method_expression|local_function_statement)$/;

export interface LoweredBuild extends Pick<Module, 'entries' | 'constants'> {
  readonly unit: CompilationUnit;
  readonly namedCalls: readonly Site[];
}

export function lowerFile(file: CSharpFile, wrappers: readonly string[]): LoweredBuild {
  const unit = new CompilationUnit(file, { imports: new Imports(file), wrappers, units: new Map() });
  if (unit.roles.size === 0) return { unit, entries: [], constants: [], namedCalls: [] };

  const { root, routines } = file.declarations;
  const all = routines
    .filter((routine) => unit.roleOf(routine))
    .flatMap((routine) => [routine, ...innerRoutines(routine, unit).filter((inner) => unit.roleOf(inner))]);
  const bindings = all.flatMap((routine) => lowerBinding(importOf(routine, unit)) ?? []).map(evaluate);
  const entries = [
    ...(bindings.length > 0 ? [outsideMethods(root.site, { statements: bindings })] : []),
    ...all.filter(({ body }) => body).map((routine) => unit.definitionOf(routine)),
    ...lostCode(file, wrappers).map((node) => outsideMethods(node.site, { problem: node.problem })),
  ];
  const namedCalls = namedCallsIn(file, importsWin32(unit) && usesWin32(unit));
  return { unit, entries, namedCalls, constants: file.outline.tokens.some(namesFunction) ? constantsOf(unit) : [] };
}

/** Stands for code that is no function, or that could not be read as one. */
export function outsideMethods(site: Site, body: Partial<Body>): FunctionDefinition {
  const nameSite = { ...site, end: Math.min(site.end, site.start + 1) };
  return { ...synthetic('this code', site, body), nameSite };
}

/** Code out of sight may call a lambda, so each is an entry point of its own. */
function innerRoutines(outermost: Routine, unit: CompilationUnit): Routine[] {
  const found: Routine[] = [];
  const pending = (outermost.body ?? []).map((node): [Syntax, Routine] => [node, outermost]);
  for (const [node, parent] of pending) {
    if (node.node.hasError) continue;
    const routine = INNER_FUNCTION.test(node.type) ? unit.innerRoutine(node, parent) : parent;
    if (routine !== parent) found.push(routine);
    for (const child of node.children) pending.push([child, routine]);
  }
  return found;
}

function lostCode(file: CSharpFile, wrappers: readonly string[]): Syntax[] {
  const { wreckage, routines } = file.declarations;
  const rescued = new Set(routines.map(({ node }) => node));
  const isLoose = (part: Syntax) => !rescued.has(part) && !/_declaration$|^ERROR$/.test(part.type);
  const looseTokens = ({ parts }: Syntax) => parts.filter(isLoose).flatMap((part) => file.tokensIn(part));
  return wreckage.filter((node) => namesRegistry(file.outline, wrappers, looseTokens(node)));
}

function constantsOf(unit: CompilationUnit): Module['constants'] {
  const named = unit.declarations.fields.filter(({ name, initializer }) => initializer && REGISTRY_CONSTANTS.has(name));
  return named.flatMap((field) => {
    const { name, node, initializer, owner, type } = field;
    const isMeant = owner.isEnum ? followsWindows(named.filter((other) => other.owner === owner)) : sizeOf(type);
    if (!initializer || !isMeant) return [];
    return [{ name, site: node.site, value: lower(initializer, unit.scopeIn(field), type).value }];
  });
}

/** An enum may borrow the names and number them in its own way. */
function followsWindows(members: readonly Field[]): boolean {
  const literals = members.filter(({ initializer }) => initializer?.type === 'integer_literal');
  const agreeing = literals.filter(
    ({ name, initializer }) => integerValue(initializer?.text ?? '') === REGISTRY_CONSTANTS.get(name),
  );
  return agreeing.length > 0 && agreeing.length * 2 >= literals.length;
}
