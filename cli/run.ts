/** One run of the command. Files pass through one at a time, and only their names are kept. */
import { Configs } from './config/config.js';
import { lintFile } from './engine/engine.js';
import { kindOf } from './files/kinds.js';
import { readStandardInput } from './files/read.js';
import { findFiles, inNoLanguage, namedFile, type Search } from './files/targets.js';
import type { Found } from './files/walk.js';
import { createFormat } from './formats/index.js';
import type { Options } from './options.js';
import { fileOutput, note, standardOutput } from './output.js';
import { displayPath } from './paths.js';
import { ExitStatus, Totals, unreadable, type FileResult } from './result.js';
import { Suppressions } from './suppressions.js';
import { Survey } from './survey.js';
import { count, Progress } from './terminal.js';
import { UsageError } from './usage-error.js';

const FLUSH_LENGTH = 1 << 16;
/** With fewer files, a survey saves less time than it takes. */
export const SURVEYED_FROM = 100;
/** Standard input with no name is JavaScript, as in ESLint. */
const UNNAMED_INPUT = '<text>.js';

function filesToLint(options: Options, search: Search): Found[] {
  if (!options.stdin) return findFiles(options, search);
  const name = options['stdin-filename'] ?? UNNAMED_INPUT;
  if (!kindOf(name)) throw new UsageError(inNoLanguage(name));
  return [namedFile(name, search) ?? []].flat();
}

function withoutWarnings(result: FileResult): FileResult {
  const isError = ({ severity }: { severity: number }) => severity === 2;
  return { ...result, reports: result.reports.filter(isError), suppressed: result.suppressed?.filter(isError) };
}

class Run {
  readonly #cwd = process.cwd();
  readonly #progress = new Progress(process.stderr, process.env);
  readonly #survey = new Survey();
  readonly #suppressions: Suppressions;
  /** These count the warnings that `--quiet` hides. */
  readonly #totals = new Totals();
  #broke = false;

  constructor(private readonly options: Options) {
    this.#suppressions = new Suppressions(options, this.#cwd);
  }

  /** Every path and configuration file is checked first, so that a mistake in one leaves no partial report. */
  async complete(): Promise<number> {
    const configs = new Configs(this.options, this.#cwd);
    const files = filesToLint(this.options, { cwd: this.#cwd, configs, note, skip: (path) => this.#survey.skip(path) });
    if (files.length === 0 && !this.options['no-error-on-unmatched-pattern']) note('found no source file to check');
    await this.#report(files);
    return this.#conclude();
  }

  #suspectsAmong(files: readonly Found[]): ReadonlySet<Found> {
    if (files.length < SURVEYED_FROM || this.options['report-unused-disable-directives']) return new Set(files);
    for (const [done, file] of files.entries()) {
      this.#progress.show(done, 'read', () => displayPath(file.path, this.#cwd));
      if (!('error' in file)) this.#survey.add(file);
    }
    return this.#survey.suspects();
  }

  async #report(files: readonly Found[]): Promise<void> {
    const { options } = this;
    const input = options.stdin ? await readStandardInput() : undefined;
    const output = options['output-file'] ? fileOutput(options['output-file']) : standardOutput();
    const format = createFormat(options, this.#cwd, output);
    const needs = { trace: options.trace === true, suggestions: false, ...format.needs };
    const suspects = this.#suspectsAmong(files);
    const shownTotals = new Totals();
    let pending = format.head;
    for (const [done, file] of files.entries()) {
      this.#progress.show(done, 'checked', () => displayPath(file.path, this.#cwd));
      let result: FileResult = { path: file.path, reports: [] };
      if ('error' in file) result = unreadable(file.path, file.error);
      else if (suspects.has(file)) {
        result = await lintFile(
          { file, input, needs, unfixed: this.#suppressions.rulesAcceptedIn(file.path) },
          options,
        );
      }
      const shown = this.#tally(result);
      shownTotals.add(shown.reports);
      pending += format.file(shown);
      if (output.isTTY ? shown.reports.length > 0 && format.writesLines : pending.length >= FLUSH_LENGTH) {
        this.#progress.clear();
        await output.write(pending);
        pending = '';
      }
    }
    this.#progress.clear();
    await output.write(pending + format.tail(shownTotals));
  }

  /** Counts a file's reports, and returns those to be shown. */
  #tally(found: FileResult): FileResult {
    const result = this.#suppressions.apply(found);
    this.#totals.add(result.reports);
    if (result.broke) this.#broke = true;
    return this.options.quiet ? withoutWarnings(result) : result;
  }

  #conclude(): number {
    const isUpToDate = this.#suppressions.finish();
    for (const text of this.#suppressions.notes) note(text);
    const { errorCount, warningCount } = this.#totals;
    const limit = this.options['max-warnings'];
    if (warningCount > limit) {
      note(`too many warnings: ${count(warningCount, 'warning')}, and --max-warnings is ${String(limit)}`);
    }
    if (this.#broke || !isUpToDate) return ExitStatus.couldNotRun;
    return errorCount > 0 || warningCount > limit ? ExitStatus.problems : ExitStatus.clean;
  }
}

/** Returns the exit status. */
export function run(options: Options): Promise<number> {
  return new Run(options).complete();
}
