/** Globals, and what they hold when an entry point begins. */
import type { Draft } from '../calls.js';
import { MAY_KEEP, type Contract } from '../contracts/contract.js';
import { contractFromBody } from '../contracts/from-body.js';
import { guessRangeOf } from '../contracts/guesses.js';
import { CallCoverage } from '../coverage.js';
import { Compiler } from '../flow/compile.js';
import type { Expression, FunctionDefinition, Source, Variable } from '../form/program.js';
import { LimitReached, LIMITS } from '../limits.js';
import type { Library } from '../machine.js';
import type { Settings } from '../settings.js';
import { State, type HeapObject } from '../state/state.js';
import { isNullPointer, pointerTo, same, Unknown, type Native, type Pointer, type Value } from '../state/values.js';
import { CallChain, type Analysis, type Exit } from './cursor.js';
import { startRun } from './entry.js';
import type { Events } from './events.js';
import { externalValue } from './operands.js';
import { NotConstant } from './registry-call.js';

const INITIALIZER_STEPS = 20_000;

/** `platform === 'win32' ? load() : null` is taken to be what was loaded. */
function agreedExit(exits: readonly Exit[]): Exit | undefined {
  const returned = exits.filter((exit) => !exit.thrown);
  const [first] = returned;
  if (returned.every((exit) => same(exit.value, first?.value))) return first;
  const objects = returned.filter(({ value }) => !isNullPointer(value) && value.kind !== 'unknown');
  const [object] = objects;
  const isUsable =
    object && object.value.kind !== 'constant' && objects.every(({ value }) => value.kind === object.value.kind);
  const isOneOfSeveral =
    object?.value.kind === 'function' || object?.value.kind === 'text' || object?.value.kind === 'linear';
  return isUsable && !(isOneOfSeveral && objects.length > 1) ? object : undefined;
}

export class Globals implements Analysis {
  readonly compiler = new Compiler();
  readonly statics = new Map<Unknown, HeapObject>();
  readonly declared = new Map<string, Native | undefined>();
  readonly closures = new Map<FunctionDefinition, 'followed' | 'escaped'>();
  readonly costly = new Set<FunctionDefinition>();
  readonly externalPaths = new Map<Value, string>();
  readonly declarations = new Map<string, Draft>();
  readonly coverage = new CallCoverage();
  private readonly contracts = new Map<FunctionDefinition, Contract>();
  private readonly boxes = new Map<Variable, Pointer>();
  private readonly permanents = new Map<string, Unknown>();
  private readonly members = new Map<object, Map<string, Value>>();
  usesRegistry = false;
  private depth = 0;
  private contractDepth = 0;

  constructor(
    readonly library: Library,
    readonly settings: Settings,
    readonly source: Source,
    readonly events: Events,
    readonly heldBack: Analysis['heldBack'],
  ) {}

  contractOf(definition: FunctionDefinition): Contract {
    let contract = this.contracts.get(definition);
    if (contract) return contract;
    if (this.contractDepth >= LIMITS.callDepth) return MAY_KEEP;
    // A function that calls itself does nothing to a key in that call which it does not do in this one.
    this.contracts.set(definition, { rest: { key: 'borrows' } });
    try {
      this.contractDepth++;
      this.contracts.set(definition, (contract = contractFromBody(this, definition)));
      return contract;
    } finally {
      this.contractDepth--;
    }
  }

  permanentFor(name: string): Unknown {
    let unknown = this.permanents.get(name);
    if (!unknown) {
      this.permanents.set(name, (unknown = new Unknown()));
      unknown.permanent = true;
      unknown.label = name;
      unknown.range = guessRangeOf(name);
    }
    return unknown;
  }

  globalFor(variable: Variable): Pointer {
    let box = this.boxes.get(variable);
    if (box) return box;
    // It is in place before its value is worked out, so that a cycle ends in an unknown.
    this.boxes.set(variable, (box = pointerTo(new Unknown())));
    box.object.permanent = true;
    box.object.label = variable.name;
    const fields = new Map<string, Value>();
    this.statics.set(box.object, {
      kind: 'variable',
      fields,
      complete: false,
      shared: true,
      sites: undefined,
      variable,
      writer: undefined,
    });
    const expression = variable.initializer?.();
    const value = expression && this.valueOf(expression);
    if (value) fields.set('0', value);
    if (value?.kind === 'pointer') value.object.label ??= variable.name;
    if (value?.kind === 'unknown') value.label ??= variable.name;
    return box;
  }

  constantFor(owner: object, name: string, expression: Expression): Value {
    const members = this.members.get(owner) ?? new Map<string, Value>();
    this.members.set(owner, members);
    if (!members.has(name)) {
      members.set(name, this.permanentFor(name));
      members.set(name, this.valueOf(expression) ?? this.permanentFor(name));
    }
    return members.get(name) ?? new Unknown();
  }

  /** Works an expression out before any entry point runs. */
  valueOf(expression: Expression): Value | undefined {
    if (expression.kind === 'literal') return { ...expression, kind: 'constant' };
    if (expression.kind === 'function') return { kind: 'function', definition: expression.definition };
    if (expression.kind === 'external') return this.preserve(externalValue(this, expression.path), new State());
    if (this.depth >= LIMITS.importDepth * 2) return undefined;
    const site = { source: this.source, start: 0, end: 0 };
    const definition: FunctionDefinition = {
      name: '',
      site,
      reachesRegistry: false,
      lower: () => ({ parameters: [], statements: [{ kind: 'return', value: expression, site }] }),
    };
    const graph = this.compiler.graphOf(definition);
    if (typeof graph === 'string') return undefined;
    const run = startRun(this, 'initial value', INITIALIZER_STEPS);
    const frame = { run, definition, graph, chain: new CallChain(), depth: 0, self: undefined, captured: undefined };
    try {
      this.depth++;
      const exit = agreedExit(run.follow(frame, new State(), []));
      return exit && this.preserve(exit.value, exit.state);
    } catch (error) {
      if (error instanceof NotConstant || error instanceof LimitReached) return undefined;
      throw error;
    } finally {
      this.depth--;
    }
  }

  /** Whether a field still holds its first value whenever an entry point begins. */
  private lasts(object: HeapObject, name: string, value: Value): boolean {
    if (object.kind === 'variable') return object.variable?.initializer !== undefined || value.kind !== 'constant';
    if (value.kind === 'contents') return value.fill === 'text';
    if (value.kind !== 'constant') return true;
    if (object.kind === 'list') return typeof value.value === 'string' || name === 'length' || object.fields.size > 2;
    if (object.kind !== 'record') return false;
    const sources = [this.source, object.sites?.get(name)?.source];
    return !object.shared && !sources.some((source) => source?.reassigns?.(name));
  }

  /** Moves the objects that a value refers to out of the state in which they were made. */
  private preserve(root: Value, state: State): Value {
    const pending: (Value | undefined)[] = [root];
    while (pending.length > 0) {
      const value = pending.pop();
      if (value?.kind === 'function') pending.push(value.self, ...(value.captured?.values() ?? []));
      if (value?.kind === 'host') pending.push(...(value.holds ?? []));
      const identity = value?.kind === 'pointer' ? value.object : value;
      if (identity?.kind !== 'unknown' || identity.permanent) continue;
      identity.permanent = true;
      const object = state.heap.get(identity);
      if (!object) continue;
      const fields = new Map([...object.fields].filter(([name, held]) => this.lasts(object, name, held)));
      // Other code may add to an object, and to a list that begins empty.
      const complete = object.kind === 'list' && fields.size === object.fields.size && fields.size > 1;
      if (!complete && object.kind === 'list') fields.delete('length');
      this.statics.set(identity, { ...object, fields, complete, shared: true, writer: undefined });
      pending.push(...fields.values());
    }
    return root;
  }
}
