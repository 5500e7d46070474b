/** Picks the functions of a file that can reach the registry, and the constants to check. */
import type { Body, FunctionDefinition, Module, Site } from '../../../analysis/form/program.js';
import { REGISTRY_CONSTANTS } from '../../../win32/constants.js';
import { mentionsNativeName } from '../../../win32/functions.js';
import { evaluate, synthetic } from '../../shared/build.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { Declarations, type Field, type Routine } from '../declarations.js';
import { integerValue } from '../syntax/lexical.js';
import { sizeOf } from '../syntax/types.js';
import { lower } from './expressions.js';
import { importOf, lowerBinding } from './pinvoke.js';
import { reachOf } from './reach.js';
import { Unit } from './unit.js';

const INNER_FUNCTION = /^(lambda_expression|anonymous_method_expression|local_function_statement)$/;

export function lowerUnit(root: Syntax, seed: RegExp): { unit: Unit } & Pick<Module, 'entries' | 'constants'> {
  const declarations = new Declarations(root);
  const { members, helpers } = reachOf(declarations, seed);
  const names = new Set([...helpers].map(({ name }) => name));
  const mentionsRegistry = ({ text }: Syntax) => seed.test(text) || text.split(/\W+/).some((word) => names.has(word));
  const unit = new Unit(root.source, declarations, (routine) =>
    routine.parent ? mentionsRegistry(routine.node) || callsInnerFunction(routine) : helpers.has(routine),
  );

  const routines = declarations.routines.filter((routine) => members.has(routine));
  const all = routines.flatMap((routine) => [routine, ...innerRoutines(routine, unit).filter(unit.reachesRegistry)]);
  const bindings = all.flatMap((routine) => lowerBinding(importOf(routine, unit)) ?? []).map(evaluate);
  const entries = [
    ...(bindings.length > 0 ? [outsideMethods(root.site, { statements: bindings })] : []),
    ...all.filter(({ body }) => body).map((routine) => unit.definitionOf(routine)),
    ...lostCode(declarations, seed).map((node) => outsideMethods(node.site, { problem: node.problem })),
  ];
  return { unit, entries, constants: mentionsNativeName(root.text) ? constantsOf(unit) : [] };
}

/** Stands for code that is no function, or that could not be read as one. */
export function outsideMethods(site: Site, body: Partial<Body>): FunctionDefinition {
  const nameSite = { ...site, end: Math.min(site.end, site.start + 1) };
  return { ...synthetic('this code', site, body), nameSite };
}

function callsInnerFunction({ node, parent }: Routine): boolean {
  const siblings = parent?.node.descendants('local_function_statement') ?? [];
  return siblings.some(
    (sibling) => sibling.start !== node.start && node.text.includes(`${sibling.field('name')?.text}(`),
  );
}

/** Code out of sight may call a lambda, so each is an entry point of its own. */
function innerRoutines(outermost: Routine, unit: Unit): Routine[] {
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

function lostCode({ wreckage, routines }: Declarations, seed: RegExp): Syntax[] {
  const rescued = new Set(routines.map(({ node }) => node));
  const isLoose = (part: Syntax) => !rescued.has(part) && !/_declaration$|^ERROR$/.test(part.type);
  return wreckage.filter(({ parts }) =>
    seed.test(
      parts
        .filter(isLoose)
        .map(({ text }) => text)
        .join(''),
    ),
  );
}

function constantsOf(unit: Unit): Module['constants'] {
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
