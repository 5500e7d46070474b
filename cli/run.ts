/** One run of the command. Files pass through one at a time, and only their names are kept. */
import { freezeFiles } from '../project/freshness.js';
import type { Engine } from './engine/engine.js';
import { reasonOf, isSystemError } from './files/read.js';
import { findFiles, type Found, type SourceFile } from './files/walk.js';
import { displayPath } from './formats/format.js';
import { createFormat } from './formats/index.js';
import { admit, SMALL_RUN } from './gate.js';
import type { Options } from './options.js';
import { fatalReport, Totals, type FileResult } from './result.js';
import { Survey } from './survey.js';
import { count, printable, Progress } from './terminal.js';

const FLUSH_LENGTH = 1 << 16;

function note(text: string): void {
  process.stderr.write(`win-registry-lint: ${printable(text)}\n`);
}

function write(text: string): Promise<unknown> {
  return new Promise((resolve) => process.stdout.write(text, resolve));
}

function unreadable(path: string, error: unknown): FileResult {
  return { path, reports: [fatalReport(`Cannot be read: ${reasonOf(error)}.`)] };
}

class Checker {
  /** Some file met a fault in this program, rather than in itself. */
  broke = false;
  #engine?: Promise<Engine>;

  constructor(
    private readonly options: Options,
    /** Absent in a small run, where every file is looked at. */
    private readonly suspects: ReadonlySet<SourceFile> | undefined,
  ) {}

  /** Most files are settled by the gate, with no promise to wait for. */
  check(file: Found): FileResult | Promise<FileResult> {
    const { path } = file;
    if ('error' in file) return unreadable(path, file.error);
    try {
      const content = this.suspects?.has(file) !== false && admit(file, !this.suspects);
      if (!content) return { path, reports: [] };
      this.#engine ??= import('./engine/engine.js').then(({ Engine }) => new Engine(this.options));
      return this.#engine.then((engine) => engine.lint(file, content).catch((error) => this.#failed(path, error)));
    } catch (error) {
      return isSystemError(error) ? unreadable(path, error) : this.#failed(path, error);
    }
  }

  #failed(path: string, error: unknown): FileResult {
    this.broke = true;
    const [reason] = reasonOf(error).split('\n');
    if (process.env.DEBUG && error instanceof Error) process.stderr.write(`${error.stack ?? ''}\n`);
    return { path, reports: [fatalReport(`win-registry-lint failed on this file: ${reason ?? ''}`)] };
  }
}

/** Returns the exit status. */
export async function run(options: Options): Promise<number> {
  const cwd = process.cwd();
  freezeFiles();
  const progress = new Progress(process.stderr, process.env);
  const survey = new Survey();
  const files = [...findFiles(options.paths, cwd, { note, skip: (path) => survey.skip(path) })];
  if (files.length === 0) note('found no source file to check');

  const isLarge = files.length > SMALL_RUN;
  for (const [done, file] of isLarge ? files.entries() : []) {
    progress.show(done, 'read', () => displayPath(file.path, cwd));
    if (!('error' in file)) survey.add(file);
  }
  const checker = new Checker(options, isLarge ? survey.suspects() : undefined);
  const format = await createFormat(options, cwd);
  const totals = new Totals();
  let pending = format.head;
  for (const [done, file] of files.entries()) {
    progress.show(done, 'checked', () => displayPath(file.path, cwd));
    const outcome = checker.check(file);
    const result = outcome instanceof Promise ? await outcome : outcome;
    totals.add(result.reports);
    pending += format.file(result);
    if (process.stdout.isTTY ? result.reports.length > 0 && format.writesLines : pending.length >= FLUSH_LENGTH) {
      progress.clear();
      await write(pending);
      pending = '';
    }
  }
  progress.clear();
  await write(pending + format.tail(totals));

  const tooManyWarnings = totals.warningCount > options.maxWarnings;
  if (tooManyWarnings) {
    note(
      `too many warnings: ${count(totals.warningCount, 'warning')}, and --max-warnings is ${String(options.maxWarnings)}`,
    );
  }
  if (checker.broke) return 2;
  return totals.errorCount > 0 || tooManyWarnings ? 1 : 0;
}
