import { reachingUnits, type Unit } from '../reach.js';

/** Code of up to this many characters may do no more than pass a call on. */
const LONGEST_WRAPPER = 300;
const LONGEST_HELPER = 4000;

/** The text without its indentation, its docstrings and its lines of comment. */
const codeOf = (text: string): string =>
  text.replace(/^[ \t]*(?:#(?!\{).*|r?("{3}|'{3})(?<=:\s+r?.{3})[^]*?\1)?/gm, '');

/** Each assignment to a field, such as `self.name = ...` or `@name ||= ...`. */
export function fieldUnits(text: string): Unit[] {
  return Array.from(text.matchAll(/[.@](\w+) *(?:\|\|)?=(?!=)(.*(?:[(,]\r?\n.*)?)/g), ([, name = '', value = '']) => ({
    names: [name],
    text: value,
  }));
}

/**
 * A test of whether some code uses the registry, by itself or through the units that do. A unit that is too long to
 * be a helper does a job of its own, and its callers need no check.
 */
export function reachTest(units: readonly Unit[], isSeed: (text: string) => boolean): (text: string) => boolean {
  const helpers = units
    .map(({ names, text }) => ({ names, text: codeOf(text) }))
    .filter(({ text }) => text.length <= LONGEST_WRAPPER || (text.length <= LONGEST_HELPER && isSeed(text)));
  const names = new Set([...reachingUnits(helpers, ({ text }) => isSeed(text))].flatMap((unit) => unit.names));
  return (text) => {
    const code = codeOf(text);
    return isSeed(code) || (code.match(/\w+/g) ?? []).some((word) => names.has(word));
  };
}
