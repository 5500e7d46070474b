/** An option that is misspelt or of the wrong type would be ignored, and a test would pass for nothing. */
import { inspect } from 'node:util';

export interface OptionType {
  readonly wanted: string;
  readonly accepts: (value: unknown) => boolean;
}

export type OptionTypes<Options> = Readonly<Record<keyof Options, OptionType>>;

function primitive(name: string, wanted = `a ${name}`): OptionType {
  return { wanted, accepts: (value) => typeof value === name };
}

export const BOOLEAN = primitive('boolean', 'true or false');
export const FUNCTION = primitive('function');
export const NUMBER = primitive('number');
export const STRING = primitive('string');
export const OBJECT: OptionType = { wanted: 'an object', accepts: isObject };
export const ARRAY: OptionType = { wanted: 'an array', accepts: Array.isArray };

export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** An object whose every property is of one type. */
export function recordOf({ accepts }: OptionType, wanted: string): OptionType {
  return { wanted, accepts: (value) => isObject(value) && Object.values(value).every((item) => accepts(item)) };
}

/** `taker` is the function that was given the options. An option that is `undefined` counts as left out. */
export function checkOptions(taker: string, options: unknown, types: Readonly<Record<string, OptionType>>): void {
  if (!isObject(options)) throw new TypeError(`${taker} takes an object of options, not ${describe(options)}.`);
  for (const [name, value] of Object.entries(options)) {
    const type = Object.hasOwn(types, name) ? types[name] : undefined;
    if (!type) throw new TypeError(`${taker} has no option "${name}". It has ${Object.keys(types).sort().join(', ')}.`);
    if (value !== undefined && !type.accepts(value)) {
      throw new TypeError(`${taker}: the option ${name} must be ${type.wanted}, not ${describe(value)}.`);
    }
  }
}

/** The options that are given and that `types` lists. */
export function pickOptions<Options extends object>(options: Options, types: OptionTypes<Options>): Options {
  const given = Object.entries(options).filter(([name, value]) => value !== undefined && name in types);
  return Object.fromEntries(given) as Options;
}

function describe(value: unknown): string {
  return inspect(value, { depth: 0, breakLength: Infinity });
}
