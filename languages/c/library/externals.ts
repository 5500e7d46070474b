/** What the engine asks a library for. Calls are resolved while lowering, so this only hands out values. */
import type { Library } from '../../../analysis/machine.js';
import { satisfying, TRUTHY, type Range } from '../../../analysis/state/ranges.js';
import type { Expression } from '../../../analysis/form/program.js';
import { Unknown, type Value } from '../../../analysis/state/values.js';
import { external, literal } from '../../shared/build.js';

/** A constant of another file: a number that is not known, but the same wherever it is named. */
export function unknownConstant(name: string): Expression {
  return external(`:${name.replaceAll(' :: ', '::')}`);
}

const SUCCESS = /(_|:: )(OK|Ok|kOk|SUCCESS|k?Success|NO_?ERROR)$/;
/** S_FALSE is 1, and Py_False is an object. */
const FALSEHOOD = /^(\w+(?<!\bS|_S)_FALSE|False)$/;
const TRUTH = /^(\w+_TRUE|True)$/;
const FAILED_HRESULT = /^([A-Z]+_)?E_[A-Z_\d]+$/;
const FAILURE = /^(?!sizeof)(.*_)?(ERR|ERROR|FAIL|FAILED|FAILURE)(_|$)|(Status|Result|Error|Err)(Code)?::/;

/** A constant of another file. The name of a result code tells whether it is 0. */
export function namedConstant(name: string): Expression {
  return SUCCESS.test(name) || FALSEHOOD.test(name) ? literal(0) : unknownConstant(name);
}

function rangeOf(name: string): Range | undefined {
  if (FAILED_HRESULT.test(name)) return satisfying('<', 0);
  return TRUTH.test(name) || (FAILURE.test(name) && !/NONE|None/.test(name)) ? TRUTHY : undefined;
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
    if (path.startsWith(':') && !this.values.has(path)) {
      this.values.set(
        path,
        Object.assign(new Unknown(), { permanent: true, label: path, range: rangeOf(path.slice(1)) }),
      );
    }
    return this.values.get(path);
  }

  method(): undefined {
    return undefined;
  }
}
