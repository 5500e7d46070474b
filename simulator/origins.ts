/** What the koffi adapter knows about the memory behind an argument, which the bytes alone do not tell the monitor. */
import { shared } from './shared.js';

/** Stands for one variable of the program from call to call, although koffi passes a new copy of it each time. */
export interface Variable {
  /** How often the program has assigned to it. Absent where assignments cannot be seen. */
  assignments?: number;
  /** How often the program has read it. Absent where reads cannot be seen. */
  reads?: number;
}

export interface Origin {
  readonly variable: Variable;
  readonly offset: number;
  /** How many bytes the program provided, where that is known. */
  readonly bytes?: number;
  /** The program put a number in this array, and koffi did not pass it on. */
  readonly zeroed?: boolean;
}

export const origins = shared('origins', () => new WeakMap<object, Origin>());
