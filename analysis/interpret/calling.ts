/** Decides what a call is: a registry function, a helper, a library's model, a project's wrapper, or unseen code. */
import { findFunction } from '../../win32/functions.js';
import { noteEntriesMayChange } from '../checks/enumeration.js';
import { withoutLentKeys } from '../checks/leaks.js';
import { checkDereference } from '../checks/unchecked-status.js';
import type { CallInstruction } from '../flow/graph.js';
import type { Model } from '../machine.js';
import type { Site } from '../form/program.js';
import type { ClassValue, Native, Value } from '../state/values.js';
import type { Cursor, Exit } from './cursor.js';
import { followHelper } from './helpers.js';
import { createObject } from './memory.js';
import { ModelMachine } from './model-machine.js';
import { evaluate, knownMember, unknownMember } from './operands.js';
import { askOnce } from './pure-calls.js';
import { callNative } from './registry-call.js';
import { callUnseen } from './unseen.js';
import { wrapperModel } from './wrappers.js';

export interface Callee {
  readonly value: Value | Model;
  readonly receiver?: Value;
  /** The last name by which it is called. */
  readonly name?: string;
}

/** What the source says about a call, beside its values. */
export interface CallSyntax {
  readonly site: Site;
  readonly argumentSites: readonly (Site | undefined)[];
  readonly argumentNames: readonly (string | undefined)[];
  readonly constructs: boolean;
  /** The program makes this call itself, as opposed to a library calling back. */
  readonly direct: boolean;
  /** What the library goes on holding meanwhile. */
  readonly held?: readonly Value[];
}

export function evaluateCallee(cursor: Cursor, { callee }: CallInstruction): Callee {
  if (typeof callee === 'function') return { value: callee };
  if (callee.kind === 'member') {
    const { name } = callee;
    const receiver = evaluate(cursor, callee.object);
    return { value: knownMember(cursor, receiver, name) ?? unknownMember(cursor, receiver, name), receiver, name };
  }
  const value = evaluate(cursor, callee);
  if (callee.kind === 'external' || value.kind === 'external') {
    const path = callee.kind === 'external' ? callee.path : value.kind === 'external' ? value.path : '';
    return { value, name: path.slice(path.lastIndexOf('.') + 1) };
  }
  if (callee.kind === 'outer') return { value, name: callee.variable.name };
  return { value, name: callee.kind === 'local' ? callee.local.variable?.name : undefined };
}

export function callInstruction(cursor: Cursor, call: CallInstruction, callee: Callee, args: readonly Value[]): Exit[] {
  const { site, argumentSites, argumentNames, constructs } = call;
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
  const exits = followed ?? callUnseen(cursor, undefined, args, undefined);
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
      return modelled || (native && callNative(cursor, native, args, syntax));
    }
  }
}

export function callValue(cursor: Cursor, callee: Callee, args: readonly Value[], syntax: CallSyntax): Exit[] {
  const exits = callKnown(cursor, callee, args, syntax);
  if (exits) return exits;
  const { value, receiver, name } = callee;
  if (typeof value === 'function') return callUnseen(cursor, undefined, args, undefined);
  checkDereference(cursor, receiver ?? value);
  if (cursor.state.ended) return [];
  if (value.kind !== 'function')
    return callUnseen(cursor, name, value.kind === 'external' ? args : [...args, value], receiver);
  if (value.definition.reachesRegistry) noteEntriesMayChange(cursor.state);
  return callUnseen(cursor, name ?? value.definition.name, [...withoutLentKeys(cursor, value, args), value], receiver);
}
