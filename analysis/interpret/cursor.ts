/** Where the interpreter stands: in which analysis, function, instruction and path. */
import type { CallSummary, Draft, HeldBack } from '../calls.js';
import type { Contract } from '../contracts/contract.js';
import type { CallCoverage } from '../coverage.js';
import type { Compiler } from '../flow/compile.js';
import type { Block, Graph, Instruction, Loop } from '../flow/graph.js';
import type { Expression, FunctionDefinition, Site, Source, Variable } from '../form/program.js';
import type { Library } from '../machine.js';
import type { Settings } from '../settings.js';
import type { HeapObject, State, Trail } from '../state/state.js';
import type { Native, Pointer, Unknown, Value } from '../state/values.js';
import type { Events } from './events.js';

/** What all entry points of one file share. */
export interface Analysis {
  /** The file that is linted. */
  readonly source: Source;
  /** A registry function has been declared or called. */
  usesRegistry: boolean;
  readonly library: Library;
  readonly settings: Settings;
  readonly compiler: Compiler;
  /** Objects that exist before any entry point runs. */
  readonly statics: Map<Unknown, HeapObject>;
  /** The names under which declared functions were stored. `undefined` where a name has two meanings. */
  readonly declared: Map<string, Native | undefined>;
  /** Closures that were followed where they were made, unless one has also gone out of sight. */
  readonly closures: Map<FunctionDefinition, 'followed' | 'escaped'>;
  /** Helpers of which a single call has used up the whole budget. */
  readonly costly: Set<FunctionDefinition>;
  /** What each function that is not followed does, as far as its body shows. */
  contractOf(definition: FunctionDefinition): Contract;
  /** Which calls have been come to. */
  readonly coverage: CallCoverage;
  /** Those who hear of what the entry points do. */
  readonly events: Events;
  /** Hears of each report that a check holds back. */
  readonly heldBack: ((held: HeldBack) => void) | undefined;
  readonly externalPaths: Map<Value, string>;
  /** Findings about declarations, which belong to no path. */
  readonly declarations: Map<string, Draft>;
  /** The memory of a global, with its initial value in place. */
  globalFor(variable: Variable): Pointer;
  /** The value of a class's member, worked out once. */
  constantFor(owner: object, name: string, expression: Expression): Value;
  /** The unknown that stands for an external name or a predefined key. */
  permanentFor(name: string): Unknown;
}

/** The analysis of one entry point. */
export interface Run {
  readonly analysis: Analysis;
  readonly summaries: CallSummary[];
  readonly events: Events;
  /** Names that were called and not understood. If one is declared later, the run is repeated. */
  readonly unresolved: Set<string>;
  /** The steps that each helper has taken from its budget. */
  readonly spent: Map<FunctionDefinition, number>;
  /** Whether it checks an entry point, works out a contract, or works out an initial value, which a registry call ends. */
  readonly purpose: 'check' | 'contract' | 'initial value';
  stepsLeft: number;
  /** How much has been compared at merges. */
  effort: number;
  /** Runs a function on one path. */
  follow(frame: Frame, state: State, args: readonly Value[]): Exit[];
}

/** A function as reached through one chain of calls. */
export class CallChain {
  private readonly children = new Map<object, Map<object | string, unknown>>();

  /** What belongs to `instruction` calling `callee` in this chain of calls. */
  at<T>(instruction: Instruction, callee: object | string, create: () => T): T {
    let byCallee = this.children.get(instruction);
    if (!byCallee) this.children.set(instruction, (byCallee = new Map<object | string, unknown>()));
    if (!byCallee.has(callee)) byCallee.set(callee, create());
    return byCallee.get(callee) as T;
  }
}

/** One activation of a function. */
export interface Frame {
  readonly run: Run;
  readonly definition: FunctionDefinition;
  readonly graph: Graph;
  readonly chain: CallChain;
  readonly depth: number;
  readonly self: Value | undefined;
  readonly captured: ReadonlyMap<Variable, Pointer> | undefined;
  /** What the caller, or a library that calls back, goes on holding. */
  readonly held?: readonly Value[];
  readonly caller?: {
    readonly frame: Frame;
    readonly site: Site;
    readonly args: readonly Value[];
    readonly loop: Loop | undefined;
    readonly expectsNull: boolean;
    readonly isCaught: boolean;
  };
}

export interface Cursor {
  readonly frame: Frame;
  readonly analysis: Analysis;
  readonly events: Events;
  block: Block;
  instruction: Instruction;
  state: State;
}

/** One way in which a call ends. */
export interface Exit {
  readonly state: State;
  readonly value: Value;
  readonly thrown?: boolean;
}

/** A run that has compared this many facts goes on with only the paths that show something new. */
const FULL_EFFORT = 60_000;

export function isFrugal(run: Run): boolean {
  return run.effort > FULL_EFFORT;
}

export function note(
  { state, frame }: Pick<Cursor, 'state' | 'frame'>,
  event: Trail['event'],
  site: Site,
  call?: Trail['call'],
): void {
  const decidedBy = state.rejoined ? undefined : state.decidedBy;
  state.trail = { previous: state.trail, event, site, depth: frame.depth, call, decidedBy };
}

export function loopAround({ block, frame }: Cursor): Loop | undefined {
  return block.loop ?? frame.caller?.loop;
}

/** Whether an exception thrown here meets a handler, in this function or in one of its callers. */
export function isCaught({ block, frame }: Cursor): boolean {
  return block.handler?.catches === true || frame.caller?.isCaught === true;
}

export function expectsNull({ block, frame }: Cursor): boolean {
  return block.handler?.expectsNull === true || frame.caller?.expectsNull === true;
}

/** The same place on another path. */
export function onPath({ frame, analysis, events, block, instruction }: Cursor, state: State): Cursor {
  return { frame, analysis, events, block, instruction, state };
}
