/** The implicit conversions of C and C++ that matter: to references, to classes, and from them. */
import type { Model } from '../../../analysis/machine.js';
import type { Expression } from '../../../analysis/form/program.js';
import { textOf } from '../../../analysis/form/sites.js';
import { originOf } from '../../../analysis/state/values.js';
import { builtin, isPlace, literal, not, unknown } from '../../shared/build.js';
import { textInMemory } from '../library/scans.js';
import { bytesOf, characterWidth, elementOf, means, times, type CType } from '../types.js';
import { callRoutine } from './calls.js';
import type { LoweringContext } from './context.js';
import { addressOf, exposed, keep, sized, typedPointer, valueOf, type Term } from './terms.js';

/** Applies one of a class's own operators without arguments, if the file defines it. */
export function ownOperator(cx: LoweringContext, operand: Term, name: string): Term | undefined {
  const { type } = operand;
  if (type.kind !== 'record') return undefined;
  const methods = type.record.methods(`operator ${name}`);
  const method = methods.find(({ signature }) => signature.parameters.length === 0);
  return method && callRoutine(cx, method, [], operand.site, addressOf(operand));
}

/** The operand where a handle, number or truth value is expected. */
export function scalarOf(cx: LoweringContext, operand: Term): Expression {
  const read = operand.type.kind === 'object' ? operand.type.model.read?.(operand) : undefined;
  return read ?? valueOf(ownOperator(cx, operand, 'HKEY') ?? operand);
}

export function truthOf(cx: LoweringContext, operand: Term): Expression {
  return scalarOf(cx, ownOperator(cx, operand, 'bool') ?? operand);
}

/** What has a type out of sight, is measured with `sizeof` or `_countof` and is passed without `&` is an array. */
export function withMeasuredSize(cx: LoweringContext, operand: Term, value: Expression, width?: number): Expression {
  const measure = isPlace(value) ? cx.measured.get(textOf(operand.site)) : undefined;
  const bytes = measure?.items && width ? times(measure.items, literal(width)) : measure?.bytes;
  return bytes ? builtin(sized, operand.site, value, bytes) : value;
}

/** A type that cannot be seen may be a string class, whose copy stays as it is when the array is read into again. */
const copyOfOutput: Model = (machine, [array]) =>
  array && originOf(machine.read(array)) ? machine.derive(array) : array;

export function convert(cx: LoweringContext, operand: Term, type: CType): Expression {
  const { site } = operand;
  switch (type.kind) {
    case 'reference':
      if (type.of.kind !== 'record' && type.of.kind !== 'object') return addressOf(operand);
      return operand.type.kind === type.of.kind || operand.type.kind === 'opaque'
        ? addressOf(operand)
        : unknown(exposed(operand));
    case 'object':
      return type.model.construct({ cx, type, args: [operand], site, form: 'value' });
    case 'record':
      return unknown(exposed(operand));
    case 'opaque': {
      // A class that can be made from a key is there to close it.
      const mayOwn = cx.file.isCpp && type.name !== undefined && means(operand.type, 'key');
      if (mayOwn) return builtin(keep, site, operand.code);
      const isText = operand.type.kind === 'array' && characterWidth(operand.type.of) !== undefined;
      return cx.file.isCpp && isText ? builtin(copyOfOutput, site, valueOf(operand)) : valueOf(operand);
    }
    case 'pointer': {
      if (operand.isText && operand.uncast && !characterWidth(type.of)) return textInMemory(operand);
      // Bytes say nothing about what a buffer holds, so a view as bytes keeps the width that it had.
      const isTyped = means(type.of, 'char') || (bytesOf(type.of) ?? 1) > 1;
      const isSame = bytesOf(elementOf(operand.uncast ?? operand.type)) === bytesOf(type.of);
      const pointer = withMeasuredSize(
        cx,
        operand,
        valueOf(operand),
        operand.uncast ? undefined : characterWidth(type.of),
      );
      return isTyped && !isSame ? typedPointer(pointer, type.of, site, true) : pointer;
    }
    default:
      if (!means(type, 'bool')) return scalarOf(cx, operand);
      return means(operand.type, 'bool') ? operand.code : not(not(truthOf(cx, operand)));
  }
}
