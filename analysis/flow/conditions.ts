/**
 * A condition that is written twice gets the same answer while its variables stay the same, even where the answer
 * cannot be worked out. Otherwise an open and a close under `if name.lower() == "all"` would have a path that leaks.
 */
import type { Expression } from '../form/program.js';
import { LIMITS } from '../limits.js';
import type { Model } from '../machine.js';
import type { Unknown, Value } from '../state/values.js';
import { formOf } from './arguments.js';

/** Whether the value was made up after `since`, and says nothing about any other. */
function isGuess(value: Value, since: Unknown): boolean {
  if (value.kind !== 'unknown' || value.origin || value.permanent) return false;
  const source = value.test?.subject ?? value.parent;
  return source ? isGuess(source, since) : value.id > since.id;
}

const now: Model = (machine) => machine.derive();

function answerAlike(form: string): Model {
  return (machine, [since, value, ...variables]) =>
    value && since?.kind === 'unknown' && isGuess(value, since) ? machine.ask(form, ...variables) : value;
}

function partsOf(code: Expression): readonly Expression[] {
  switch (code.kind) {
    case 'member':
      return [code.object];
    case 'element':
      return [code.object, code.index];
    case 'binary':
      return [code.left, code.right];
    case 'call':
      return [code.callee, ...code.arguments.map(({ value }) => value)];
    case 'builtin':
    case 'unknown':
      return code.operands ?? [];
    default:
      return [];
  }
}

function variablesIn(code: Expression): Expression[] {
  const found = new Map<object, Expression>();
  const pending = [code];
  for (const part of pending) {
    if (part.kind === 'variable' && part.variable.owner) found.set(part.variable, part);
    pending.push(...partsOf(part));
  }
  return [...found.values()];
}

/** The calls in the conditions of one function. Which are repeated shows once it has been built a first time. */
export class Conditions {
  private readonly places = new Map<string, Set<Expression>>();
  private repeated: ReadonlySet<string> | undefined = undefined;

  /** Tells whether the function is to be built again. */
  findRepeated(): boolean {
    this.repeated = new Set([...this.places].flatMap(([form, places]) => (places.size > 1 ? form : [])));
    return this.repeated.size > 0;
  }

  /** What to build in place of the test of an `if` or a conditional expression. */
  rewrite(test: Expression, depth = 0): Expression {
    if (depth > LIMITS.nesting) return test;
    const inner = (part: Expression) => this.rewrite(part, depth + 1);
    switch (test.kind) {
      case 'and':
      case 'or':
      case 'binary':
        return { ...test, left: inner(test.left), right: inner(test.right) };
      case 'not':
      case 'isNull':
        return { ...test, operand: inner(test.operand) };
      case 'member':
        return { ...test, object: inner(test.object) };
      case 'call':
      case 'builtin': {
        const [form, { site }] = [formOf(test), test];
        if (!this.repeated) this.places.set(form, (this.places.get(form) ?? new Set<Expression>()).add(test));
        if (!this.repeated?.has(form)) return test;
        const since: Expression = { kind: 'builtin', model: now, operands: [], site };
        return { kind: 'builtin', model: answerAlike(form), operands: [since, test, ...variablesIn(test)], site };
      }
      default:
        return test;
    }
  }
}
