/** Lowers a routine: its parameters, variables and result. A method takes `Self` as its first parameter. */
import type { Body, FunctionDefinition, Statement, Variable } from '../../../analysis/form/program.js';
import { textOf } from '../../../analysis/form/sites.js';
import { variable } from '../../shared/build.js';
import { lowerOnce } from '../../shared/parsing.js';
import { meaningOf, memberOf, resolveType } from '../declarations.js';
import { referenced, stored, type Operand } from './operands.js';
import { PascalScope, type CurrentRoutine } from './scope.js';
import { declareLocal, lowerCommand, returnResult } from './statements.js';
import { commandsIn, type Command, type Parameter, type Routine, type TypeName } from '../syntax/tree.js';
import { isAggregate } from './types.js';

export interface Signature {
  readonly parameters: readonly Parameter[];
  readonly returns?: TypeName;
}

/** An implementation may leave its defaults, or all of its signature, to an earlier heading. */
export function signatureOf(routine: Routine, overloads: readonly Routine[]): Signature {
  const namesIn = ({ parameters }: Routine): string | undefined => parameters?.map(({ name }) => name).join();
  const headings = overloads.filter((other) => !other.body && !other.external);
  const heading =
    headings.find((other) => namesIn(other) === namesIn(routine)) ?? (routine.parameters ? undefined : headings[0]);
  const hasDefaults = heading?.parameters?.some((parameter) => parameter.default);
  const parameters = routine.parameters?.map((parameter, index) =>
    hasDefaults ? { ...parameter, default: heading?.parameters?.[index]?.default } : parameter,
  );
  return { parameters: parameters ?? heading?.parameters ?? [], returns: routine.returns ?? heading?.returns };
}

/** `outer` is the scope in which the routine is declared. */
export function defineRoutine(
  routine: Routine,
  outer: PascalScope,
  overloads: readonly Routine[] = [],
): FunctionDefinition {
  const { definitions, roles } = outer.unit;
  const known = definitions.get(routine);
  if (known) return known;
  const nameSite = outer.site(routine.nameRange);
  const definition: FunctionDefinition = {
    name: textOf(nameSite),
    site: outer.site(routine),
    nameSite,
    parent: outer.current?.definition,
    reachesRegistry: roles.has(routine),
    lower: lowerOnce(nameSite, () => lowerRoutine(routine, signatureOf(routine, overloads), definition, outer)),
  };
  definitions.set(routine, definition);
  return definition;
}

function setsResultInFinally(body: Command): boolean {
  const setsResult = (command: Command) =>
    command.kind === 'assign' && command.target.kind === 'name' && command.target.name === 'result';
  return commandsIn(body).some((each) => each.kind === 'finally' && commandsIn(each.finalizer).some(setsResult));
}

function lowerRoutine(
  routine: Routine,
  signature: Signature,
  definition: FunctionDefinition,
  outer: PascalScope,
): Body {
  const body = routine.body?.();
  const { site } = definition;
  const parameters: Variable[] = [];
  const statements: Statement[] = [];
  const own = (name: string): Variable => ({ name: outer.spelled(name), owner: definition });

  let self: Operand | undefined;
  if (routine.owner) {
    const receiver = own('Self');
    parameters.push(receiver);
    self = {
      value: variable(receiver),
      type: resolveType({ kind: 'named', name: routine.owner }, outer),
      site,
      isFixed: true,
    };
  }
  const resultVariable = own('Result');
  const result = signature.returns && stored(variable(resultVariable), resolveType(signature.returns, outer), site);
  const current: CurrentRoutine = {
    definition,
    name: routine.name,
    result,
    self: self ?? outer.current?.self,
    exitLabel: body && setsResultInFinally(body) ? 'exit' : undefined,
    keyNames: new Set(),
  };
  const receiver = self;
  const members = receiver ? outer.inner((name) => memberOf(receiver, name, outer)) : outer;
  const scope = new PascalScope(
    outer.unit,
    members,
    (name, own) => meaningOf(name, routine.locals.get(name) ?? [], own),
    current,
    false,
  );

  if (receiver) scope.define('self', (at) => ({ ...receiver, site: at }));
  if (result) {
    scope.define('result', (at) => ({ ...result, site: at }));
    statements.push({ kind: 'declare', variable: resultVariable });
  }
  for (const { name, mode, type: written } of signature.parameters) {
    const [parameter, type] = [own(name), resolveType(written, outer)];
    parameters.push(parameter);
    scope.define(name, (at) =>
      mode === 'var' || isAggregate(type)
        ? referenced(variable(parameter), type, at)
        : { value: variable(parameter), type, site: at, isFixed: mode === 'const' },
    );
  }
  for (const [name, [local]] of routine.locals) {
    if (local?.kind !== 'variable' || local.isAlias) continue;
    statements.push(declareLocal(name, resolveType(local.type, scope), scope, local.initial));
  }
  if (body) statements.push({ kind: 'block', body: [lowerCommand(body, scope)], label: current.exitLabel });
  if (result) statements.push(returnResult(result, { ...site, start: Math.max(site.start, site.end - 'end'.length) }));
  return { parameters, statements };
}
