/** The kinds of status that functions return. Each has 0 for success, and codes of its own for the rest. */
import type { ApiFunction } from './api.js';
import { ConfigResult, NtStatus, Status } from './constants.js';

export interface StatusKind {
  /** The name of 0. */
  readonly success: string;
  /** The lowest and the highest code of a failure, as signed numbers. */
  readonly failures: readonly [number, number];
  /** The codes for a buffer that is too small: first if there is no buffer at all, and last if there is one. */
  readonly moreData: readonly number[];
  readonly noMoreItems?: number;
}

const asHresult = (code: number): number => 0x80070000 | code;
const WIN32 = { success: 'ERROR_SUCCESS', failures: [2, 0xffff], noMoreItems: Status.ERROR_NO_MORE_ITEMS } as const;

const KINDS: Readonly<Record<NonNullable<ApiFunction['status']> | 'registry', StatusKind>> = {
  registry: { ...WIN32, moreData: [Status.ERROR_MORE_DATA] },
  win32: { ...WIN32, moreData: [Status.ERROR_INSUFFICIENT_BUFFER] },
  hresult: {
    success: 'S_OK',
    failures: [asHresult(2), asHresult(0xffff)],
    moreData: [asHresult(Status.ERROR_MORE_DATA)],
  },
  configret: { success: 'CR_SUCCESS', failures: [2, 0x3b], moreData: [ConfigResult.CR_BUFFER_SMALL] },
  ntstatus: {
    success: 'STATUS_SUCCESS',
    failures: [0x80000001 | 0, 0xc0ffffff | 0],
    moreData: [NtStatus.STATUS_BUFFER_TOO_SMALL, NtStatus.STATUS_BUFFER_OVERFLOW],
    noMoreItems: NtStatus.STATUS_NO_MORE_ENTRIES,
  },
};

export function statusKindOf(api: ApiFunction): StatusKind {
  return KINDS[api.status ?? 'registry'];
}

/** Whether the sign of the status tells failure from success. */
export function failsBelowZero(api: ApiFunction): boolean {
  return statusKindOf(api).failures[0] < 0;
}

/** The code with which a `Reg` function would say the same. */
export function registryCodeOf(api: ApiFunction, code: number): number {
  const { moreData, noMoreItems } = statusKindOf(api);
  if (moreData.includes(code)) return Status.ERROR_MORE_DATA;
  return code === noMoreItems ? Status.ERROR_NO_MORE_ITEMS : code;
}
