/** Matchers for anything that has findings: a simulation, or the result of `explore`. */
import type { ExploredFinding } from './explore/explore.js';
import { describeScenario } from './faults/fault.js';
import { formatFinding, MONITORED_RULES } from './monitor/findings.js';

type AnyFinding = Omit<ExploredFinding, 'scenario'> & Partial<Pick<ExploredFinding, 'scenario'>>;

export interface FindingDetails {
  /** The end of the path, such as `'src/product.js'`. */
  readonly file?: string;
  readonly line?: number;
  /** A part of the message. */
  readonly message?: string | RegExp;
}

export interface RegistryMatchers<Result = unknown> {
  /** The monitor has found nothing, and no key is left open. */
  toHaveNoFindings(): Result;
  toHaveFinding(rule: ExploredFinding['rule'], details?: FindingDetails): Result;
}

interface Verdict {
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

/** `onSeen` is told of the findings that an expectation has accounted for. */
export function createMatchers(onSeen: (findings: readonly AnyFinding[]) => void): {
  [Name in keyof RegistryMatchers]: (received: unknown, ...args: Parameters<RegistryMatchers[Name]>) => Verdict;
} {
  return {
    toHaveNoFindings(received) {
      const findings = findingsOf(received);
      onSeen(findings);
      const pass = findings.length === 0;
      return {
        pass,
        message: () => `Expected ${pass ? 'some' : 'no'} registry findings, but got:${listFindings(findings)}`,
      };
    },
    toHaveFinding(received, rule, details = {}) {
      const rules: string[] = [...MONITORED_RULES, 'throws'];
      if (!rules.includes(rule)) throw new TypeError(`"${rule}" is not one of ${rules.join(', ')}.`);
      const findings = findingsOf(received);
      const matching = findings.filter((finding) => finding.rule === rule && hasDetails(finding, details));
      onSeen(matching);
      const pass = matching.length > 0;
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
  const hint = received instanceof Promise ? ' This is a promise: await it.' : '';
  throw new TypeError(`Expected \`simulation\` or the result of \`explore\`.${hint}`);
}

function hasDetails(finding: AnyFinding, { file, line, message = '' }: FindingDetails): boolean {
  const slashed = (path: string): string => `/${path}`.replace(/[\\/]+/g, '/');
  return (
    (file === undefined || slashed(finding.file).endsWith(slashed(file))) &&
    (line === undefined || finding.line === line) &&
    (typeof message === 'string' ? finding.message.includes(message) : finding.message.search(message) >= 0)
  );
}
