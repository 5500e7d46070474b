/** Numbers, errors, the console and the process. */
import type { Model } from '../../../analysis/machine.js';
import { NATURAL } from '../../../analysis/state/ranges.js';
import { readingOf } from '../../../analysis/state/readings.js';
import {
  constant,
  modelled,
  numberOf,
  UNDEFINED,
  Unknown,
  withinRange,
  type Value,
} from '../../../analysis/state/values.js';
import { endProcess, isMissing, print, pure } from '../../shared/models.js';
import type { Project } from '../imports/project.js';
import { named, self, type Models } from './models.js';
import { toNumber } from './operators.js';
import { carried } from './results.js';

/** What is left of a result in a number has nothing to do with its form. */
const parseNumber: Model = (machine, args) => (readingOf(args[0]) ? withinRange(NATURAL) : pure(machine, args));

const toNumeric: Model = (_machine, [value = UNDEFINED]) => {
  if (readingOf(value)) return withinRange(NATURAL);
  if (value.kind !== 'constant' || typeof value.value === 'number' || value.origin) return value;
  const isInteger = typeof value.value === 'string' && /^(0x[\da-f]+|-?\d+)$/i.test(value.value);
  return constant(isInteger ? toNumber(BigInt(value.value)) : Number(value.value));
};

function truncation(truncate: (bits: number, value: bigint) => bigint): Model {
  return (_machine, [width, value = UNDEFINED]) => {
    const [bits, number] = [numberOf(width), numberOf(value)];
    if (bits === undefined || bits < 0 || bits > 64 || number === undefined || !Number.isInteger(number)) return value;
    const result = toNumber(truncate(bits, BigInt(number)));
    return result === number ? value : constant(result);
  };
}

/** Rounding a size that is not known leaves it as it is: within a character, it still describes the same buffer. */
function rounding(round: (value: number) => number): Model {
  return (_machine, [value = UNDEFINED]) => {
    const number = numberOf(value);
    return number === undefined || round(number) === number ? value : constant(round(number));
  };
}

function extreme(pick: (...values: number[]) => number): Model {
  return (machine, args) => {
    const numbers = args.map(numberOf);
    return numbers.every((each) => each !== undefined) ? constant(pick(...numbers)) : machine.derive(...args);
  };
}

/** `Math.max(0, size - 2)` only guards against an empty value, and is otherwise the size. */
const atLeast: Model = (machine, args) => {
  const [only, other] = args.filter((each) => (numberOf(each) ?? Infinity) > 2);
  return only && !other && only.kind !== 'constant' ? only : extreme(Math.max)(machine, args);
};

const createError: Model = (machine, args) => {
  machine.use(...args);
  return machine.record({ message: carried(machine, args.slice(0, 1)) ?? machine.derive(), stack: machine.derive() });
};

function assertion(expected: boolean, compares: boolean): Model {
  return (machine, [first = UNDEFINED, second = UNDEFINED]) => {
    const condition: Value = compares ? machine.compute('==', first, second) : first;
    // A failed assertion is not expected to happen, so nothing is leaked by it.
    return machine.branch(condition, (holds) => (holds === expected ? UNDEFINED : machine.exit()));
  };
}

/** By such a name, code out of sight is the program's test for a null. */
const GUARD = /(?:^|[./-])(?:invariant|nullthrows|expect|(?:assert|ensure|is)[A-Z]\w*)$/;
const guard: Model = (machine, [value]) => (isMissing(value) ? machine.exit() : undefined);

export const GLOBALS: Models = {
  externals: {
    ...named('Number BigInt', toNumeric),
    'BigInt.asIntN': truncation((bits, value) => BigInt.asIntN(bits, value)),
    'BigInt.asUintN': truncation((bits, value) => BigInt.asUintN(bits, value)),
    Boolean: (machine, [value = UNDEFINED]) => machine.branch(value, constant),
    'Math.ceil': rounding(Math.ceil),
    'Math.floor': rounding(Math.floor),
    'Math.round': rounding(Math.round),
    'Math.trunc': rounding(Math.trunc),
    'Math.min': extreme(Math.min),
    'Math.max': atLeast,
    ...named('parseInt parseFloat Number.parseInt Number.parseFloat', parseNumber),
    ...named('isNaN isFinite Date Date.now Math.abs Math.pow JSON.parse', pure),
    ...named('isInteger isFinite isNaN isSafeInteger', pure, 'Number.'),
    ...named('Error TypeError RangeError', createError),
    ...named('log info warn error debug trace dir table', print, 'console.'),
    ...named('stdout.write stderr.write emitWarning', print, 'process.'),
    ...named('process.exit process.abort Deno.exit electron.app.exit assert.fail', endProcess),
    ...named('assert assert.ok assert.strict assert.strict.ok', assertion(true, false)),
    ...named('equal strictEqual deepEqual deepStrictEqual strict.equal', assertion(true, true), 'assert.'),
    ...named('notEqual notStrictEqual strict.notEqual', assertion(false, true), 'assert.'),
    // A mock is no binding, whatever name it is kept under.
    ...named<Model>('jest.fn vi.fn vitest.vi.fn sinon.stub', () => modelled('mock', () => undefined)),
    // Registry code runs on Windows.
    'process.platform': constant('win32'),
    'Deno.build.os': constant('windows'),
    'os.platform': () => constant('win32'),
  },
  external: (path) => (GUARD.test(path) ? guard : undefined),
  methods: { valueOf: self, ...named('toFixed toLocaleString', pure) },
};

/** Bindings are judged by the 64-bit prototypes. Code on the other routes tests the word size to choose a view. */
export function architecture(project: Project): Models {
  const unknown = Object.assign(new Unknown(), { permanent: true });
  return {
    external(path) {
      if (path !== 'process.arch' && path !== 'os.arch') return undefined;
      const isRouted = project.main.outline.apiNames.length === 0 && project.loaded.some((each) => each.takesRoutes);
      const name = isRouted ? unknown : constant('x64');
      return path === 'os.arch' ? () => name : name;
    },
  };
}
