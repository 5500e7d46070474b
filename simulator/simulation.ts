import { improviseOn } from './faults/improvise.js';
import type { Fault } from './faults/fault.js';
import { Injector } from './faults/injector.js';
import type { Finding } from './monitor/findings.js';
import { Monitor } from './monitor/monitor.js';
import {
  ARRAY,
  BOOLEAN,
  checkOptions,
  FUNCTION,
  isObject,
  pickOptions,
  recordOf,
  type OptionTypes,
} from './options.js';
import { isSimulated, Registry, type RegistryOptions, type Seed } from './registry/index.js';
import { isRegistry, REGISTRY_OPTIONS } from './registry/options.js';
import { ROUTE_OPTIONS, Routes, type RouteOptions } from './routes/routes.js';

/** Each gets the arguments as the program passed them to koffi, and returns what the program receives. */
export type SuppliedFunctions = Readonly<Record<string, (...args: never[]) => unknown>>;

export interface SimulationOptions extends RegistryOptions, RouteOptions {
  /** What the registry holds at the start: keys by path, the path of a `.reg` file, or a registry to copy. */
  readonly seed?: Seed | string | URL | Registry;
  /** Injected from the start. */
  readonly faults?: readonly Fault[];
  /** Invent each key and value that the program looks for and the seed lacks. */
  readonly improvise?: boolean;
  /** Also report a stale size that a retry repairs, or that only ERROR_MORE_DATA left behind. */
  readonly pedantic?: boolean;
  /** Stand-ins for functions of Windows that are not simulated, by their exported names. */
  readonly functions?: SuppliedFunctions;
}

export const SIMULATION_OPTIONS: OptionTypes<SimulationOptions> = {
  ...REGISTRY_OPTIONS,
  ...ROUTE_OPTIONS,
  seed: {
    wanted: 'an object of keys by path, the path of a .reg file, or a Registry',
    accepts: (seed) => typeof seed === 'string' || isObject(seed),
  },
  faults: ARRAY,
  improvise: BOOLEAN,
  pedantic: BOOLEAN,
  functions: recordOf(FUNCTION, 'an object with a function for each name'),
};

export function registryFrom({ seed, ...rest }: SimulationOptions): Registry {
  const given = pickOptions<RegistryOptions>(rest, REGISTRY_OPTIONS);
  if (isRegistry(seed)) return seed.clone(given);
  const options: RegistryOptions = { bits: /^(ia32|arm)$/.test(process.arch) ? 32 : 64, ...given };
  const isFile = typeof seed === 'string' || seed instanceof URL;
  return isFile ? Registry.fromRegFile(seed, options) : new Registry(seed, options);
}

/** A registry, with the monitor watching it and faults ready to be injected. */
export class Simulation {
  readonly registry: Registry;
  /** @internal */
  readonly monitor: Monitor;
  /** @internal */
  readonly injector: Injector;
  /** @internal */
  readonly routes: Routes;
  /** @internal */
  functions: SuppliedFunctions = {};
  /** @internal What GetLastError returns. */
  lastError = 0;
  readonly #options: SimulationOptions;

  constructor(options: SimulationOptions = {}) {
    checkOptions('simulate', options, SIMULATION_OPTIONS);
    const { faults = [], improvise = false, pedantic = false } = options;
    this.#options = options;
    this.registry = registryFrom(options);
    // A call meets these from last to first.
    this.routes = new Routes(this, options);
    this.injector = new Injector(this.registry);
    if (improvise) improviseOn(this.registry);
    this.monitor = new Monitor(this.registry, pedantic);
    this.routes.watchContents();
    this.inject(...faults);
    this.supply(options.functions ?? {});
  }

  /** @internal The options that describe the computer and not one test, which `explore` takes over. */
  get inheritedOptions(): SimulationOptions {
    return { ...this.#options, seed: undefined, faults: undefined, improvise: undefined, functions: this.functions };
  }

  /** What the monitor has found. A key that is open now counts as leaked, and a fault yet to fire as unfired. */
  get findings(): Finding[] {
    return [...this.monitor.faults, ...this.monitor.leaks, ...this.routes.findings, ...this.injector.unfired];
  }

  /** Returns a function that takes the faults away again. */
  inject(...faults: Fault[]): () => void {
    return this.injector.add(faults);
  }

  /** Adds stand-ins for functions of Windows that are not simulated. */
  supply(functions: SuppliedFunctions): void {
    checkOptions('supply', { functions }, SIMULATION_OPTIONS);
    const simulated = Object.keys(functions).find(isSimulated);
    if (simulated) throw new TypeError(`${simulated} is simulated. To change what it does, use inject or intercept.`);
    this.functions = { ...this.functions, ...functions };
  }

  /**
   * Returns a function that puts the contents, the supplied functions and the faults back as they are now, and clears the findings.
   * Keys that are open now stay valid, and do not count as leaked.
   */
  checkpoint(): () => void {
    const contents = this.registry.clone();
    const { functions } = this;
    const rearm = this.injector.checkpoint();
    this.monitor.forgetOpenKeys();
    return () => {
      this.registry.restore(contents);
      this.functions = functions;
      rearm();
      this.routes.reset();
      this.monitor.forgetOpenKeys();
      this.monitor.forgetFaults();
    };
  }
}
