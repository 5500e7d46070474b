import {
  BOOLEAN,
  FUNCTION,
  isObject,
  NUMBER,
  OBJECT,
  recordOf,
  type OptionType,
  type OptionTypes,
} from '../options.js';
import type { ProcessOptions } from './process.js';
import type { Registry } from './registry.js';

export interface RegistryOptions extends ProcessOptions {
  /** The time for last-write times, in milliseconds since 1970. Default: `Date.now`. */
  readonly clock?: () => number;
  /** The computers that RegConnectRegistry reaches, by name. */
  readonly machines?: Readonly<Record<string, Registry>>;
  /** The registry that the CeReg functions reach. Default: this one. */
  readonly device?: Registry;
  /** Runs when a synchronous wait starts, to make the change that it waits for. */
  readonly onBlock?: () => void;
}

/** Not `instanceof`: a test runner may have evaluated the class twice. */
export function isRegistry(candidate: unknown): candidate is Registry {
  return isObject(candidate) && typeof Reflect.get(candidate, 'clone') === 'function';
}

const REGISTRY: OptionType = { wanted: 'a Registry', accepts: isRegistry };

export const REGISTRY_OPTIONS: OptionTypes<RegistryOptions> = {
  bits: NUMBER,
  clock: FUNCTION,
  codePage: NUMBER,
  device: REGISTRY,
  elevated: BOOLEAN,
  environment: OBJECT,
  machines: recordOf(REGISTRY, 'an object with a Registry for each name'),
  onBlock: FUNCTION,
  reuseHandles: BOOLEAN,
};
