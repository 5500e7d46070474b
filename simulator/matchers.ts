/** Matchers for anything that has findings: a simulation, or the result of `explore`. */
import { AssertionError } from 'node:assert';
import { types } from 'node:util';
import type { Exploration } from './explore/explore.js';
import type { ExploredFinding } from './explore/search.js';
import { describeScenario } from './faults/fault.js';
import { formatFinding, MONITORED_RULES, RUN_TIME_RULES, type Finding } from './monitor/findings.js';
import { checkOptions, NUMBER, STRING, type OptionTypes } from './options.js';
import type { Simulation } from './simulation.js';

type AnyFinding = Finding & Partial<Pick<ExploredFinding, 'scenario'>>;

export interface FindingDetails {
  /** The end of the path, such as `'src/product.js'`. */
  readonly file?: string;
  readonly line?: number;
  /** A part of the message. */
  readonly message?: string | RegExp;
}

const DETAILS: OptionTypes<FindingDetails> = {
  file: STRING,
  line: NUMBER,
  message: { wanted: 'a string or a RegExp', accepts: (value) => typeof value === 'string' || types.isRegExp(value) },
};

export interface RegistryMatchers<Result = unknown> {
  /** Nothing was found, no key is left open, every injected fault has fired, and no limit cut the search short. */
  toHaveNoFindings(): Result;
  toHaveFinding(rule: Finding['rule'], details?: FindingDetails): Result;
}

export interface Verdict {
  pass: boolean;
  message: () => string;
}

export function listFindings(findings: readonly AnyFinding[]): string {
  const lines = findings.map((finding) => {
    const when = finding.scenario?.length ? `\n    when ${describeScenario(finding.scenario)}` : '';
    return `\n  ${formatFinding(finding)}${when}`;
  });
  return lines.join('') || ' none.';
}

/** `toHaveNoFindings` for any test runner. */
export function assertNoFindings(received: Simulation | Exploration): void {
  const { pass, message } = createMatchers(() => undefined).toHaveNoFindings(received);
  if (!pass) throw new AssertionError({ message: message(), stackStartFn: assertNoFindings });
}

/** `onSeen` is told of the findings that an expectation has accounted for. */
export function createMatchers(onSeen: (findings: readonly AnyFinding[]) => void): {
  [Name in keyof RegistryMatchers]: (received: unknown, ...args: Parameters<RegistryMatchers[Name]>) => Verdict;
} {
  return {
    toHaveNoFindings(received) {
      const findings = findingsOf(received);
      onSeen(findings);
      const pass = findings.length === 0;
      if (pass) requireComplete(received);
      return {
        pass,
        message: () => `Expected ${pass ? 'some' : 'no'} registry findings, but got:${listFindings(findings)}`,
      };
    },
    toHaveFinding(received, rule, details = {}) {
      const rules: string[] = [...MONITORED_RULES, ...RUN_TIME_RULES];
      if (!rules.includes(rule)) throw new TypeError(`"${rule}" is not one of ${rules.join(', ')}.`);
      checkOptions('toHaveFinding', details, DETAILS);
      const findings = findingsOf(received);
      const matching = findings.filter((finding) => finding.rule === rule && hasDetails(finding, details));
      onSeen(matching);
      const pass = matching.length > 0;
      if (!pass) requireComplete(received);
      const wanted = [rule, ...Object.entries(details).map(([name, value]) => `${name} ${String(value)}`)].join(', ');
      return {
        pass,
        message: () => `Expected ${pass ? 'no' : 'a'} finding (${wanted}), but got:${listFindings(findings)}`,
      };
    },
  };
}

function findingsOf(received: unknown): readonly AnyFinding[] {
  const findings: unknown = Reflect.get(Object(received) as object, 'findings');
  if (Array.isArray(findings)) return findings as AnyFinding[];
  const hint = types.isPromise(received) ? ' This is a promise: await it.' : '';
  throw new TypeError(`Expected \`simulation\` or the result of \`explore\`.${hint}`);
}

/** A search that was cut short does not show that a finding is absent. This throws, so that `.not` fails too. */
function requireComplete(received: unknown): void {
  const { complete, cutShort } = received as Partial<Exploration>;
  if (complete !== false) return;
  throw new AssertionError({ message: `The exploration was cut short, and may have missed a fault. ${cutShort}` });
}

function hasDetails(finding: AnyFinding, { file, line, message = '' }: FindingDetails): boolean {
  const slashed = (path: string): string => `/${path}`.replace(/[\\/]+/g, '/');
  return (
    (file === undefined || slashed(finding.file).endsWith(slashed(file))) &&
    (line === undefined || finding.line === line) &&
    (typeof message === 'string' ? finding.message.includes(message) : finding.message.search(message) >= 0)
  );
}
