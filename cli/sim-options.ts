/** From the flags of `win-registry-sim` to the options of a simulation. */
import { createRequire } from 'node:module';
import { isObject } from '../simulator/options.js';
import { Registry } from '../simulator/registry/index.js';
import type { SimulationOptions } from '../simulator/simulation.js';
import type { Session } from './sim-session.js';

/** A flag overrides the same option in the file. */
export function optionsOf({ options, optionsFile, machines }: Session): SimulationOptions {
  const inFile = optionsFile ? readOptionsFile(optionsFile) : {};
  const merged = { ...inFile, ...options };
  const remote = Object.entries(machines).map(
    ([name, file]) => [name, Registry.fromRegFile(file, { codePage: merged.codePage })] as const,
  );
  return {
    ...merged,
    environment: { ...inFile.environment, ...options.environment },
    machines: { ...inFile.machines, ...Object.fromEntries(remote) },
  };
}

function readOptionsFile(file: string): SimulationOptions {
  const exported: unknown = createRequire(import.meta.url)(file);
  const options: unknown = isObject(exported) && 'default' in exported ? exported.default : exported;
  if (!isObject(options)) throw new Error(`The default export of ${file} must be an object of options.`);
  return options;
}
