/** Where the report goes: standard output, or the file of `--output-file`. */
import fs from 'node:fs';
import path from 'node:path';
import { reasonOf } from './files/read.js';
import { printable } from './terminal.js';
import { UsageError } from './usage-error.js';

export interface Output {
  readonly isTTY: boolean;
  readonly columns?: number;
  write(text: string): Promise<void>;
}

export function note(text: string): void {
  process.stderr.write(`win-registry-lint: ${printable(text)}\n`);
}

export function standardOutput(): Output {
  const { stdout } = process;
  let isClosed = false;
  return {
    isTTY: stdout.isTTY,
    columns: stdout.columns,
    async write(text) {
      if (isClosed) return;
      const error = await new Promise<NodeJS.ErrnoException | null | undefined>((done) => stdout.write(text, done));
      // A reader that has seen enough, such as `head`, closes the pipe. The run goes on, so that its status is true.
      isClosed = error?.code === 'EPIPE';
      if (error && !isClosed) throw new UsageError(`cannot write the report: ${reasonOf(error)}`);
    },
  };
}

/** The file is created at once, so that a bad path does not come to light only after a long run. */
export function fileOutput(file: string): Output {
  function attempt(step: () => void): void {
    try {
      step();
    } catch (error) {
      throw new UsageError(`cannot write the report to "${file}": ${reasonOf(error)}`);
    }
  }
  attempt(() => {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, '');
  });
  return {
    isTTY: false,
    write(text) {
      attempt(() => fs.appendFileSync(file, text));
      return Promise.resolve();
    },
  };
}
