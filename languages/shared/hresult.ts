import type { Model } from '../../analysis/machine.js';
import { constant, ZERO } from '../../analysis/state/values.js';

export const WIN32_FAILURE = 0x80070000 | 0;

/** HRESULT_FROM_WIN32. The result stays tied to the status. */
export const hresultFromWin32: Model = (machine, [code = ZERO]) =>
  machine.branch(machine.compute('==', code, ZERO), (succeeded) =>
    succeeded
      ? machine.compute('+', code, ZERO)
      : machine.compute('|', machine.compute('&', code, constant(0xffff)), constant(WIN32_FAILURE)),
  );
