/** What a path knows of the data that a call has read. */
import { GetValueFlag, ValueType } from '../../win32/constants.js';
import type { RegistryCall } from '../calls.js';
import { includes, intersection, type Range } from '../state/ranges.js';
import { numberOf, originOf, type Value } from '../state/values.js';
import type { Cursor } from './cursor.js';
import { termsOf } from './numbers.js';
import { isSameSubject } from './subjects.js';

const { REG_SZ, REG_EXPAND_SZ, REG_MULTI_SZ, REG_DWORD, REG_DWORD_BIG_ENDIAN, REG_QWORD } = ValueType;
const STRING_TYPES = [REG_SZ, REG_EXPAND_SZ, REG_MULTI_SZ, REG_MULTI_SZ];
const STRING_FLAGS = GetValueFlag.RRF_RT_REG_SZ | GetValueFlag.RRF_RT_REG_EXPAND_SZ | GetValueFlag.RRF_RT_REG_MULTI_SZ;
const NUMBER_TYPES = [REG_DWORD, REG_DWORD_BIG_ENDIAN, REG_QWORD, REG_QWORD];
const NUMBER_FLAGS = GetValueFlag.RRF_RT_REG_DWORD | GetValueFlag.RRF_RT_REG_QWORD;

/** The types that the call, and a probe before it, may have given. */
function typesOf({ state }: Cursor, call: RegistryCall): Range[] {
  const probe = originOf(call.request.sized('buffer')?.size)?.call;
  const calls = probe && isSameSubject(probe.request, call.request) ? [call, probe] : [call];
  return calls.flatMap(({ outputs }) => outputs.get('typeOut') ?? []).map((type) => state.rangeOf(type));
}

function typesAllowed({ request }: RegistryCall): number {
  return (numberOf(request.argument('restriction')) ?? GetValueFlag.RRF_RT_ANY) & GetValueFlag.RRF_RT_ANY;
}

export function mayBeString(cursor: Cursor, call: RegistryCall): boolean {
  return (
    (typesAllowed(call) & STRING_FLAGS) !== 0 &&
    typesOf(cursor, call).every((types) => intersection(types, STRING_TYPES).length > 0)
  );
}

export function isNumber(cursor: Cursor, call: RegistryCall): boolean {
  const allowed = typesAllowed(call);
  const isRestricted =
    (allowed & NUMBER_FLAGS) !== 0 && (allowed & ~NUMBER_FLAGS & ~GetValueFlag.RRF_RT_REG_BINARY) === 0;
  return isRestricted || typesOf(cursor, call).some((types) => includes(NUMBER_TYPES, types));
}

/** Whether a size is the one that came with this data or name. */
export function isFromSameCall(data: Value, size: Value | undefined): boolean {
  const origin = termsOf(size)?.of?.origin;
  const own = originOf(data);
  return (
    origin !== undefined && origin.call === own?.call && (origin.part === 'bufferSize') === (own.part === 'buffer')
  );
}
