import { guessTestsWordSize } from '../../../analysis/contracts/guesses.js';
import type { Binding, DeclaredType, Machine } from '../../../analysis/machine.js';
import { constant, numberOf, type Value } from '../../../analysis/state/values.js';
import type { Role } from '../../../win32/api.js';

/**
 * A script runs on 32-bit and 64-bit Windows alike. In one that tells the two apart, a 32-bit handle may be meant
 * for the first, so its size is left unknown.
 */
export class WordSize {
  private isChosen = false;

  /** @param tests The names and the comparisons of a file. */
  note(tests: readonly { readonly text: string }[]): void {
    this.isChosen ||= tests.some(({ text }) => guessTestsWordSize(text));
  }

  declared(parameters: readonly DeclaredType[] | undefined): Binding['parameters'] {
    return this.isChosen ? parameters?.map(({ text }) => ({ text })) : parameters;
  }

  passed(machine: Machine, value: Value, role: Role | undefined): Value {
    const isNarrowCell = role === 'newKey' && value.kind === 'pointer' && numberOf(value.bytes) === 4;
    return this.isChosen && isNarrowCell ? machine.view(value, { bytes: constant(8) }) : value;
  }
}
