/** The ways a call can end, and what each leaves in the caller's memory. */
import { flowOf, type ApiFunction, type Role } from './api.js';
import { Status } from './constants.js';

/** `more-data` is ERROR_MORE_DATA, or what stands for it; `failure` is every other error. */
export type Outcome = 'success' | 'more-data' | 'failure';

/** `undefined`: the memory may or may not have changed, and a correct program does not read it. */
export type Effect = 'written' | 'kept' | 'undefined';

/** What the outcome depends on. */
export interface CallShape {
  /** Bytes per character. */
  readonly width: 1 | 2;
  /** Whether an argument in this role is present and not NULL. */
  has(role: Role): boolean;
  /** The name buffer holds the longest name that the registry allows. */
  readonly namesFit?: boolean;
}

export function outcomesOf(api: ApiFunction, shape: CallShape): Outcome[] {
  if (api.failure === 'never') return ['success'];
  if (api.probeFails && !shape.has('buffer')) return ['more-data', 'failure'];
  const canOverflow =
    !api.managesBuffers &&
    (shape.has('buffer') || shape.has('classBuffer') || (shape.has('nameBuffer') && !shape.namesFit));
  return canOverflow ? ['success', 'more-data', 'failure'] : ['success', 'failure'];
}

/** Whether a `failure` of this function can mean what this code of a `Reg` function does. */
export function canFailWith(api: ApiFunction, code: number): boolean {
  if (code === Status.ERROR_NO_MORE_ITEMS) return api.operation === 'enumerate';
  if (code === Status.ERROR_INSUFFICIENT_BUFFER) return api.operation !== 'read' || !hasRole(api, 'bufferSize');
  return code > 0 && code <= 0xffff && code !== Status.ERROR_MORE_DATA;
}

export function hasRole(api: ApiFunction, role: Role): boolean {
  return api.parameters.some((parameter) => parameter.role === role);
}

/** `code` says which failure it is. Without one it is taken to be the commonest, a missing entry. */
export function effectOn(role: Role, outcome: Outcome, shape: CallShape, api: ApiFunction, code?: number): Effect {
  if (!flowOf(role)) return 'kept';
  if (outcome === 'success') return 'written';
  switch (role) {
    case 'sizeNeeded':
      return 'written';
    case 'buffer':
      return outcome === 'more-data' && api.fillsWhatFits ? 'written' : 'undefined';
    case 'bufferSize':
      if (outcome === 'more-data' || api.clearsSize) return 'written';
      // RegGetValue stores the size of a value of the wrong type, and RegQueryMultipleValues a partial sum.
      if (api.probeFails || code === Status.ERROR_UNSUPPORTED_TYPE || code === Status.ERROR_DATATYPE_MISMATCH)
        return 'undefined';
      return shape.has('buffer') ? 'kept' : 'undefined';
    case 'typeOut':
      return outcome === 'more-data' ? 'written' : 'undefined';
    case 'nameSize':
      // When only the data was too long, RegEnumValueW has already stored the name's length.
      return outcome === 'more-data' && shape.has('buffer') && shape.width === 2 ? 'written' : 'kept';
    case 'nameBuffer':
      return outcome === 'more-data' && shape.has('buffer') ? 'written' : 'undefined';
    case 'classSize':
      return outcome === 'more-data' || api.operation === 'describe' ? 'undefined' : 'kept';
    default:
      return 'undefined';
  }
}
