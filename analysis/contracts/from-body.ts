/** Works a contract out by running the function once with unknown arguments, and watching what becomes of them. */
import type { Instruction } from '../flow/graph.js';
import type { FunctionDefinition } from '../form/program.js';
import type { Analysis, Exit } from '../interpret/cursor.js';
import { runWithUnknownArguments, startRun, stepsFor } from '../interpret/entry.js';
import { broadcastTo, type Subscriber } from '../interpret/events.js';
import { LimitReached, LIMITS } from '../limits.js';
import { Fact } from '../state/learnt.js';
import { FALSY, includes } from '../state/ranges.js';
import type { State } from '../state/state.js';
import type { Unknown, Value } from '../state/values.js';
import { MAY_KEEP, type Contract, type ParameterContract } from './contract.js';

/** The argument of which this is a part or was made, or else the value itself. */
function wholeOf(value: Unknown): Unknown {
  const source = value.parent ?? value.madeOf;
  return source ? wholeOf(source) : value;
}

function argumentIn(value: Value | undefined): Unknown | undefined {
  const identity = value?.kind === 'pointer' ? value.object : value?.kind === 'linear' ? value.of : value;
  return identity?.kind === 'unknown' && identity.fromCaller ? wholeOf(identity) : undefined;
}

class Witness {
  private readonly kept = new Set<Unknown | undefined>();
  /** The arguments that go on to code of which it is not known whether it keeps them, with the call that passes each. */
  private readonly lent = new Map<Unknown | undefined, Instruction>();
  private readonly closed = new Set<Unknown | undefined>();
  private readonly exposed = new Set<Unknown | undefined>();
  private readonly tested = new Set<Unknown | undefined>();
  private touchesRegistry: Contract['touchesRegistry'] = 'no';
  /** Whether some path may have ended, or gone on, for a reason that cannot be seen. */
  private mayNotReturn = false;

  readonly subscriber: Subscriber = {
    argumentKept: ({ instruction }, value) => {
      if (!value.lengthOf && this.lent.get(wholeOf(value)) !== instruction) this.kept.add(wholeOf(value));
    },
    closing: (_, request) => {
      this.closed.add(argumentIn(request.argument('key')));
      this.noteRegistryUse(undefined);
    },
    calling: (_, { api }) => this.noteRegistryUse(api.operation === 'delete' ? 'deletes' : undefined),
    calledUnseen: ({ instruction }, values, { touchesRegistry, returns, parameters }) => {
      if (touchesRegistry !== 'no') this.noteRegistryUse(touchesRegistry);
      this.mayNotReturn ||= returns !== true;
      values.forEach((value, position) => {
        if (parameters?.[position]?.key === undefined) this.lent.set(argumentIn(value), instruction);
        if (parameters?.[position]?.status !== 'logs') this.tested.add(argumentIn(value));
      });
    },
    escaped: (_, values) => values.forEach((value) => this.exposed.add(argumentIn(value))),
    compared: (_, subject, __, other) => this.tested.add(argumentIn(subject)).add(argumentIn(other)),
    testedForTruth: (_, value) => this.tested.add(argumentIn(value)),
    decoded: ({ state }, _, pointer, { bytes }) => {
      const argument = pointer.kind === 'pointer' && !pointer.offset ? pointer.object : pointer;
      if (!bytes && argument.kind === 'unknown' && argument.fromCaller) state.learn(argument, Fact.Scanned);
    },
  };

  private noteRegistryUse(use: 'deletes' | undefined): void {
    if (this.touchesRegistry !== 'deletes') this.touchesRegistry = use;
  }

  contractFor(args: readonly Unknown[], exits: readonly Exit[]): Contract {
    const returned = exits.filter(({ thrown }) => !thrown).map(({ state }) => state);
    return {
      returns: returned.length === 0 ? false : this.mayNotReturn ? undefined : true,
      touchesRegistry: this.touchesRegistry,
      parameters: args.map((argument) => ({
        key: this.keyUseOf(argument),
        memory: this.memoryUseOf(argument, returned),
        status: this.tested.has(argument) || this.kept.has(argument) ? undefined : 'logs',
      })),
    };
  }

  private keyUseOf(argument: Unknown): ParameterContract['key'] {
    if (this.closed.has(argument)) return 'closes';
    if (this.kept.has(argument)) return 'keeps';
    return this.lent.has(argument) ? undefined : 'borrows';
  }

  private memoryUseOf(argument: Unknown, returned: readonly State[]): ParameterContract['memory'] {
    const isWritten = ({ heap }: State): boolean => [...heap.keys()].some((each) => wholeOf(each) === argument);
    if (returned.some(isWritten)) return 'writes';
    if (this.exposed.has(argument) || this.kept.has(argument)) return undefined;
    const given = returned.filter((state) => !includes(FALSY, state.rangeOf(argument)));
    return given.length > 0 && given.every((state) => state.knows(argument, Fact.Scanned)) ? 'scans' : 'reads';
  }
}

export function contractFromBody(analysis: Analysis, definition: FunctionDefinition): Contract {
  const graph = analysis.compiler.graphOf(definition);
  if (typeof graph === 'string' || graph.hasRest) return MAY_KEEP;
  const witness = new Witness();
  const steps = definition.reachesRegistry ? stepsFor(graph) : LIMITS.contractSteps;
  const run = startRun(analysis, 'contract', steps, broadcastTo([witness.subscriber]));
  try {
    const { args, exits } = runWithUnknownArguments(run, definition, graph);
    return { ...witness.contractFor(args, exits), rest: MAY_KEEP.rest };
  } catch (error) {
    if (error instanceof LimitReached) return MAY_KEEP;
    throw error;
  }
}
