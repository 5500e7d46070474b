import { improviseOn } from './faults/improvise.js';
import type { Fault } from './faults/fault.js';
import { Injector } from './faults/injector.js';
import type { Finding } from './monitor/findings.js';
import { Monitor } from './monitor/monitor.js';
import { Registry, type Seed } from './registry/index.js';

export interface SimulationOptions {
  /** What the registry holds at the start: keys by path, the path of a `.reg` file, or a registry to copy. */
  readonly seed?: Seed | string | URL | Registry;
  /** Injected from the start. */
  readonly faults?: readonly Fault[];
  /** Invent each key and value that the program looks for and the seed lacks. */
  readonly improvise?: boolean;
  /** Also report a stale size that a retry repairs, or that only ERROR_MORE_DATA left behind. */
  readonly pedantic?: boolean;
}

export function registryFrom(seed: SimulationOptions['seed']): Registry {
  if (typeof seed === 'string' || seed instanceof URL) return Registry.fromRegFile(seed);
  if (isRegistry(seed)) return seed.clone();
  return new Registry(seed, { bits: /^(ia32|arm)$/.test(process.arch) ? 32 : 64 });
}

/** Not `instanceof`: a test runner may have evaluated the class twice. */
function isRegistry(seed: Seed | Registry | undefined): seed is Registry {
  return typeof seed?.clone === 'function';
}

/** A registry, with the monitor watching it and faults ready to be injected. */
export class Simulation {
  readonly registry: Registry;
  /** @internal */
  readonly monitor: Monitor;
  /** @internal */
  readonly injector: Injector;

  constructor({ seed, faults = [], improvise = false, pedantic = false }: SimulationOptions = {}) {
    this.registry = registryFrom(seed);
    // A call meets these from last to first.
    this.injector = new Injector(this.registry);
    if (improvise) improviseOn(this.registry);
    this.monitor = new Monitor(this.registry, pedantic);
    this.inject(...faults);
  }

  /** What the monitor has found. A key that is open at this moment counts as leaked. */
  get findings(): Finding[] {
    return [...this.monitor.faults, ...this.monitor.leaks];
  }

  /** Returns a function that takes the faults away again. */
  inject(...faults: Fault[]): () => void {
    return this.injector.add(faults);
  }

  /**
   * Returns a function that puts the contents and the faults back as they are now, and clears the findings.
   * Keys that are open now stay valid, and do not count as leaked.
   */
  checkpoint(): () => void {
    const contents = this.registry.clone();
    const armed = this.injector.armed.map((fault) => ({ ...fault }));
    this.monitor.forgetOpenKeys();
    return () => {
      this.registry.restore(contents);
      this.injector.armed = armed.map((fault) => ({ ...fault }));
      this.monitor.forgetOpenKeys();
      this.monitor.forgetFaults();
    };
  }
}
