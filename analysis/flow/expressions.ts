/** Turns expressions into operands, emitting their calls, assignments and short circuits on the way. */
import type { Model } from '../machine.js';
import type { CallExpression, Expression, Place, Site, Statement } from '../form/program.js';
import { rememberArguments } from './arguments.js';
import type { GraphBuilder } from './builder.js';
import type { Block, CallInstruction, Operand, Target } from './graph.js';

function hasEffects(expression: Expression | undefined, depth = 0): boolean {
  if (depth > 16) return true;
  switch (expression?.kind) {
    case undefined:
    case 'literal':
    case 'variable':
    case 'external':
    case 'this':
    case 'function':
    case 'class':
      return false;
    case 'member':
      return hasEffects(expression.object, depth + 1);
    case 'element':
      return hasEffects(expression.object, depth + 1) || hasEffects(expression.index, depth + 1);
    case 'binary':
      return hasEffects(expression.left, depth + 1) || hasEffects(expression.right, depth + 1);
    case 'address':
      return hasEffects(expression.place, depth + 1) || hasEffects(expression.bytes, depth + 1);
    case 'list':
      return expression.items.some((item) => hasEffects(item, depth + 1));
    default:
      return true;
  }
}

const noteAssignedInTest: Model = (machine, [old, value]) => {
  if (old && value?.kind === 'constant' && !value.origin) machine.noteOverwritten(old);
  return value;
};

export class ExpressionBuilder {
  constructor(
    private readonly graph: GraphBuilder,
    private readonly emitStatements: (statements: readonly Statement[]) => void,
  ) {}

  operand(expression: Expression): Operand {
    this.graph.enter();
    const operand = this.build(expression);
    this.graph.leave();
    return operand;
  }

  branch(test: Expression, to: Block, otherwise: Block): void {
    const { graph } = this;
    graph.enter();
    if (test.kind === 'not') {
      this.branch(test.operand, otherwise, to);
    } else if (test.kind === 'and' || test.kind === 'or') {
      const right = graph.newBlock();
      this.branch(test.left, test.kind === 'and' ? right : to, test.kind === 'and' ? otherwise : right);
      graph.place(right);
      this.branch(test.right, to, otherwise);
    } else {
      if (test.kind === 'assign' && !test.yieldsOld && !hasEffects(test.place) && !hasEffects(test.value))
        this.emitCall(noteAssignedInTest, this.operands([test.place, test.value]), graph.site);
      graph.end({ kind: 'branch', test: this.operand(test), to, otherwise });
    }
    graph.leave();
  }

  private build(expression: Expression): Operand {
    switch (expression.kind) {
      case 'variable':
      case 'member':
      case 'element':
        return this.target(expression);
      case 'literal':
        return { kind: 'value', value: { ...expression, kind: 'constant' } };
      case 'class':
        return { kind: 'value', value: expression };
      case 'external':
      case 'this':
        return expression;
      case 'function': {
        const closure: Operand = { kind: 'closure', definition: expression.definition, captures: [] };
        this.graph.closures.push(closure);
        return closure;
      }
      case 'address': {
        const target = this.target(expression.place);
        if (target.kind === 'local') target.local.boxed = true;
        const bytes = expression.bytes && this.operand(expression.bytes);
        return { kind: 'address', target, bytes, width: expression.width };
      }
      case 'binary': {
        const left = this.before(expression.left, hasEffects(expression.right));
        return { kind: 'binary', operator: expression.operator, left, right: this.operand(expression.right) };
      }
      case 'not':
      case 'isNull':
        return { kind: expression.kind, operand: this.operand(expression.operand) };
      case 'unknown':
        return { kind: 'unknown', operands: this.operands(expression.operands ?? []) };
      case 'list':
        return { kind: 'list', operands: this.operands(expression.items) };
      case 'record': {
        const operands = this.operands(expression.fields.map((field) => field.value));
        const names = expression.fields.map(({ name }) => name);
        const sites = new Map<string, Site | undefined>();
        for (const { name, site } of expression.fields) sites.set(name, site);
        return { kind: 'record', operands, names, sites, partial: expression.partial ?? false };
      }
      case 'assign':
        return this.assign(expression.place, expression.value, expression.yieldsOld ?? false);
      case 'and':
      case 'or':
      case 'orElse':
        return this.shortCircuit(expression.kind, expression.left, expression.right);
      case 'conditional':
        return this.conditional(expression.test, expression.then, expression.else);
      case 'sequence':
        this.emitStatements(expression.statements);
        return this.operand(expression.value);
      case 'call':
        return this.call(expression);
      case 'builtin': {
        const { model, site } = expression;
        const operands = this.operands(expression.operands);
        return this.emitCall(model, operands, site);
      }
    }
  }

  private before(expression: Expression, effectsFollow: boolean): Operand {
    const operand = this.operand(expression);
    const isFixed =
      operand.kind === 'value' || operand.kind === 'external' || (operand.kind === 'local' && !operand.local.variable);
    return effectsFollow && !isFixed ? this.graph.hold(operand) : operand;
  }

  private operands(expressions: readonly Expression[]): Operand[] {
    const lastEffect = expressions.findLastIndex((expression) => hasEffects(expression));
    return expressions.map((expression, index) => this.before(expression, index < lastEffect));
  }

  private target(place: Place, effectsFollow = false): Target {
    if (place.kind === 'variable') return this.graph.targetFor(place.variable);
    if (place.kind === 'member') {
      return { kind: 'member', object: this.before(place.object, effectsFollow), name: place.name };
    }
    const object = this.before(place.object, effectsFollow || hasEffects(place.index));
    return { kind: 'element', object, index: this.before(place.index, effectsFollow) };
  }

  private assign(place: Place, value: Expression, yieldsOld: boolean): Operand {
    const target = this.target(place, hasEffects(value));
    const old = yieldsOld ? this.graph.hold(target) : undefined;
    const stored = this.graph.hold(this.operand(value));
    this.graph.emit({ kind: 'store', target, value: stored });
    return old ?? stored;
  }

  private shortCircuit(kind: 'and' | 'or' | 'orElse', left: Expression, right: Expression): Operand {
    const { graph } = this;
    const result = graph.hold(this.operand(kind === 'orElse' ? left : graph.conditions.rewrite(left)));
    const [more, done] = [graph.newBlock(), graph.newBlock()];
    const test: Operand = kind === 'orElse' ? { kind: 'isNull', operand: result } : result;
    graph.end({ kind: 'branch', test, to: kind === 'or' ? done : more, otherwise: kind === 'or' ? more : done });
    graph.place(more);
    graph.emit({ kind: 'store', target: result, value: this.operand(right) });
    graph.place(done);
    return result;
  }

  private conditional(test: Expression, then: Expression, otherwise: Expression): Operand {
    const { graph } = this;
    const result: Target = { kind: 'local', local: graph.temporary() };
    const [first, second, done] = [graph.newBlock(), graph.newBlock(), graph.newBlock()];
    this.branch(graph.conditions.rewrite(test), first, second);
    graph.place(first);
    graph.emit({ kind: 'store', target: result, value: this.operand(then) });
    graph.jump(done);
    graph.place(second);
    graph.emit({ kind: 'store', target: result, value: this.operand(otherwise) });
    graph.place(done);
    return result;
  }

  private call(call: CallExpression): Operand {
    const values = call.arguments.map((argument) => argument.value);
    const effectsFollow = values.some((value) => hasEffects(value));
    // The callee stays a variable or member, since its name may be all that is known of it.
    const callee = call.callee.kind === 'member' ? this.target(call.callee, effectsFollow) : this.operand(call.callee);
    return this.emitCall(callee, this.operands(values), call.site, call);
  }

  private emitCall(
    callee: CallInstruction['callee'],
    operands: readonly Operand[],
    site: Site,
    call?: CallExpression,
  ): Operand {
    const { arguments: written = [], constructs = false, contract } = call ?? {};
    rememberArguments(written);
    const result = this.graph.temporary();
    const argumentSites = written.map((argument) => argument.site);
    const argumentNames = written.map((argument) => argument.name);
    this.graph.site = site;
    this.graph.emit({
      kind: 'call',
      result,
      callee,
      operands,
      argumentSites,
      argumentNames,
      site,
      constructs,
      contract,
    });
    return { kind: 'local', local: result };
  }
}
