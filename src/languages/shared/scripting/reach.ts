import type { Settings } from '../../../analysis/settings.js';
import { wrapperNames } from '../../../analysis/settings.js';
import { NATIVE_NAME_PATTERN } from '../../../win32/functions.js';
import { reachingUnits, type Unit } from '../reach.js';

/** Whether the text names a function of Windows, one of the project's own wrappers, or what `wrapper` matches. */
export function namesRegistry(text: string, wrapper: RegExp, settings: Settings): boolean {
  return (
    wrapper.test(text) || NATIVE_NAME_PATTERN.test(text) || wrapperNames(settings).some((name) => text.includes(name))
  );
}

/** Each assignment to a field, such as `self.name = ...` or `@name ||= ...`. */
export function fieldUnits(text: string): Unit[] {
  return Array.from(text.matchAll(/[.@](\w+) *(?:\|\|)?=(?!=)(.*(?:[(,]\r?\n.*)?)/g), ([, name = '', value = '']) => ({
    names: [name],
    text: value,
  }));
}

/** A test of whether some code uses the registry, by itself or through the units that do. */
export function reachTest(units: readonly Unit[], isSeed: (text: string) => boolean): (text: string) => boolean {
  const names = new Set([...reachingUnits(units, (unit) => isSeed(unit.text))].flatMap((unit) => unit.names));
  return (text) => isSeed(text) || (text.match(/\w+/g) ?? []).some((word) => names.has(word));
}
