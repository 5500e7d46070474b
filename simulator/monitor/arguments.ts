/** Arguments with which a call fails whatever the registry holds. A program often takes that for a missing key. */
import { Right, Status } from '../../win32/constants.js';
import { hasRole } from '../../win32/outcomes.js';
import type { Call } from '../registry/index.js';

/** Says what is wrong with the arguments of a call that has ended in `status`, if anything is. */
export function findInvalidArgument(call: Call, status: number): string | undefined {
  const mask = call.number('access') | call.number('view');
  if (status === Status.ERROR_BAD_PATHNAME && call.text('subKey')?.startsWith('\\')) {
    return `The subkey begins with a backslash, so ${call.name} fails with ERROR_BAD_PATHNAME. Remove it.`;
  }
  if (status === Status.ERROR_ACCESS_DENIED && hasRole(call.api, 'access') && !(mask & ~Right.KEY_WOW64_RES)) {
    return `The access mask holds no right, so ${call.name} fails with ERROR_ACCESS_DENIED. Add one, such as KEY_READ.`;
  }
  if (status !== Status.ERROR_INVALID_PARAMETER) return undefined;
  const fails = `so ${call.name} fails with ERROR_INVALID_PARAMETER`;
  if ((mask & Right.KEY_WOW64_RES) === Right.KEY_WOW64_RES)
    return `The mask asks for both views, ${fails}. Choose one.`;
  if (call.has('reserved') || call.has('reservedPointer'))
    return `A reserved argument is set, ${fails}. Pass 0 or null.`;
  return call.has('buffer') && !call.has('bufferSize') ? `The buffer has no size, ${fails}. Pass a cell.` : undefined;
}
