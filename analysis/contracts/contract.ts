/** What a callee does, as plain data. Whatever is left out is not known, and gets the benefit of the doubt. */

export interface ParameterContract {
  /** What becomes of a key that is passed, by value or through a pointer. */
  readonly key?: 'borrows' | 'closes' | 'keeps';
  /** `scans` reads up to a terminator, and `reads` within a length. Only `writes` changes the memory. */
  readonly memory?: 'scans' | 'reads' | 'writes';
  /** It frees or overwrites what is passed without looking at it. */
  readonly discards?: boolean;
  /** Whether the callee acts on a status that is passed, or only records it. */
  readonly status?: 'tests' | 'logs';
}

export interface Contract {
  /** False if it never returns to its caller. */
  readonly returns?: boolean;
  /** It changes nothing, and gives the same result for the same arguments. */
  readonly pure?: boolean;
  /** Whether it can open, close or delete keys that it is not given. */
  readonly touchesRegistry?: 'no' | 'deletes';
  /** By the position of the argument. */
  readonly parameters?: readonly (ParameterContract | undefined)[];
  /** For the arguments that `parameters` does not cover. */
  readonly rest?: ParameterContract;
}

/** For a function whose body is not looked into. Like no contract at all, except that a key is not merely lent to it. */
export const MAY_KEEP: Contract = { rest: { key: 'keeps' } };
