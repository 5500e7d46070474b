/**
 * A condition that is written twice gets the same answer while its variables stay the same, even where the answer
 * cannot be worked out. Otherwise an open and a close under `if name.lower() == "all"` would have a path that leaks.
 */
import type { Model } from '../../analysis/machine.js';
import type { Expression, Site } from '../../analysis/form/program.js';
import { textOf } from '../../analysis/form/sites.js';
import type { Unknown, Value } from '../../analysis/state/values.js';
import { builtin } from './build.js';
import { inert } from './models.js';

/** How far apart the two may be, which keeps a long file from costing the square of its length. */
const REACH = 8000;
const LONGEST_CONDITION = 200;

function isWrittenTwice({ source, start, end }: Site): boolean {
  if (end - start > LONGEST_CONDITION) return false;
  const code = source.text.slice(start, end);
  return [source.text.slice(Math.max(0, start - REACH), start), source.text.slice(end, end + REACH)].some((around) =>
    around.includes(code),
  );
}

/** Whether the value was made up after `since`, and says nothing about any other. */
function isGuess(value: Value, since: Unknown): boolean {
  if (value.kind !== 'unknown' || value.origin || value.permanent) return false;
  const source = value.test?.subject ?? value.parent;
  return source ? isGuess(source, since) : value.id > since.id;
}

const answerAlike: Model = (machine, [since, value, ...variables]) =>
  value && since?.kind === 'unknown' && isGuess(value, since) ? machine.ask(textOf(machine.site), ...variables) : value;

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

/** For the test of an `if` or a conditional expression. */
export function repeatable(test: Expression): Expression {
  switch (test.kind) {
    case 'and':
    case 'or':
    case 'binary':
      return { ...test, left: repeatable(test.left), right: repeatable(test.right) };
    case 'not':
    case 'isNull':
      return { ...test, operand: repeatable(test.operand) };
    case 'member':
      return { ...test, object: repeatable(test.object) };
    case 'call':
    case 'builtin':
      if (!isWrittenTwice(test.site)) return test;
      return builtin(answerAlike, test.site, builtin(inert, test.site), test, ...variablesIn(test));
    default:
      return test;
  }
}
