/** The names by which users refer to the rules. */
import { FAULTS, type RuleName } from '../../analysis/findings.js';

export const RULE_PREFIX = 'win-registry/';

/** The rule that is meant, with or without the prefix. Nothing for another tool's rule. */
export function ruleNamed(given: string): RuleName | undefined {
  const name = given.startsWith(RULE_PREFIX) ? given.slice(RULE_PREFIX.length) : given;
  return Object.hasOwn(FAULTS, name) ? (name as RuleName) : undefined;
}

/** Adds the prefix to a rule of ours, and leaves any other name as it is. */
export function ruleIdOf(given: string): string {
  const name = ruleNamed(given);
  return name ? RULE_PREFIX + name : given;
}

export function withRuleIds<Entry>(entries: Readonly<Record<string, Entry>>): Record<string, Entry> {
  return Object.fromEntries(Object.entries(entries).map(([name, entry]) => [ruleIdOf(name), entry]));
}
