/** Control flow for every language: loops, switch, labels, exceptions and scope exit. */
import type { Statement, TryStatement, Variable } from '../form/program.js';
import { UNDEFINED, UNSET, ZERO } from '../state/values.js';
import type { GraphBuilder } from './builder.js';
import { ExpressionBuilder } from './expressions.js';
import type { Block, Handler, Operand } from './graph.js';

type Of<Kind extends Statement['kind']> = Statement & { kind: Kind };

/** A construct that a jump can leave. */
interface JumpScope {
  readonly outer: JumpScope | undefined;
  readonly handler: Handler | undefined;
  readonly label?: string;
  /** A plain `break` goes there, unless the scope is only a labelled block. */
  readonly breakTo?: Block;
  readonly needsLabel?: boolean;
  readonly continueTo?: Block;
  /** It is built again at each way out. */
  readonly finalizer?: Statement;
  readonly body?: readonly Statement[];
}

function holdsLabel(statement: Statement | undefined, label: string): boolean {
  const within = (...parts: readonly (Statement | undefined)[]): boolean => parts.some((s) => holdsLabel(s, label));
  switch (statement?.kind) {
    case 'label':
      return statement.label === label;
    case 'block':
      return within(...statement.body);
    case 'if':
      return within(statement.then, statement.else);
    case 'loop':
    case 'each':
      return within(statement.body);
    case 'switch':
      return statement.cases.some((each) => within(...each.body));
    case 'try':
      return within(statement.body, statement.handler?.body);
    default:
      return false;
  }
}

export class StatementBuilder {
  private readonly expressions: ExpressionBuilder;
  private readonly labels = new Map<string, Block>();
  private scope: JumpScope | undefined;

  constructor(private readonly graph: GraphBuilder) {
    this.expressions = new ExpressionBuilder(graph, (statements) => {
      const { statement } = graph;
      this.statements(statements);
      graph.statement = statement;
    });
  }

  body(statements: readonly Statement[]): void {
    this.statements(statements);
    this.graph.end({ kind: 'return', value: { kind: 'value', value: UNDEFINED } });
  }

  private statements(statements: readonly Statement[]): void {
    for (const statement of statements) {
      if (statement.kind !== 'defer') {
        this.statement(statement);
        continue;
      }
      const rest: Statement = { kind: 'block', body: statements.slice(statements.indexOf(statement) + 1) };
      this.statement({ kind: 'try', body: rest, finalizer: statement.body });
      return;
    }
  }

  private statement(statement: Statement): void {
    this.graph.enter();
    this.graph.statement = statement;
    this.build(statement);
    this.graph.leave();
  }

  private build(statement: Statement): void {
    const { graph, expressions } = this;
    switch (statement.kind) {
      case 'evaluate': {
        const value = expressions.operand(statement.value);
        if (value.kind !== 'local') graph.hold(value);
        return;
      }
      case 'position':
        graph.site = statement.site;
        return;
      case 'declare': {
        const unset: Operand = { kind: 'value', value: UNSET };
        return this.declare(statement.variable, statement.value ? expressions.operand(statement.value) : unset);
      }
      case 'block':
        return this.block(statement);
      case 'if':
        return this.if(statement);
      case 'loop':
        return this.loop(statement);
      case 'each':
        return this.each(statement);
      case 'switch':
        return this.switch(statement);
      case 'break':
      case 'continue':
        return this.breakOrContinue(statement);
      case 'goto':
        return this.goto(statement);
      case 'label':
        // A label inside a finalizer is met once for each copy.
        if (this.labelled(statement.label).order >= 0) this.labels.delete(statement.label);
        graph.place(this.labelled(statement.label));
        return;
      case 'return':
      case 'throw':
        return this.returnOrThrow(statement);
      case 'try':
        return this.try(statement);
      case 'defer':
        return this.statement(statement.body);
    }
  }

  private declare(variable: Variable, value: Operand): void {
    const target = this.graph.targetFor(variable);
    if (target.kind === 'local') this.graph.emit({ kind: 'declare', local: target.local, value });
    else this.graph.emit({ kind: 'store', target, value });
  }

  private inScope(scope: Omit<JumpScope, 'outer' | 'handler'>, build: () => void): void {
    const { scope: outer, graph } = this;
    const { handler } = graph;
    this.scope = { outer, handler, ...scope };
    build();
    this.scope = outer;
    graph.handler = handler;
  }

  private block({ body, label }: Of<'block'>): void {
    if (label === undefined) return this.statements(body);
    const done = this.graph.newBlock();
    this.inScope({ label, breakTo: done, needsLabel: true }, () => this.statements(body));
    this.graph.place(done);
  }

  private if(statement: Of<'if'>): void {
    const { graph } = this;
    const [then, done] = [graph.newBlock(), graph.newBlock()];
    const otherwise = statement.else ? graph.newBlock() : done;
    this.expressions.branch(graph.conditions.rewrite(statement.test), then, otherwise);
    graph.place(then);
    this.statement(statement.then);
    if (statement.else) {
      graph.jump(done);
      graph.place(otherwise);
      this.statement(statement.else);
    }
    graph.place(done);
  }

  private loop(loop: Of<'loop'>): void {
    const { graph, expressions } = this;
    const [body, latch, done] = [graph.newBlock(), graph.newBlock(), graph.newBlock()];
    const head = graph.place(graph.newBlock());
    if (loop.test && !loop.testsAfter) expressions.branch(loop.test, body, done);
    graph.place(body);
    this.inScope({ label: loop.label, breakTo: done, continueTo: latch }, () => this.statement(loop.body));
    graph.place(latch);
    if (loop.update) this.statement({ kind: 'evaluate', value: loop.update });
    graph.statement = loop;
    // The `do { } while (0)` of macros is no loop.
    const runsOnce = loop.testsAfter && loop.test?.kind === 'literal' && !loop.test.value;
    if (!loop.test || !loop.testsAfter) graph.jump(head);
    else if (!runsOnce) expressions.branch(loop.test, head, done);
    graph.place(done);
  }

  private each(each: Of<'each'>): void {
    const { graph } = this;
    const collection = graph.hold(this.expressions.operand(each.collection)).local;
    const position = graph.hold({ kind: 'value', value: ZERO }).local;
    const item = graph.temporary();
    const [body, latch, done] = [graph.newBlock(), graph.newBlock(), graph.newBlock()];
    const head = graph.place(graph.newBlock());
    graph.end({ kind: 'next', collection, position, item, to: body, otherwise: done });
    graph.place(body);
    this.declare(each.item, { kind: 'local', local: item });
    this.inScope({ label: each.label, breakTo: done, continueTo: latch }, () => this.statement(each.body));
    graph.place(latch);
    graph.jump(head);
    graph.place(done);
  }

  private switch(statement: Of<'switch'>): void {
    const { graph, expressions } = this;
    const left = graph.hold(expressions.operand(statement.subject));
    const cases = statement.cases.map(({ values, body }) => ({ values, body, block: graph.newBlock() }));
    const done = graph.newBlock();
    for (const { values, block } of cases) {
      for (const value of values) {
        const test: Operand = { kind: 'binary', operator: '==', left, right: expressions.operand(value) };
        const otherwise = graph.newBlock();
        graph.end({ kind: 'branch', test, to: block, otherwise });
        graph.place(otherwise);
      }
    }
    graph.jump(cases.find(({ values }) => values.length === 0)?.block ?? done);
    this.inScope({ label: statement.label, breakTo: done }, () => {
      for (const { body, block } of cases) {
        graph.place(block);
        this.statements(body);
      }
    });
    graph.place(done);
  }

  /** Runs the finalizers of the scopes inside `kept`, innermost first, and then takes the jump. */
  private leave(kept: JumpScope | undefined, jump: () => void): void {
    const { scope, graph } = this;
    const { handler, statement, site } = graph;
    for (let left = scope; left && left !== kept; left = left.outer) {
      this.scope = left.outer;
      graph.handler = left.handler;
      if (left.finalizer) this.statement(left.finalizer);
    }
    graph.statement = statement;
    graph.site = site;
    jump();
    this.scope = scope;
    graph.handler = handler;
  }

  private breakOrContinue({ kind, label, site }: Of<'break' | 'continue'>): void {
    const destination = (scope: JumpScope): Block | undefined => {
      if (label === undefined ? scope.needsLabel : scope.label !== label) return undefined;
      return kind === 'break' ? scope.breakTo : scope.continueTo;
    };
    let scope = this.scope;
    while (scope && !destination(scope)) scope = scope.outer;
    const to = scope && destination(scope);
    this.graph.emit({ kind: 'note', jump: kind, site });
    this.leave(scope, () => this.graph.end(to ? { kind: 'jump', to } : { kind: 'stop' }));
  }

  private labelled(label: string): Block {
    let block = this.labels.get(label);
    if (!block) this.labels.set(label, (block = this.graph.newBlock()));
    return block;
  }

  private goto({ label, site }: Of<'goto'>): void {
    let scope = this.scope;
    while (scope && !scope.body?.some((part) => holdsLabel(part, label))) scope = scope.outer;
    this.graph.emit({ kind: 'note', jump: 'goto', site });
    this.leave(scope, () => this.graph.end({ kind: 'jump', to: this.labelled(label) }));
  }

  private returnOrThrow({ kind, value: given, site }: Of<'return' | 'throw'>): void {
    const { graph } = this;
    const value = graph.hold(given ? this.expressions.operand(given) : { kind: 'value', value: UNDEFINED });
    graph.site = site;
    graph.emit({ kind: 'note', jump: kind, site });
    if (kind === 'throw') return graph.end({ kind, value });
    if (given) graph.returnsValue = true;
    this.leave(undefined, () => graph.end({ kind, value }));
  }

  private try({ body, handler, finalizer }: TryStatement): void {
    if (finalizer) this.finally({ kind: 'try', body, handler }, finalizer);
    else if (handler) this.catch(body, handler);
    else this.statement(body);
  }

  /** Builds `body` so that its exceptions go to a new handler, which the caller must place. */
  private guard(body: Statement, finalizer?: Statement, absorbsNull = false): Handler {
    const { graph } = this;
    const catches = !finalizer || (graph.handler?.catches ?? false);
    const expectsNull = absorbsNull || (graph.handler?.expectsNull ?? false);
    const handler = { block: graph.newBlock(), exception: graph.temporary(), catches, expectsNull };
    this.inScope({ finalizer, body: [body] }, () => {
      graph.handler = handler;
      this.statement(body);
    });
    return handler;
  }

  private catch(
    body: Statement,
    { exception, body: recovery, expectsNull = true }: NonNullable<TryStatement['handler']>,
  ): void {
    const { graph } = this;
    const handler = this.guard(body, undefined, expectsNull);
    const done = graph.newBlock();
    graph.jump(done);
    graph.place(handler.block);
    if (exception) this.declare(exception, { kind: 'local', local: handler.exception });
    this.statement(recovery);
    graph.place(done);
  }

  private finally(body: Statement, finalizer: Statement): void {
    const { graph } = this;
    const handler = this.guard(body, finalizer);
    const done = graph.newBlock();
    this.statement(finalizer);
    graph.jump(done);
    graph.place(handler.block);
    this.statement(finalizer);
    graph.end({ kind: 'throw', value: { kind: 'local', local: handler.exception } });
    graph.place(done);
  }
}
