/** The levels and options of the rules: those that the user gives, on top of those of a preset. */
import { createRequire } from 'node:module';
import type { RuleName } from '../../analysis/findings.js';
import plugin from '../../index.js';
import { presetFor, type Preset } from '../../languages/plugin/presets.js';
import { RULE_PREFIX, ruleNamed } from '../../languages/plugin/rule-ids.js';
import { isScript, type Kind } from '../files/kinds.js';
import { UsageError } from '../usage-error.js';
import { isRecord, within } from './json-file.js';

type Level = 0 | 1 | 2;
type RuleEntry = [Level] | [Level, Record<string, unknown>];
/** By rule id, with its prefix. */
export type RuleEntries = Record<string, RuleEntry>;

const LEVELS = ['off', 'warn', 'error'];

export function knownRule(given: string): RuleName {
  const name = ruleNamed(given);
  if (name) return name;
  throw new UsageError(`there is no rule "${given}". The rules are ${Object.keys(plugin.rules).sort().join(', ')}`);
}

function readLevel(given: unknown): Level {
  const level = LEVELS.findIndex((name, number) => given === name || given === number);
  if (level < 0) throw new UsageError(`the level must be "off", "warn" or "error", not ${JSON.stringify(given)}`);
  return level as Level;
}

export function defaultOptionsOf(rule: RuleName): Record<string, unknown> {
  const [defaults = {}] = (plugin.rules[rule].meta?.defaultOptions ?? []) as Record<string, unknown>[];
  return defaults;
}

/** Every option is a switch with a default. */
function readRuleOptions(rule: RuleName, given: unknown[]): Record<string, unknown> {
  const [options] = given;
  const known = Object.keys(defaultOptionsOf(rule));
  if (known.length === 0) throw new UsageError('this rule takes no options');
  if (given.length > 1 || !isRecord(options)) throw new UsageError('the options must be one object after the level');
  for (const [name, value] of Object.entries(options)) {
    if (!known.includes(name)) throw new UsageError(`there is no option "${name}", only ${known.join(', ')}`);
    if (typeof value !== 'boolean') throw new UsageError(`the option "${name}" must be true or false`);
  }
  return options;
}

export function readRules(given: object): RuleEntries {
  const entries = Object.entries(given).map(([name, entry]): [string, RuleEntry] => {
    const rule = knownRule(name);
    const [level, ...options] = [entry].flat() as unknown[];
    return within(name, () => [
      RULE_PREFIX + rule,
      options.length > 0 ? [readLevel(level), readRuleOptions(rule, options)] : [readLevel(level)],
    ]);
  });
  return Object.fromEntries(entries);
}

/** As in ESLint, a level by itself keeps the options from before. */
export function mergeRules(...layers: RuleEntries[]): RuleEntries {
  const merged: RuleEntries = {};
  for (const [id, [level, options = merged[id]?.[1]]] of layers.flatMap((layer) => Object.entries(layer))) {
    merged[id] = options ? [level, options] : [level];
  }
  return merged;
}

/** Reads the value of `--rule`, such as `no-leaked-key: [warn, {collected: true}]`. */
export function readRuleFlag(text: string): RuleEntries {
  const { ConfigCommentParser } = createRequire(import.meta.url)(
    '@eslint/plugin-kit',
  ) as typeof import('@eslint/plugin-kit');
  const parsed = new ConfigCommentParser().parseJSONLikeConfig(text);
  if (parsed.ok && Object.keys(parsed.config).length > 0) return within('--rule', () => readRules(parsed.config));
  throw new UsageError(`--rule takes a rule and off, warn or error, as in "no-leaked-key: off", not "${text}"`);
}

export function presetRules(preset: Preset, kind: Kind): RuleEntries {
  const { rules = {} } = isScript(kind) ? plugin.configs[preset] : presetFor(kind, preset, plugin);
  return readRules(rules);
}
