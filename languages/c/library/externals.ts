/** What the engine asks a library for. Calls are resolved while lowering, so this only hands out values. */
import { guessIsZero, guessRangeOf } from '../../../analysis/contracts/guesses.js';
import type { Library } from '../../../analysis/machine.js';
import type { Expression } from '../../../analysis/form/program.js';
import { Unknown, type Value } from '../../../analysis/state/values.js';
import { external, literal } from '../../shared/build.js';

/** A constant of another file: a number that is not known, but the same wherever it is named. */
export function unknownConstant(name: string): Expression {
  return external(`:${name.replaceAll(' :: ', '::')}`);
}

/** A constant of another file. The name of a result code tells whether it is 0. */
export function namedConstant(name: string): Expression {
  return guessIsZero(name) ? literal(0) : unknownConstant(name);
}

export class Externals implements Library {
  readonly trustsNames = false;
  readonly nullIsZero = true;

  private readonly values = new Map<string, Value>();

  /** An expression for a value that the program form has no syntax for. */
  refer(value: Value): Expression {
    const path = `@${String(this.values.size)}`;
    this.values.set(path, value);
    return external(path);
  }

  external(path: string): Value | undefined {
    if (path.startsWith(':') && !this.values.has(path)) {
      this.values.set(
        path,
        Object.assign(new Unknown(), { permanent: true, label: path, range: guessRangeOf(path.slice(1)) }),
      );
    }
    return this.values.get(path);
  }

  method(): undefined {
    return undefined;
  }
}
