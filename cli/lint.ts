#!/usr/bin/env node
/** `win-registry-lint`: the plugin's rules with no configuration. */
import manifest from '../package.json' with { type: 'json' };
import { HELP, readOptions, UsageError } from './options.js';
import { printable } from './terminal.js';

const COULD_NOT_RUN = 2;

async function main(args: string[]): Promise<number> {
  const options = readOptions(args);
  if (!options.help && !options.version) return (await import('./run.js')).run(options);
  process.stdout.write(options.help ? HELP : `${manifest.version}\n`);
  return 0;
}

function describe(error: unknown): string {
  if (error instanceof UsageError) return printable(error.message);
  return error instanceof Error ? (error.stack ?? error.message) : String(error);
}

// A reader that has seen enough, such as `head`, closes the pipe. The run goes on, so that its status is true.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') return;
  process.stderr.write(`win-registry-lint: cannot write the report: ${error.message}\n`);
  process.exit(COULD_NOT_RUN);
});

try {
  process.exitCode = await main(process.argv.slice(2));
} catch (error) {
  process.stderr.write(`win-registry-lint: ${describe(error)}\n`);
  process.exitCode = COULD_NOT_RUN;
}
