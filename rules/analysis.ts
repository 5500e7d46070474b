/** One analysis of a file serves every rule. */
import type { TSESLint } from '@typescript-eslint/utils';
import { analyze, type Listeners } from '../analysis/analyze.js';
import type { Finding, Step } from '../analysis/findings.js';
import { LimitReached, LIMITS } from '../analysis/limits.js';
import type { Source } from '../analysis/form/program.js';
import type { Settings } from '../analysis/settings.js';
import { lowerJavaScript, mayReachRegistry } from '../languages/javascript/index.js';
import type { ForeignSourceCode, LoweredFile, Fix } from '../languages/language.js';
import { beginLint } from '../project/freshness.js';
import { heldBackPrinter } from './debug.js';
import { analyzeParts, type Analyzer } from './parts.js';
import { readSettings } from './settings.js';

export type Context = Readonly<TSESLint.RuleContext<string, readonly unknown[]>>;

export interface Report extends Finding {
  readonly fixes: readonly Fix[];
}

interface Locator {
  getLocFromIndex(index: number): { line: number; column: number };
}

interface FileReports {
  readonly reports: readonly Report[];
  /** The rules that have asked for them. */
  readonly rules: object[];
  readonly settings: Settings;
}

const WORDS = { null: 'null', noKey: 'null', leak: 'The key opened here is not closed' };
const NONE: readonly Report[] = [];
const analyses = new WeakMap<object, FileReports>();

function isForeign(sourceCode: object): sourceCode is ForeignSourceCode {
  return 'frontend' in sourceCode;
}

function reportsOf(
  file: LoweredFile | undefined,
  settings: Settings,
  foreign?: ForeignSourceCode,
  excusable?: Listeners['excusable'],
): readonly Report[] {
  if (!file) return NONE;
  return analyze(file.module, settings, { heldBack: heldBackPrinter(), excusable }).map((finding) => ({
    fixes: (foreign?.wantsFixes(finding) !== false && file.fix?.(finding)) || [],
    ...finding,
    data: Object.assign({}, WORDS, file.advice, finding.data),
  }));
}

function givenUp(source: Source, reason: string): Report[] {
  const site = { source, start: 0, end: 0 };
  return [{ fault: 'unanalyzed', site, data: { name: 'This file', reason }, evidence: {}, path: () => [], fixes: [] }];
}

function analyzeFile(context: Context, settings: Settings): readonly Report[] {
  const { sourceCode, physicalFilename: path } = context;
  const { text } = sourceCode;
  beginLint(path, context.cwd);
  const foreign = isForeign(sourceCode) ? sourceCode : undefined;
  if (foreign && !foreign.frontend.mayReachRegistry(text, settings, path)) return NONE;
  if (text.length > LIMITS.fileSize) {
    const reason = `it is longer than ${LIMITS.fileSize.toLocaleString('en')} characters`;
    return foreign || mayReachRegistry(text, path, settings) ? givenUp({ path, text }, reason) : NONE;
  }
  try {
    if (!foreign) return reportsOf(lowerJavaScript(context, settings), settings);
    const analyzer: Analyzer = {
      reportsOf: (file, excusable) => reportsOf(file, settings, foreign, excusable),
      wantsFixes: (finding) => foreign.wantsFixes(finding),
    };
    return foreign.frontend.lower({ path, text }, settings, (file) =>
      'parts' in file ? analyzeParts(file, analyzer) : analyzer.reportsOf(file),
    );
  } catch (error) {
    if (error instanceof LimitReached) return givenUp({ path, text }, error.message);
    if (error instanceof RangeError && error.message.includes('call stack'))
      return givenUp({ path, text }, 'it is nested too deeply');
    throw error;
  }
}

export function reportsFor(context: Context, rule: object): readonly Report[] {
  const settings = readSettings(context.settings['win-registry']);
  const { sourceCode } = context;
  let analysis = analyses.get(sourceCode);
  // A rule that asks twice is in a new run over the same text, and imported files may have changed since.
  if (analysis?.settings !== settings || analysis.rules.includes(rule)) {
    analysis = { settings, reports: analyzeFile(context, settings), rules: [] };
    analyses.set(sourceCode, analysis);
  }
  analysis.rules.push(rule);
  return analysis.reports;
}

/** The steps that lead to one of ESLint's messages about this file. */
export function pathOf(sourceCode: Locator, message: { messageId?: string; line: number; column: number }): Step[] {
  const report = analyses.get(sourceCode)?.reports.find(({ fault, site }) => {
    const { line, column } = sourceCode.getLocFromIndex(site.start);
    return fault === message.messageId && line === message.line && column + 1 === message.column;
  });
  return report?.path() ?? [];
}
