import type { Binding, DeclaredType, Machine } from '../../../analysis/machine.js';
import { constant, numberOf, type Value } from '../../../analysis/state/values.js';
import type { Role } from '../../../win32/api.js';

const TESTS_WORD_SIZE =
  /\b(win64\?|is_?(x|win|amd)?64|RUBY_PLATFORM.*64|maxsize *[<>]|architecture\(|(SIZEOF_VOIDP|ADDRESS_SIZE|c_void_p\)|calcsize\(.P.\)( *\* *8)?) *[=<>!])|64.*RUBY_PLATFORM/i;

/**
 * A script runs on 32-bit and 64-bit Windows alike. In one that tells the two apart, a 32-bit handle may be meant
 * for the first, so its size is left unknown.
 */
export class WordSize {
  private readonly isChosen: boolean;

  constructor(text: string) {
    this.isChosen = TESTS_WORD_SIZE.test(text);
  }

  declared(parameters: readonly DeclaredType[] | undefined): Binding['parameters'] {
    return this.isChosen ? parameters?.map(({ text }) => ({ text })) : parameters;
  }

  passed(machine: Machine, value: Value, role: Role | undefined): Value {
    const isNarrowCell = role === 'newKey' && value.kind === 'pointer' && numberOf(value.bytes) === 4;
    return this.isChosen && isNarrowCell ? machine.view(value, { bytes: constant(8) }) : value;
  }
}
