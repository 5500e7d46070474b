/** What the engine asks a library for. Calls are resolved while lowering, so this only hands out values. */
import type { Library } from '../../../analysis/machine.js';
import type { Expression } from '../../../analysis/program.js';
import { Unknown, type Value } from '../../../analysis/values.js';
import { external } from '../../shared/build.js';

/** A constant of another file: a number that is not known, but the same wherever it is named. */
export function unknownConstant(name: string): Expression {
  return external(`#${name}`);
}

export class Externals implements Library {
  readonly trustsNames = false;

  private readonly values = new Map<string, Value>();

  /** An expression for a value that the program form has no syntax for. */
  refer(value: Value): Expression {
    const path = `@${String(this.values.size)}`;
    this.values.set(path, value);
    return external(path);
  }

  external(path: string): Value | undefined {
    if (path.startsWith('#') && !this.values.has(path)) {
      this.values.set(path, Object.assign(new Unknown(), { permanent: true }));
    }
    return this.values.get(path);
  }

  method(): undefined {
    return undefined;
  }
}
