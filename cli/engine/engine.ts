/** Lints one file, and saves its fixes. */
import type { Linter } from 'eslint';
import { isOutOfStack } from '../../languages/javascript/syntax/parse.js';
import { directivesOf } from '../../languages/plugin/directives.js';
import { RULE_PREFIX } from '../../languages/plugin/rule-ids.js';
import { initializeParser } from '../../languages/tree-sitter/parser.js';
import { mergeRules, presetRules } from '../config/rules.js';
import { isScript } from '../files/kinds.js';
import { isSystemError, reasonOf, rewrite, type Piece } from '../files/read.js';
import type { SourceFile } from '../files/walk.js';
import { admit } from '../gate.js';
import type { Options } from '../options.js';
import { fatalReport, isParsingError, unreadable, type FileResult, type Needs } from '../result.js';
import { obstacleIn, TOO_DEEP } from './obstacles.js';
import type { Task, Verdict } from './task.js';
import { traceOf } from './trace.js';
import { runWithEslint } from './with-eslint.js';
import { runWithoutEslint } from './without-eslint.js';

const UNANALYZED = `${RULE_PREFIX}no-unanalyzed-code`;

export interface Job {
  readonly file: SourceFile;
  /** What to lint in place of the file's content. */
  readonly input?: Piece;
  /** The rules whose fixes are not to be applied. */
  readonly unfixed: readonly string[];
  readonly needs: Needs;
}

function unanalyzed({ path, rules }: Task, reason: string): FileResult {
  const [severity = 0] = rules[UNANALYZED] ?? [];
  const message = `This file was not checked: ${reason}.`;
  return { path, reports: severity === 0 ? [] : [{ ruleId: UNANALYZED, severity, message, line: 1, column: 1 }] };
}

function crashed(path: string, error: unknown): FileResult {
  const [reason = ''] = reasonOf(error).split('\n');
  if (process.env.DEBUG) console.error(error);
  return { path, reports: [fatalReport(`win-registry-lint failed on this file: ${reason}`)], broke: true };
}

async function runRules(
  task: Task,
  options: Options,
  fix?: (message: Linter.LintMessage) => boolean,
): Promise<Verdict> {
  const { kind, text } = task;
  if (!isScript(kind)) {
    await initializeParser();
    if (!fix && directivesOf(text, kind).length === 0) return runWithoutEslint(task, kind);
  }
  return runWithEslint(task, { fix, reportsUnusedDirectives: options['report-unused-disable-directives'] === true });
}

function toResult(task: Task, { messages, suppressed, text, sourceCode }: Verdict): FileResult {
  if (messages.some((message) => isParsingError(message) && isOutOfStack(message.message))) {
    return unanalyzed(task, TOO_DEEP);
  }
  // ESLint gives no position to a parsing error that has none.
  const reports = messages.map((message) => ({
    ...message,
    line: message.line || 1,
    column: message.column || 1,
    trace: task.needs.trace ? traceOf(sourceCode, message) : undefined,
  }));
  return { path: task.path, reports, suppressed, text, fixed: text !== task.text };
}

async function lintAndFix(task: Task, { encode }: Piece, { unfixed }: Job, options: Options): Promise<FileResult> {
  const result = toResult(task, await runRules(task, options));
  if (!encode) return { ...result, reports: result.reports.map((report) => ({ ...report, fix: undefined })) };
  const isToBeFixed = ({ fix, ruleId }: Linter.LintMessage) => fix !== undefined && !unfixed.includes(ruleId ?? '');
  if (!(options.fix ?? options['fix-dry-run']) || !result.reports.some(isToBeFixed)) return result;

  const verdict = await runRules(task, options, isToBeFixed);
  if (verdict.messages.some(isParsingError)) return result;
  try {
    if (options.fix) rewrite(task.path, encode(verdict.text));
  } catch (error) {
    return { ...result, reports: [fatalReport(`The fixes cannot be saved: ${reasonOf(error)}.`), ...result.reports] };
  }
  return toResult(task, verdict);
}

async function lintContent(job: Job, content: Piece, options: Options): Promise<FileResult> {
  const { path, kind, config } = job.file;
  const rules = mergeRules(presetRules(config.preset, kind), config.rules);
  const task = { path, kind, text: content.text, rules, settings: config.settings, needs: job.needs };
  const obstacle = obstacleIn(content, kind);
  if (obstacle) return unanalyzed(task, obstacle);
  try {
    return await lintAndFix(task, content, job, options);
  } catch (error) {
    return isOutOfStack(reasonOf(error)) ? unanalyzed(task, TOO_DEEP) : crashed(path, error);
  } finally {
    // The parser frees its unused trees from the event loop, which a run would otherwise never return to.
    await new Promise(setImmediate);
  }
}

/** Whatever goes wrong with one file is told in its result, so that the others are still linted. */
export async function lintFile(job: Job, options: Options): Promise<FileResult> {
  const { path } = job.file;
  try {
    const content = job.input ?? admit(job.file, options['report-unused-disable-directives']);
    return content ? await lintContent(job, content, options) : { path, reports: [] };
  } catch (error) {
    return isSystemError(error) ? unreadable(path, error) : crashed(path, error);
  }
}
