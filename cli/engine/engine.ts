/** Runs the rules on one file through ESLint. This module is loaded only when some file needs it. */
import { createRequire } from 'node:module';
import path from 'node:path';
import type { Linter } from 'eslint';
import plugin from '../../index.js';
import { createLanguage } from '../../languages/plugin/language.js';
import { initializeParser } from '../../languages/tree-sitter/parser.js';
import { isScript, type Kind } from '../files/kinds.js';
import { reasonOf, rewrite, type Piece } from '../files/read.js';
import type { SourceFile } from '../files/walk.js';
import type { Options } from '../options.js';
import { fatalReport, RULE_PREFIX, type FileResult, type Report } from '../result.js';
import { isOutOfStack, obstacleIn, TOO_DEEP } from './obstacles.js';
import { scriptParser } from './scripts.js';
import { traceOf } from './trace.js';

const eslint = createRequire(import.meta.url)('eslint/universal') as { Linter: typeof Linter };

const UNANALYZED = `${RULE_PREFIX}no-unanalyzed-code`;

function isParsingError({ fatal, message }: Report): boolean {
  return fatal === true && message.startsWith('Parsing error');
}

/** Comments meant for the project's own ESLint may name any rule, and are none of our business. */
function isOurs(report: Report): boolean {
  return report.ruleId?.startsWith(RULE_PREFIX) ?? isParsingError(report);
}

export class Engine {
  readonly #configs = new Map<Kind, Linter.Config[]>();

  constructor(private readonly options: Options) {}

  async lint(file: SourceFile, content: Piece): Promise<FileResult> {
    const obstacle = obstacleIn(content, file.kind);
    if (obstacle) return this.#unanalyzed(file, obstacle);
    const config = this.#configs.get(file.kind) ?? (await this.#configure(file.kind));
    try {
      const result = this.#verify(file, content.text, config, false);
      if (!result.reports.some((report) => report.fix)) return result;
      if (!content.encode)
        return { ...result, reports: result.reports.map((report) => ({ ...report, fix: undefined })) };
      return this.options.fix ? save(this.#verify(file, content.text, config, true), result, content.encode) : result;
    } catch (error) {
      if (isOutOfStack(reasonOf(error))) return this.#unanalyzed(file, TOO_DEEP);
      throw error;
    }
  }

  async #configure(kind: Kind): Promise<Linter.Config[]> {
    const { plugins, rules } = plugin.configs[this.options.preset] as Linter.Config;
    const config: Linter.Config[] = [
      { files: [() => true] as never, plugins, rules, linterOptions: { reportUnusedDisableDirectives: 'off' } },
    ];
    if (isScript(kind)) {
      config.push({ languageOptions: { parser: scriptParser } });
    } else {
      await initializeParser();
      config.push({ plugins: { own: { languages: { language: createLanguage(kind) } } }, language: 'own/language' });
    }
    this.#configs.set(kind, config);
    return config;
  }

  #verify(file: SourceFile, source: string, config: Linter.Config[], fix: boolean): FileResult {
    // ESLint passes over files outside its folder, and those in a node_modules below it.
    const linter = new eslint.Linter({ cwd: path.dirname(file.path) });
    const options = {
      filename: file.path,
      ruleFilter: ({ ruleId }: { ruleId: string }) => ruleId.startsWith(RULE_PREFIX),
    };
    const { messages, output, fixed } = fix
      ? linter.verifyAndFix(source, config, options)
      : { messages: linter.verify(source, config, options), output: source, fixed: false };
    if (messages.some((message) => isParsingError(message) && isOutOfStack(message.message))) {
      return this.#unanalyzed(file, TOO_DEEP);
    }
    const wantsTrace = this.options.trace || this.options.format === 'sarif';
    // ESLint gives no position to a parsing error that has none.
    const reports = messages.filter(isOurs).map((message) => ({
      ...message,
      line: message.line || 1,
      column: message.column || 1,
      trace: wantsTrace ? traceOf(linter.getSourceCode(), message) : undefined,
    }));
    const { getSuppressedMessages } = linter as Linter & { getSuppressedMessages: () => Linter.LintMessage[] };
    return {
      path: file.path,
      reports,
      suppressed: getSuppressedMessages.call(linter).filter(isOurs),
      text: output,
      fixed,
    };
  }

  #unanalyzed(file: SourceFile, reason: string): FileResult {
    const message = `This file was not checked: ${reason}.`;
    const severity = this.options.preset === 'strict' ? 2 : 1;
    return { path: file.path, reports: [{ ruleId: UNANALYZED, severity, message, line: 1, column: 1 }] };
  }
}

/** Saves the fixed text, unless the fixes broke it. */
function save(fixed: FileResult, original: FileResult, encode: (text: string) => Uint8Array): FileResult {
  if (!fixed.fixed || fixed.text === undefined || fixed.reports.some(isParsingError)) return original;
  try {
    rewrite(fixed.path, encode(fixed.text));
    return fixed;
  } catch (error) {
    return {
      ...original,
      reports: [fatalReport(`The fixes cannot be saved: ${reasonOf(error)}.`), ...original.reports],
    };
  }
}
