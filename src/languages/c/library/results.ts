/** The HRESULT macros of winerror.h. */
import type { Model } from '../../../analysis/machine.js';
import { constant, ZERO } from '../../../analysis/values.js';
import { binary, builtin, literal } from '../../shared/build.js';
import { term, valueOf } from '../lower/terms.js';
import { BOOL, constantIn, INT } from '../types.js';
import type { Intrinsic } from './index.js';

const WIN32_FAILURE = 0x80070000 | 0;

const fromWin32: Model = (machine, [code]) =>
  code &&
  machine.branch(machine.compute('==', code, ZERO), (succeeded) =>
    machine.compute(
      succeeded ? '+' : '|',
      succeeded ? code : machine.compute('&', code, constant(0xffff)),
      constant(succeeded ? 0 : WIN32_FAILURE),
    ),
  );

const toResult: Intrinsic = ({ args: [code], site }) => {
  const known = constantIn(code?.code);
  return (
    code &&
    term(
      known === undefined ? builtin(fromWin32, site, valueOf(code)) : literal(known && known | WIN32_FAILURE),
      site,
      INT,
    )
  );
};

function sign(operator: '<' | '>='): Intrinsic {
  return ({ args: [result], site }) => result && term(binary(operator, valueOf(result), literal(0)), site, BOOL);
}

export const RESULTS: readonly [string, Intrinsic][] = [
  ['SUCCEEDED', sign('>=')],
  ['FAILED', sign('<')],
  ['HRESULT_FROM_WIN32', toResult],
  ['__HRESULT_FROM_WIN32', toResult],
  ['AtlHresultFromWin32', toResult],
];
