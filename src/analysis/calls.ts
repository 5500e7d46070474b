import type { Outcome } from '../win32/outcomes.js';

/** One registry call on one path. */
export interface RegistryCall {
  readonly outcome: Outcome;
}
