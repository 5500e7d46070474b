/** What the two ways of running the rules are given, and what they give back. */
import type { Linter } from 'eslint';
import type { Config } from '../config/config.js';
import type { RuleEntries } from '../config/rules.js';
import type { Kind } from '../files/kinds.js';
import type { Needs } from '../result.js';

export interface Task {
  readonly path: string;
  readonly kind: Kind;
  readonly text: string;
  readonly rules: RuleEntries;
  readonly settings: Config['settings'];
  readonly needs: Needs;
}

export interface Verdict {
  readonly messages: readonly Linter.LintMessage[];
  readonly suppressed: readonly Linter.LintMessage[];
  /** The text that the messages refer to, which is a new one after fixes. */
  readonly text: string;
  /** The object under which the rules keep their analysis. */
  readonly sourceCode: { getLocFromIndex(index: number): { line: number; column: number } };
}
