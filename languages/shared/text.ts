/** Models for strings, in the languages where they are values. */
import type { Machine, Model } from '../../analysis/machine.js';
import { constant, filePath, originOf, stringOf, type Pointer, type Value } from '../../analysis/state/values.js';

export function isText(value: Value | undefined): boolean {
  return value?.kind === 'text' || stringOf(value) !== undefined;
}

/** The folder of a path, its full form and the like. What is made of a path that the system gave is one too. */
export const otherFilePath: Model = (machine, args) => {
  const first = args[0]?.kind === 'text' ? args[0].pieces?.[0] : args[0];
  return first?.kind === 'unknown' && first.isPath ? filePath() : machine.derive(...args);
};

export function withTerminator(machine: Machine, text: Value): Value {
  return machine.compute('concat', text, constant('\0'));
}

/** A new buffer that holds the text and its terminator. */
export function terminatedBuffer(machine: Machine, text: Value, width: 1 | 2): Pointer {
  return machine.encode(withTerminator(machine, text), width);
}

/** A value as it is put into a string. A name stays itself, so that two paths built from it can be compared. */
export function pieceOfText(machine: Machine, value: Value): Value {
  const origin = originOf(value);
  if (origin?.part === 'status') {
    // Printing a status does not test it.
    machine.use(value);
    return machine.derive();
  }
  const isName = value.kind === 'unknown' && (!origin || origin.call.request.api.operation === 'enumerate');
  return isName || isText(value) ? value : machine.derive(value);
}

/** A caller's list of strings with a NUL between each two. Nothing ends the last one. */
export function joinedList(machine: Machine, list: Value, separator: Value | undefined): Value | undefined {
  if (list.kind !== 'unknown' || !list.fromCaller || stringOf(separator) !== '\0') return undefined;
  return machine.compute('concat', withTerminator(machine, list.part('first items')), list.part('last item'));
}

/** Puts the values in for a template's placeholders. Unless each is a bare `%s` or `{}`, only the ends are known. */
export function formatted(machine: Machine, template: string, placeholder: RegExp, values: readonly Value[]): Value {
  const join = (...parts: Value[]) => parts.reduce((left, right) => machine.compute('concat', left, right));
  const marks = template.match(new RegExp(placeholder, 'g')) ?? [];
  const [first = '', ...rest] = template.split(placeholder);
  if (marks.length === 0) return constant(template);
  if (marks.length !== values.length || !marks.every((mark) => /^(%[a-z]|\{\})$/.test(mark))) {
    return join(constant(first), machine.derive(...values), constant(rest.at(-1)));
  }
  const pieces = values.flatMap((value, index) => [
    /%[^s]/.test(marks[index] ?? '') ? machine.derive(value) : pieceOfText(machine, value),
    constant(rest[index]),
  ]);
  return join(constant(first), ...pieces);
}

/** A placeholder of `printf`, and of Python's `%` and Pascal's `Format`. */
export const PERCENT_PLACEHOLDER = /%(?:\(\w*\)|\d+[:$])?[-#+*\d.]*./;

export const sprintf: Model = (machine, args) => {
  const template = stringOf(args[0]);
  return template === undefined
    ? machine.derive(...args)
    : formatted(machine, template, PERCENT_PLACEHOLDER, args.slice(1));
};
