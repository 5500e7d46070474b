import type { Body, FunctionDefinition, Variable } from '../form/program.js';
import { LimitReached } from '../limits.js';
import { GraphBuilder } from './builder.js';
import type { Graph, Local } from './graph.js';
import { markLiveness } from './liveness.js';
import { markLoops } from './loops.js';
import { StatementBuilder } from './statements.js';

interface Unfinished {
  readonly builder: GraphBuilder;
  readonly parameters: readonly Local[];
  readonly hasRest: boolean;
  problem?: string;
  graph?: Graph;
}

function build(builder: GraphBuilder, { parameters, hasRest = false, statements, problem }: Body): Unfinished {
  const locals = parameters.map((parameter) => builder.localFor(parameter));
  new StatementBuilder(builder).body(statements);
  return { builder, parameters: locals, hasRest, problem };
}

/** Builds each function's graph once, when it is first needed. */
export class Compiler {
  private readonly drafts = new Map<FunctionDefinition, Unfinished>();

  /** The graph, or why there is none. */
  graphOf(definition: FunctionDefinition): Graph | string {
    const draft = this.unfinishedOf(definition);
    return draft.problem ?? (draft.graph ??= this.finish(draft));
  }

  private unfinishedOf(definition: FunctionDefinition): Unfinished {
    let draft = this.drafts.get(definition);
    if (draft) return draft;
    const builder = new GraphBuilder(definition);
    try {
      const body = definition.lower();
      draft = build(builder, body);
      if (builder.conditions.findRepeated()) draft = build(new GraphBuilder(definition, builder.conditions), body);
    } catch (error) {
      if (!(error instanceof LimitReached)) throw error;
      draft = { builder, parameters: [], hasRest: false, problem: error.message };
    }
    this.drafts.set(definition, draft);
    return draft;
  }

  /** The variables of enclosing functions that a function uses, itself or through the functions that it names. */
  private freeIn(definition: FunctionDefinition): Set<Variable> {
    const free = new Set<Variable>();
    const reached = new Set([definition]);
    for (const each of reached) {
      if (!each.parent) continue;
      const { builder } = this.unfinishedOf(each);
      for (const variable of builder.free) if (variable.owner !== definition) free.add(variable);
      for (const closure of builder.closures) reached.add(closure.definition);
    }
    return free;
  }

  private finish({ builder, parameters, hasRest }: Unfinished): Graph {
    for (const closure of builder.closures) {
      closure.captures = [...this.freeIn(closure.definition)].map((variable) => {
        const target = builder.targetFor(variable);
        if (target.kind !== 'local') return { variable };
        target.local.boxed = target.local.captured = true;
        return { variable, local: target.local };
      });
    }
    const { blocks, returnsValue } = builder;
    markLoops(blocks);
    markLiveness(blocks);
    const size = blocks.reduce((total, block) => total + block.actions.length + 1, 0);
    return { blocks, parameters, hasRest, size, returnsValue };
  }
}
