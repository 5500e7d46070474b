/** Follows a call into a function that can be seen. */
import type { Graph } from '../flow/graph.js';
import type { FunctionDefinition, Site } from '../form/program.js';
import { LIMITS } from '../limits.js';
import { Fact } from '../state/learnt.js';
import { merge } from '../state/merge.js';
import { sweep } from '../state/sweep.js';
import { originOf, UNDEFINED, type Closure, type Value } from '../state/values.js';
import { followWithinBudget, isSpent } from './budget.js';
import type { CallSyntax } from './calling.js';
import {
  CallChain,
  expectsNull,
  isCaught,
  isFrugal,
  loopAround,
  note,
  onPath,
  type Cursor,
  type Exit,
  type Frame,
} from './cursor.js';
import { handOn, walk } from './escape.js';
import { passKeysToCaller } from './keys.js';

/** A helper that cannot reach the registry is followed if it has up to this many operations, */
const SMALL_HELPER = 80;
/** or this many if it is given something that came from there. Any other is known by its contract. */
const INVOLVED_HELPER = 600;
const DEEPEST_IDLE_HELPER = 4;
/** `withKey(a, () => withKey(b, ...))` is no recursion. */
const MOST_REENTRIES = 3;

/** What the frames hold outside their slots. */
export function rootsOf(frame: Frame): (Value | undefined)[] {
  const roots: (Value | undefined)[] = [];
  for (let each: Frame | undefined = frame; each; each = each.caller?.frame) {
    roots.push(each.self);
    if (each.captured) roots.push(...each.captured.values());
    if (each.held) roots.push(...each.held);
  }
  return roots;
}

function activations(frame: Frame | undefined, definition: FunctionDefinition): number {
  return frame ? Number(frame.definition === definition) + activations(frame.caller?.frame, definition) : 0;
}

export function isInvolved(cursor: Cursor, values: readonly Value[]): boolean {
  let involved = false;
  walk(cursor, values, (value) => {
    involved ||= originOf(value) !== undefined || value.kind === 'function' || value.kind === 'native';
  });
  return involved;
}

function isWorthFollowing(
  frame: Frame,
  definition: FunctionDefinition,
  args: readonly Value[],
  involved: boolean,
): boolean {
  if (definition.deferred) return false;
  const takesCallback = args.some((value) => value.kind === 'function');
  // A walk over a tree is followed one level down, to see whether it deletes the subkey that it is given.
  const descends =
    frame.depth === 0 && args.some((value) => originOf(value)?.call.request.api.operation === 'enumerate');
  if (activations(frame, definition) >= (takesCallback ? MOST_REENTRIES : descends ? 2 : 1)) return false;
  if (definition.reachesRegistry) return frame.depth < LIMITS.callDepth;
  if (!involved && frame.depth >= DEEPEST_IDLE_HELPER) return false;
  const graph = frame.run.analysis.compiler.graphOf(definition);
  return (
    typeof graph !== 'string' &&
    graph.size <= (involved ? INVOLVED_HELPER : SMALL_HELPER) &&
    frame.depth < LIMITS.callDepth
  );
}

/** A status or a nullable result that a helper returns is for its caller to test. */
function passStatus({ state, value }: Exit, frame: Frame, site: Site): void {
  const origin = originOf(value);
  if (origin?.part !== 'status' && origin?.part !== 'result') return;
  const { summary, request } = origin.call;
  const passesOn = origin.direct ? !state.knows(origin.call, Fact.Tested) : origin.part === 'status';
  if (passesOn && request.frame.depth >= frame.depth && summary.statusDepth >= frame.depth) {
    summary.statusSite = site;
    summary.statusDepth = frame.depth - 1;
  }
}

/** Puts keyword arguments in the positions of their parameters. */
function arrange(
  cursor: Cursor,
  graph: Graph,
  args: readonly Value[],
  keywords: CallSyntax['argumentNames'],
): readonly Value[] {
  if (keywords.every((keyword) => keyword === undefined)) return args;
  const arranged = args.filter((_, index) => keywords[index] === undefined);
  for (const [index, value] of args.entries()) {
    if (keywords[index] === undefined) continue;
    const position = graph.parameters.findIndex(({ variable }) => variable?.name === keywords[index]);
    const isRest = graph.hasRest && position === graph.parameters.length - 1;
    while (arranged.length < position) arranged.push(UNDEFINED);
    if (position < 0 || isRest) handOn(cursor, value);
    else arranged[position] = value;
  }
  return arranged;
}

function withoutTwins(exits: Exit[], roots: readonly (Value | undefined)[], frugal: boolean): Exit[] {
  if (exits.length < 4) return exits;
  const distinct = (alike: readonly Exit[]): Exit[] => {
    const descriptions = alike.map(({ state, value }) => sweep(state, [value, ...roots]));
    const byState = new Map(alike.map((exit) => [exit.state, exit]));
    return merge(descriptions, frugal)
      .map(({ state }) => byState.get(state))
      .filter((exit) => exit !== undefined);
  };
  return distinct(exits.filter(({ thrown }) => !thrown)).concat(distinct(exits.filter(({ thrown }) => thrown)));
}

/** The ways in which the helper ends, or `undefined` if it is to be treated as unseen code. */
export function followHelper(
  cursor: Cursor,
  callee: Closure,
  args: readonly Value[],
  receiver: Value | undefined,
  syntax: CallSyntax,
): Exit[] | undefined {
  const { definition, captured } = callee;
  if (isSpent(cursor.frame.run, definition)) return undefined;
  const involved = definition.reachesRegistry || isInvolved(cursor, [...args, ...(captured?.values() ?? [])]);
  if (!isWorthFollowing(cursor.frame, definition, args, involved)) return undefined;
  const graph = cursor.analysis.compiler.graphOf(definition);
  if (typeof graph === 'string') return undefined;

  const { run, chain, depth } = cursor.frame;
  const { site } = syntax;
  // The caller may have no further use for a cell that it passed, and a key in there is still its own.
  const held = args.filter(({ kind }) => kind !== 'unknown' && kind !== 'constant').concat(syntax.held ?? []);
  const frame: Frame = {
    run,
    definition,
    graph,
    captured,
    chain: chain.at(cursor.instruction, definition, () => new CallChain()),
    depth: depth + 1,
    self: callee.self ?? receiver,
    held,
    caller: {
      frame: cursor.frame,
      site,
      args,
      loop: loopAround(cursor),
      expectsNull: !syntax.later && expectsNull(cursor),
      isCaught: !syntax.later && isCaught(cursor),
    },
  };
  const arranged = arrange(cursor, graph, args, syntax.argumentNames);
  const state = cursor.state.fork();
  // A walk that finds nothing to do one level down may have lost a race, which changed the entries too.
  if (activations(cursor.frame, definition) > 0) cursor.events.registryMayChange(onPath(cursor, state));
  state.enterFunction();
  if (definition.reachesRegistry) note({ frame: cursor.frame, state }, 'enter', site);
  const exits = followWithinBudget(frame, involved, () => run.follow(frame, state, arranged));
  const { closures } = cursor.analysis;
  if (exits && captured && run.purpose === 'check' && !closures.has(definition)) closures.set(definition, 'followed');
  const roots = [...held, ...rootsOf(cursor.frame)];
  for (const exit of exits ?? []) {
    exit.state.leaveFunction();
    if (syntax.direct) passStatus(exit, frame, site);
    passKeysToCaller(exit, frame, site, roots);
  }
  return exits && withoutTwins(exits, roots, isFrugal(run));
}
