/** The macros for an HRESULT and an NTSTATUS. */
import type { Model } from '../../../analysis/machine.js';
import { constant, ZERO } from '../../../analysis/state/values.js';
import { binary, builtin, literal } from '../../shared/build.js';
import { hresultFromWin32, WIN32_FAILURE } from '../../shared/hresult.js';
import { term, valueOf } from '../lower/terms.js';
import { BOOL, constantIn, INT } from '../types.js';
import type { Intrinsic } from './index.js';

const toResult: Intrinsic = ({ args: [code], site }) => {
  const known = constantIn(code?.code);
  return (
    code &&
    term(
      known === undefined ? builtin(hresultFromWin32, site, valueOf(code)) : literal(known && known | WIN32_FAILURE),
      site,
      INT,
    )
  );
};

function sign(operator: '<' | '>='): Intrinsic {
  return ({ args: [result], site }) => result && term(binary(operator, valueOf(result), literal(0)), site, BOOL);
}

/** The statuses whose names do not stand for an error or a warning. */
const INFORMATIONAL =
  /^STATUS_(PENDING|TIMEOUT|WAIT_|ABANDONED|ALERTED|USER_APC|REPARSE|NOTIFY_|MORE_ENTRIES|\w+_EXISTS)/;

/** A status of the header that is not known by its value is known by its name. */
const isNtSuccess: Model = (machine, [status = ZERO]) => {
  const name = status.kind === 'unknown' && status.permanent ? (status.label?.slice(1) ?? '') : '';
  return name.startsWith('STATUS_') ? constant(INFORMATIONAL.test(name)) : machine.compute('>=', status, ZERO);
};

const ntSuccess: Intrinsic = ({ args: [status], site }) =>
  status && term(builtin(isNtSuccess, site, valueOf(status)), site, BOOL);

export const RESULTS: readonly [string, Intrinsic][] = [
  ['SUCCEEDED', sign('>=')],
  ['NT_SUCCESS', ntSuccess],
  ['SUCCEEDED_NTSTATUS SUCCEEDED_NTSTATUS_LOG SUCCEEDED_LOG', sign('>=')],
  ['FAILED IS_ERROR FAILED_NTSTATUS FAILED_NTSTATUS_LOG FAILED_LOG', sign('<')],
  ['NTSTATUS_FROM_WIN32 __NTSTATUS_FROM_WIN32', toResult],
  ['HRESULT_FROM_WIN32', toResult],
  ['__HRESULT_FROM_WIN32', toResult],
  ['AtlHresultFromWin32', toResult],
];
