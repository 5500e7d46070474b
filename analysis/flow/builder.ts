import type { FunctionDefinition, Site, Variable } from '../form/program.js';
import { LimitReached, LIMITS } from '../limits.js';
import { Conditions } from './conditions.js';
import type { Action, Block, Ending, Handler, Instruction, Local, Operand, Target } from './graph.js';

const NOTHING_LIVE: ReadonlySet<number> = new Set();

function noteStore(local: Local, value: Operand): void {
  local.stores++;
  local.isNamedConstant = value.kind === 'external';
}

/** Collects the blocks, slots and closures of one function. */
export class GraphBuilder {
  readonly blocks: Block[] = [];
  readonly locals = new Map<Variable, Local>();
  /** Variables of enclosing functions. */
  readonly free = new Set<Variable>();
  readonly closures: (Operand & { kind: 'closure' })[] = [];
  handler: Handler | undefined;
  statement: object;
  site: Site;
  returnsValue = false;
  private current: Block | undefined;
  private slots = 0;
  private depth = 0;

  constructor(
    private readonly definition: FunctionDefinition,
    readonly conditions = new Conditions(),
  ) {
    this.statement = definition;
    this.site = definition.site;
  }

  /** Later fields are listed too, so that all blocks have one shape. */
  newBlock(): Block {
    return {
      order: -1,
      actions: [],
      ending: undefined,
      handler: undefined,
      live: NOTHING_LIVE,
      predecessors: [],
      loop: undefined,
      leavesLoop: false,
    };
  }

  /** Continues in `block`, falling into it from the current one. */
  place(block: Block): Block {
    this.jump(block);
    block.order = this.blocks.length;
    block.handler = this.handler;
    this.blocks.push(block);
    return (this.current = block);
  }

  emit(does: Action): void {
    if (does.kind === 'declare') noteStore(does.local, does.value);
    if (does.kind === 'store' && does.target.kind === 'local') noteStore(does.target.local, does.value);
    this.openBlock().actions.push(this.instruction(does));
  }

  end(does: Ending): void {
    this.openBlock().ending = this.instruction(does);
    this.current = undefined;
  }

  jump(to: Block): void {
    if (this.current) this.current.ending = this.instruction({ kind: 'jump', to });
    this.current = undefined;
  }

  temporary(variable?: Variable): Local {
    return { slot: this.slots++, variable, boxed: false, captured: false, stores: 0, isNamedConstant: false };
  }

  /** Evaluates `value` now, so that later effects cannot change it. */
  hold(value: Operand): Target & { kind: 'local' } {
    const target = { kind: 'local', local: this.temporary() } as const;
    this.emit({ kind: 'store', target, value });
    return target;
  }

  localFor(variable: Variable): Local {
    let local = this.locals.get(variable);
    if (!local) this.locals.set(variable, (local = this.temporary(variable)));
    return local;
  }

  targetFor(variable: Variable): Target {
    if (variable.owner === this.definition || this.locals.has(variable)) {
      return { kind: 'local', local: this.localFor(variable) };
    }
    if (variable.owner) this.free.add(variable);
    return { kind: 'outer', variable };
  }

  enter(): void {
    // An expression lowers to several levels of the form.
    if (++this.depth > LIMITS.nesting * 3) {
      throw new LimitReached(`it is nested more than ${String(LIMITS.nesting)} levels deep`);
    }
  }

  leave(): void {
    this.depth--;
  }

  private openBlock(): Block {
    return this.current && this.current.handler === this.handler ? this.current : this.place(this.newBlock());
  }

  private instruction<Does extends Action | Ending>(does: Does): Instruction<Does> {
    return { does, statement: this.statement, site: this.site, dying: [], unread: false };
  }
}
