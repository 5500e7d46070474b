/** The formats of `printf` and its kin: how each argument is read, and what text comes of them. */
import type { Expression, Site } from '../../../analysis/form/program.js';
import type { Model } from '../../../analysis/machine.js';
import { constant } from '../../../analysis/state/values.js';
import { builtin, literal } from '../../shared/build.js';
import { pieceOfText } from '../../shared/text.js';
import { valueOf, type Term } from '../lower/terms.js';
import { bounded, scannedAnyway } from './scans.js';

const CONVERSION = /%[-+ #0]*(\*|\d+)?(?:\.(\*|\d*))?(?:I64|I32|[hlLwzjtI])*([a-zA-Z%])/g;

function formatIn({ code }: Term): string | undefined {
  return code.kind === 'literal' && typeof code.value === 'string' ? code.value : undefined;
}

export function isFormat(operand: Term): boolean {
  return formatIn(operand) !== undefined;
}

interface Conversion {
  /** The text between the conversion before and this one. */
  readonly before: string;
  /** The position of its argument. */
  readonly at: number;
  readonly isString: boolean;
  /** The digits of its precision, or `*`. */
  readonly precision: string | undefined;
  readonly isPadded: boolean;
}

function readFormat(format: string): { conversions: Conversion[]; rest: string } {
  const conversions: Conversion[] = [];
  let [at, from] = [0, 0];
  const textUpTo = (end?: number): string => format.slice(from, end).replaceAll('%%', '%');
  for (const { 0: whole, 1: width, 2: precision, 3: letter = '', index } of format.matchAll(CONVERSION)) {
    if (letter === '%') continue;
    at += Number(width === '*') + Number(precision === '*');
    conversions.push({
      before: textUpTo(index),
      at: at++,
      isString: /s/i.test(letter),
      precision,
      isPadded: width !== undefined,
    });
    from = index + whole.length;
  }
  return { conversions, rest: textUpTo() };
}

/** The arguments that follow a format, each read as its conversion says. */
export function formatted(format: Term, args: readonly Term[]): Expression[] {
  const values = args.map(valueOf);
  for (const { at, isString, precision } of readFormat(formatIn(format) ?? '').conversions) {
    const [argument, limit] = [args[at], precision === '*' ? values[at - 1] : literal(Number(precision))];
    if (argument && isString)
      values[at] = precision === undefined || !limit ? scannedAnyway(argument) : bounded(argument, limit);
  }
  return values;
}

/** The text that a format makes of its arguments, which it consumes. */
export function printed(format: Term, args: readonly Term[], site: Site): Expression {
  const template = formatIn(format);
  const { conversions, rest } = readFormat(template ?? '');
  const model: Model = (machine, [given = constant(''), ...values]) => {
    machine.use(given, ...values);
    if (template === undefined) return machine.derive(given, ...values);
    const pieces = conversions.flatMap(({ before, at, isString, isPadded }) => {
      const value = values[at] ?? machine.derive();
      const isCopied = isString && !isPadded && value.kind !== 'pointer';
      return [constant(before), isCopied ? pieceOfText(machine, value) : machine.derive(value)];
    });
    return [...pieces, constant(rest)].reduce((left, right) => machine.compute('concat', left, right));
  };
  return builtin(model, site, scannedAnyway(format), ...formatted(format, args));
}
