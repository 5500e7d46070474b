/** Numbers that remember how they were worked out, for the checks of sizes. */
import type { Expression, Site } from '../../../analysis/form/program.js';
import type { Model } from '../../../analysis/machine.js';
import { numberOf, ZERO } from '../../../analysis/state/values.js';
import { LARGEST_SCALAR } from '../../../win32/constants.js';
import { builtin, literal } from '../../shared/build.js';
import { characterWidth, constantIn, elementOf } from '../types.js';
import type { Term } from './terms.js';

export const SIZE_OF_POINTER = 8;
/** A vector or a string is three pointers, or a little more. */
export const SIZE_OF_CONTAINER = 3 * SIZE_OF_POINTER;

/** A pointer to anything but text may well point at as many bytes as it has, unless its memory is known to be larger. */
const measurePointer: Model = (_machine, [size, pointer = ZERO, isText]) => {
  const isLarger =
    pointer.kind === 'pointer' && pointer.bytes && (numberOf(pointer.bytes) ?? Infinity) > LARGEST_SCALAR;
  return numberOf(isText) || isLarger ? { kind: 'constant', value: numberOf(size), sizeOf: pointer } : size;
};

/** `size` is what `sizeof`, or a count of items made with it, gives for a pointer. */
export function sizeOfPointer({ code, type, site }: Term, size: Expression): Expression {
  const isText = literal(characterWidth(elementOf(type)) !== undefined);
  // The operand of `sizeof` is not evaluated, so it must have no effect.
  const isPlain =
    code.kind === 'variable' || (code.kind === 'member' && /^(variable|address|member)$/.test(code.object.kind));
  return isPlain ? builtin(measurePointer, site, size, code, isText) : size;
}

/** `sizeof(p) / n` is still about the pointer. */
export function dividedSizeOfPointer(size: Expression, divisor: number | undefined): Expression | undefined {
  if (size.kind !== 'builtin' || size.model !== measurePointer || !divisor) return undefined;
  const [bytes, ...rest] = size.operands;
  return { ...size, operands: [literal(Math.trunc((constantIn(bytes) ?? 0) / divisor)), ...rest] };
}

const markAsBytes: Model = (_machine, [product]) =>
  product?.kind === 'linear' || product?.kind === 'constant' ? { ...product, width: 2 } : product;

/** A count that is multiplied by the size of a wide character. */
export function inBytes(product: Expression, site: Site): Expression {
  return product.kind === 'literal' ? { ...product, width: 2 } : builtin(markAsBytes, site, product);
}
