/** Validates `settings['win-registry']`. */
import { DEFAULT_SETTINGS, type Settings } from '../analysis/settings.js';
import { findFunction } from '../win32/functions.js';
import SCHEMA from './settings.schema.json' with { type: 'json' };

const KEYS = Object.keys(SCHEMA.properties);
const NAME = /^[\p{ID_Start}_$][\p{ID_Continue}$]*[?!]?$/u;
const validated = new WeakMap<object, Settings>();

function invalid(path: string, problem: string): TypeError {
  return new TypeError(`settings['win-registry']${path} ${problem}.`);
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function readName(name: unknown, path: string): string {
  if (typeof name === 'string' && NAME.test(name)) return name;
  throw invalid(
    path,
    `holds ${JSON.stringify(name)}, which is not a function's name. Give a method's name without its object`,
  );
}

function readNames(names: unknown, path: string): string[] {
  if (!Array.isArray(names)) throw invalid(path, 'must be an array of function names');
  return names.map((name) => readName(name, path));
}

function readAliases(aliases: unknown): Record<string, string> {
  if (!isRecord(aliases)) throw invalid('.aliases', "must be an object such as { queryValue: 'RegQueryValueExW' }");
  const entries = Object.entries(aliases).map(([alias, original]): [string, string] => {
    if (typeof original === 'string' && findFunction(original)) return [readName(alias, '.aliases'), original];
    throw invalid(`.aliases.${alias}`, `is ${JSON.stringify(original)}, which is not a registry function`);
  });
  return Object.fromEntries(entries);
}

function validate(given: Record<string, unknown>): Settings {
  const stray = Object.keys(given).find((key) => !KEYS.includes(key));
  if (stray !== undefined) throw invalid('', `has no setting "${stray}". The settings are ${KEYS.join(', ')}`);
  const { opens = [], closes = [], checks = [], aliases = {}, tchar } = given;
  if (tchar !== undefined && tchar !== 'wide' && tchar !== 'narrow')
    throw invalid('.tchar', 'must be "wide" or "narrow"');
  return {
    opens: readNames(opens, '.opens'),
    closes: readNames(closes, '.closes'),
    checks: readNames(checks, '.checks'),
    aliases: readAliases(aliases),
    tchar,
  };
}

export function readSettings(given: unknown): Settings {
  if (given === undefined) return DEFAULT_SETTINGS;
  if (!isRecord(given)) throw invalid('', 'must be an object');
  let settings = validated.get(given);
  if (!settings) validated.set(given, (settings = validate(given)));
  return settings;
}
