/** Decides what a call is: a registry function, a helper, a library's model, a project's wrapper, or unseen code. */
import { findFunction } from '../../win32/functions.js';
import { isFailure } from '../calls.js';
import { MAY_KEEP, type Contract } from '../contracts/contract.js';
import type { CallInstruction, Operand } from '../flow/graph.js';
import type { Site } from '../form/program.js';
import type { Model } from '../machine.js';
import type { ClassValue, Native, Value } from '../state/values.js';
import type { Cursor, Exit } from './cursor.js';
import { followHelper, isInvolved } from './helpers.js';
import { createObject } from './memory.js';
import { ModelMachine } from './model-machine.js';
import { evaluate, knownMember, unknownMember } from './operands.js';
import { askOnce } from './pure-calls.js';
import { callNative } from './registry-call.js';
import { callUnseen } from './unseen.js';
import { dereference } from './uses.js';
import { wrapperModel } from './wrappers.js';

export interface Callee {
  readonly value: Value | Model;
  readonly receiver?: Value;
  /** The last name by which it is called. */
  readonly name?: string;
  /** With what it is a member of, as in `logger.error`. */
  readonly path?: string;
  readonly contract?: Contract;
}

/** What the source says about a call, beside its values. */
export interface CallSyntax {
  readonly site: Site;
  readonly argumentSites: readonly (Site | undefined)[];
  readonly argumentNames: readonly (string | undefined)[];
  readonly constructs: boolean;
  /** The program makes this call itself, as opposed to a library calling back. */
  readonly direct: boolean;
  /** A library calls back after its own caller has returned. */
  readonly later?: boolean;
  /** What the library goes on holding meanwhile. */
  readonly held?: readonly Value[];
}

function pathOf(operand: Operand): string | undefined {
  switch (operand.kind) {
    case 'member':
      return `${pathOf(operand.object) ?? ''}.${operand.name}`;
    case 'external':
      return operand.path;
    case 'outer':
      return operand.variable.name;
    default:
      return operand.kind === 'local' ? operand.local.variable?.name : undefined;
  }
}

export function evaluateCallee(cursor: Cursor, { callee, contract }: CallInstruction): Callee {
  if (typeof callee === 'function') return { value: callee };
  if (callee.kind === 'member') {
    const { name } = callee;
    const receiver = evaluate(cursor, callee.object);
    return {
      value: knownMember(cursor, receiver, name) ?? unknownMember(cursor, receiver, name),
      receiver,
      name,
      path: pathOf(callee),
      contract,
    };
  }
  const value = evaluate(cursor, callee);
  if (callee.kind === 'external' || value.kind === 'external') {
    const path = callee.kind === 'external' ? callee.path : value.kind === 'external' ? value.path : '';
    return { value, name: path.slice(path.lastIndexOf('.') + 1), path, contract };
  }
  return { value, name: pathOf(callee), contract };
}

export function callInstruction(cursor: Cursor, call: CallInstruction, callee: Callee, args: readonly Value[]): Exit[] {
  const { site, argumentSites, argumentNames, constructs } = call;
  cursor.analysis.coverage.reached.add(site);
  const syntax = { site, argumentSites, argumentNames, constructs, direct: true, held: undefined };
  return askOnce(cursor, callee, args, () => callValue(cursor, callee, args, syntax));
}

export function nativeNamed(cursor: Cursor, name: string): Native | undefined {
  const spelling = findFunction(name);
  if (!spelling) return undefined;
  const { tchar } = cursor.analysis.settings;
  const width = spelling.width ?? (tchar && (tchar === 'wide' ? 2 : 1));
  return { kind: 'native', api: spelling.api, name, width, binding: undefined };
}

function nativeByName(cursor: Cursor, name: string, count: number): Native | undefined {
  const { declared, library } = cursor.analysis;
  const native = declared.get(name) ?? (library.trustsNames ? nativeNamed(cursor, name) : undefined);
  if (!declared.has(name)) cursor.frame.run.unresolved.add(name);
  return native?.api.parameters.length === count ? native : undefined;
}

function construct(cursor: Cursor, { definition }: ClassValue, args: readonly Value[], syntax: CallSyntax): Exit[] {
  // A key kept in an instance is the class's to close.
  const instance = createObject(cursor, 'record', [], [], { shared: true });
  instance.object.instanceOf = definition;
  const { construct } = definition;
  const followed =
    construct && followHelper(cursor, { kind: 'function', definition: construct }, args, instance, syntax);
  const exits = followed ?? callUnseen(cursor, args);
  return exits.map((exit) => (exit.thrown ? exit : { ...exit, value: instance }));
}

function callKnown(cursor: Cursor, callee: Callee, args: readonly Value[], syntax: CallSyntax): Exit[] | undefined {
  const { value, receiver, name } = callee;
  const runModel = (model: Model | undefined): Exit[] | undefined =>
    model &&
    new ModelMachine(cursor, syntax, args).run(model, receiver, typeof value === 'function' ? undefined : value);

  if (typeof value === 'function') return runModel(value);
  const wrapped = name === undefined ? undefined : runModel(wrapperModel(cursor, name));
  if (wrapped) return wrapped;
  switch (value.kind) {
    case 'native':
      return callNative(cursor, value, args, syntax);
    case 'class':
      return construct(cursor, value, args, syntax);
    case 'function': {
      if (!syntax.constructs) return followHelper(cursor, value, args, receiver, syntax);
      const definition = { name: value.definition.name, construct: value.definition, member: () => undefined };
      return construct(cursor, { kind: 'class', definition }, args, syntax);
    }
    case 'host':
      return runModel(value.call);
    default: {
      if (name === undefined) return undefined;
      const native = nativeByName(cursor, name, args.length);
      // `key.close(x)` may be a wrapper's method that only shares its name with a declared function.
      const modelled = receiver && !(native && findFunction(name)) && runModel(cursor.analysis.library.method(name));
      return (
        modelled ||
        (native ? callNative(cursor, native, args, syntax) : runModel(cursor.analysis.library.unseen?.(name)))
      );
    }
  }
}

/** A body matters for what came from the registry, for a failure that it may end, and for the contract of its caller. */
function isWorthALook(cursor: Cursor, args: readonly Value[]): boolean {
  return isFailure(cursor.state.decidedBy) || cursor.frame.run.purpose === 'contract' || isInvolved(cursor, args);
}

export function callValue(cursor: Cursor, callee: Callee, args: readonly Value[], syntax: CallSyntax): Exit[] {
  const exits = callKnown(cursor, callee, args, syntax);
  if (exits) return exits;
  const { value, receiver, name } = callee;
  if (typeof value === 'function') return callUnseen(cursor, args);
  dereference(cursor, receiver ?? value);
  if (cursor.state.ended) return [];
  const others = [value.kind === 'external' ? [] : value, receiver ?? []].flat();
  const sources = { name: callee.path ?? name ?? '', declared: callee.contract, body: undefined };
  if (value.kind !== 'function') {
    cursor.analysis.coverage.unseen.add(syntax.site);
    return callUnseen(cursor, args, sources, others);
  }
  const { definition } = value;
  if (definition.reachesRegistry) cursor.events.registryMayChange(cursor);
  // A generator or a decorated function may do anything first, unless it is the one that is running.
  const runsItsBody = !definition.deferred || definition === cursor.frame.definition;
  const isPositional = syntax.argumentNames.every((keyword) => keyword === undefined);
  const body =
    isPositional && runsItsBody && isWorthALook(cursor, args) ? cursor.analysis.contractOf(definition) : MAY_KEEP;
  return callUnseen(cursor, args, { ...sources, name: sources.name || definition.name, body }, others);
}
