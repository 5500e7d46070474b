/** Paths of files, and the ways to put a string together. A command that begins with a path needs quotes. */
import type { Machine, Model } from '../../../analysis/machine.js';
import { constant, filePath, stringOf, UNDEFINED, type Value } from '../../../analysis/state/values.js';
import { pieceOfText } from '../../shared/text.js';
import { instance, isNullValue } from './core.js';

/** Properties that hold a path, by the type or the name that comes before them. */
const PATH_PROPERTY =
  /(^|\.)(Environment\.(ProcessPath|CurrentDirectory)|Application\.(ExecutablePath|StartupPath)|\w+\.BaseDirectory|\w*Assembly\.Location|\w*Module\.FileName)$/;

export const someFilePath: Model = () => filePath();

export function holdsFilePath(property: string): boolean {
  return PATH_PROPERTY.test(property);
}

function join(machine: Machine, pieces: readonly Value[]): Value {
  const texts = pieces.map((piece) => (isNullValue(piece) ? constant('') : pieceOfText(machine, piece)));
  return texts.reduce((left, right) => machine.compute('concat', left, right), constant(''));
}

export const concat: Model = (machine, args) => (args.length > 1 ? join(machine, args) : machine.derive(...args));

export const combine: Model = (machine, args) => {
  const steps = args.flatMap((step, index) => (index === 0 ? [step] : [constant('\\'), step]));
  return instance(() => concat(machine, steps))(machine, [args.find(isNullValue) ?? UNDEFINED]);
};

/** string.Format, with or without a culture. A number with a format of its own is some other text. */
export const format: Model = (machine, args) => {
  const position = args.slice(0, 2).findIndex((value) => stringOf(value) !== undefined);
  const [template, ...values] = position < 0 ? [] : args.slice(position);
  const text = stringOf(template);
  if (text === undefined || !text.includes('{0')) return machine.derive(...args);
  const pieces = text.split(/(\{\{|\}\}|\{\d[^}]*\})/).map((part, index) => {
    if (index % 2 === 0 || !/\d/.test(part)) return constant(index % 2 === 0 ? part : part.charAt(0));
    const value = values[parseInt(part.slice(1))] ?? machine.derive();
    return /^\{\d+\}$/.test(part) ? value : machine.derive(value);
  });
  return join(machine, pieces);
};
