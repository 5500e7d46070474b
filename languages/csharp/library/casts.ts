/** Casts of the object that GetValue gives. */
import type { Conversion, Model } from '../../../analysis/machine.js';
import { UNDEFINED } from '../../../analysis/state/values.js';
import { TYPES_GIVEN } from '../../../win32/wrappers/dotnet.js';
import { sizeOf, type Type } from '../syntax/types.js';
import { dereferenced } from './core.js';

/** Beside the other numbers. Any type that is not listed may be an enum, an interface or a parameter. */
const NEVER_GIVEN = /^(decimal|DateTime|Guid|TimeSpan|Version|(int|long|char|bool)\[\]|List<.*)$/;

/** The type of value for which GetValue gives an object of this type. */
export function valueTypeOf(type: Type): Conversion['type'] | undefined {
  const plain = type?.replace(/\?$/, '') ?? '';
  if (Object.hasOwn(TYPES_GIVEN, plain)) return TYPES_GIVEN[plain];
  return sizeOf(plain) !== undefined || NEVER_GIVEN.test(plain) ? 'none' : undefined;
}

/** A cast, or with `throws` false an `as`. A cast to a number throws for null too. */
export function castOfObject(name: string, how: Pick<Conversion, 'throws' | 'isHandled'>): Model {
  const type = valueTypeOf(name);
  return (machine, args) => {
    const [value = UNDEFINED] = args;
    if (type !== undefined) machine.convert(value, { name, type, ...how });
    return how.throws && sizeOf(name) !== undefined ? dereferenced(machine, args) : value;
  };
}
