/**
 * Runs the rules on a file that a front end parses and that has no directives. ESLint would only pass the reports on,
 * and loading it takes longer than checking a small file.
 */
import type { Linter, Rule } from 'eslint';
import type { Finding } from '../../analysis/findings.js';
import { positionOf } from '../../analysis/form/sites.js';
import plugin from '../../index.js';
import type { Frontend } from '../../languages/language.js';
import { defaultOptionsOf, knownRule } from '../config/rules.js';
import type { Task, Verdict } from './task.js';

/** As much of ESLint's report descriptor as the rules use. */
interface Descriptor {
  readonly messageId: string;
  readonly data: Readonly<Record<string, string>>;
  readonly fix: ((fixer: typeof FIXER) => Rule.Fix[]) | null;
}

interface Problem extends Descriptor {
  readonly loc: Record<'start' | 'end', { line: number; column: number }>;
  readonly suggest: readonly Descriptor[];
}

const FIXER = { replaceTextRange: (range: Rule.Fix['range'], text: string): Rule.Fix => ({ range, text }) };

/** A report has one fix, which spans all its edits. */
function fixOf({ fix }: Descriptor, source: string): Rule.Fix | undefined {
  const edits = fix?.(FIXER).sort((a, b) => a.range[0] - b.range[0] || a.range[1] - b.range[1]) ?? [];
  if (edits.length === 0) return undefined;
  return edits.reduce(({ range: [start, end], text }, next) => ({
    range: [start, next.range[1]],
    text: text + source.slice(end, next.range[0]) + next.text,
  }));
}

function toMessage(
  problem: Problem,
  rule: Rule.RuleModule,
  source: string,
): Omit<Linter.LintMessage, 'ruleId' | 'severity'> {
  const textOf = ({ messageId, data }: Descriptor) =>
    (rule.meta?.messages?.[messageId] ?? '').replace(
      /\{\{([^{}]+)\}\}/g,
      (whole, name: string) => data[name.trim()] ?? whole,
    );
  const { start, end } = problem.loc;
  const fix = fixOf(problem, source);
  const suggestions = problem.suggest.flatMap((each) => {
    const edit = fixOf(each, source);
    return edit ? [{ ...each, fix: edit, desc: textOf(each) }] : [];
  });
  return {
    message: textOf(problem),
    line: start.line,
    column: start.column + 1,
    messageId: problem.messageId,
    endLine: end.line,
    endColumn: end.column + 1,
    ...(fix && { fix }),
    ...(suggestions.length > 0 && { suggestions }),
  };
}

/** Every format counts the reports that `--fix` would repair, but few show suggestions. */
function wantsFixes({ fault }: Finding, { needs }: Task): boolean {
  return needs.suggestions || Object.values(plugin.rules).some(({ meta }) => meta?.fixable && meta.messages?.[fault]);
}

export function runWithoutEslint(task: Task, frontend: Frontend): Verdict {
  const { path, text, rules, settings } = task;
  const source = { path, text };
  const getLocFromIndex = (start: number) => positionOf({ source, start, end: start });
  const sourceCode = { text, frontend, getLocFromIndex, wantsFixes: (finding: Finding) => wantsFixes(finding, task) };
  const shared = {
    sourceCode,
    physicalFilename: path,
    cwd: process.cwd(),
    settings: { [plugin.meta.namespace]: settings },
  };
  const messages: Linter.LintMessage[] = [];
  for (const [ruleId, [severity, given]] of Object.entries(rules)) {
    if (severity === 0) continue;
    const name = knownRule(ruleId);
    const rule = plugin.rules[name];
    const report = (problem: Problem) => messages.push({ ruleId, severity, ...toMessage(problem, rule, text) });
    const context = { ...shared, id: ruleId, options: [{ ...defaultOptionsOf(name), ...given }], report };
    const listeners = rule.create(context as never) as { onForeignFile?: () => void };
    listeners.onForeignFile?.();
  }
  messages.sort((a, b) => a.line - b.line || a.column - b.column);
  return { messages, suppressed: [], text, sourceCode };
}
