/** Faults as plain data, so that a scenario can be printed, kept in a test and injected again. */
import { Status } from '../../win32/constants.js';
import { findFunction } from '../../win32/functions.js';
import { isObject } from '../options.js';
import type { Call } from '../registry/index.js';
import { CONDITIONS, type Condition } from '../routes/conditions.js';
import { describeSubject, normalizePath, sameName, type Subject } from '../subject.js';

/** Which calls a fault meets. What is left out matches every call. */
export interface Target {
  /** The function, with or without its A or W. */
  readonly call?: string;
  /** The full path of the key that the call opens or works on. */
  readonly key?: string;
  /** The name of the value that the call works on. */
  readonly value?: string;
  /** Only the nth matching call, counting from 1. */
  readonly nth?: number;
}

const CHANGES = {
  missing: 'is missing',
  present: 'exists',
  empty: 'is empty',
  longer: 'is longer',
  growing: 'grows between the probe and the read',
  'longer-name': 'has a longer name',
  'another-type': 'has another type',
  'another-text': 'holds another text',
  unterminated: 'has no terminator',
} as const;

export type Change = keyof typeof CHANGES;

export type Fault = Target &
  (
    | {
        /** Every matching call returns this status and does nothing. */
        readonly fail: keyof typeof Status | number;
        readonly becomes?: undefined;
        readonly condition?: undefined;
      }
    | {
        /** The registry changes, once, just before the first matching call to which the change applies. */
        readonly becomes: Change;
        readonly fail?: undefined;
        readonly condition?: undefined;
      }
    | {
        /** The computer differs for as long as the fault is there, as reg.exe and the stand-ins see it. */
        readonly condition: Condition;
        readonly fail?: undefined;
        readonly becomes?: undefined;
      }
  );

const FIELDS = ['call', 'key', 'value', 'nth', 'fail', 'becomes', 'condition'];

export function statusOf(fail: keyof typeof Status | number): number {
  return typeof fail === 'number' ? fail : Status[fail];
}

/** A fault that could never fire would make a test pass for nothing, so it is refused. */
export function validateFault(fault: Fault): void {
  const problem = problemWith(fault);
  if (problem) throw new TypeError(`Cannot inject ${JSON.stringify(fault)}: ${problem}.`);
}

function problemWith(fault: Fault): string | undefined {
  if (!isObject(fault)) return 'a fault is an object';
  const { call, nth, fail, becomes, condition } = fault;
  const unknown = Object.keys(fault).find((field) => !FIELDS.includes(field));
  if (unknown) return `"${unknown}" is not one of ${FIELDS.join(', ')}`;
  if (condition !== undefined) {
    if (Object.keys(fault).length > 1) return '"condition" holds for every call, and takes no other field';
    return Object.hasOwn(CONDITIONS, condition)
      ? undefined
      : `"condition" is one of ${Object.keys(CONDITIONS).join(', ')}`;
  }
  if ((fail === undefined) === (becomes === undefined)) return 'give either "fail" or "becomes"';
  if (call !== undefined && !findFunction(call)) return `${call} is not a registry function`;
  if (nth !== undefined && !(Number.isInteger(nth) && nth > 0)) return '"nth" counts from 1';
  if (fail === undefined) {
    return Object.hasOwn(CHANGES, becomes) ? undefined : `"becomes" is one of ${Object.keys(CHANGES).join(', ')}`;
  }
  const status = statusOf(fail);
  if (!Number.isInteger(status) || status <= 0) return '"fail" is the name or number of an error';
  return status === Status.ERROR_MORE_DATA
    ? 'for ERROR_MORE_DATA with a true size, use { becomes: "longer" }'
    : undefined;
}

export function matches({ call: name, key, value }: Target, call: Call, subject: Subject): boolean {
  return (
    (name === undefined ? call.api.operation !== 'close' : name === call.name || name === call.api.name) &&
    (key === undefined || sameName(normalizePath(key), subject.key)) &&
    (value === undefined || (subject.value !== undefined && sameName(value, subject.value)))
  );
}

/** Says in a sentence what a list of faults does to the registry. */
export function describeScenario(faults: readonly Fault[]): string {
  return faults.map(describeFault).join(', and ') || 'nothing goes wrong';
}

function describeFault({ call = 'a call', key = 'any key', value, nth = 1, fail, becomes, condition }: Fault): string {
  if (condition !== undefined) return CONDITIONS[condition];
  const subject = describeSubject({ key, value });
  const occasion = nth === 1 ? call : `call ${nth} of ${call}`;
  if (fail !== undefined) return `${occasion} fails with ${fail} for ${subject}`;
  if (findFunction(call)?.api.operation === 'enumerate')
    return `the entry of ${key} at ${occasion} ${CHANGES[becomes]}`;
  return `${subject} ${CHANGES[becomes]}${nth === 1 || becomes === 'growing' ? '' : ` at ${occasion}`}`;
}
