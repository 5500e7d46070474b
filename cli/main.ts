/** Does what the command line asks for. */
import manifest from '../package.json' with { type: 'json' };
import { explain } from './explain.js';
import { HELP } from './help.js';
import { readOptions } from './options.js';
import { note, standardOutput } from './output.js';
import { ExitStatus } from './result.js';
import { run } from './run.js';
import { UsageError } from './usage-error.js';

async function obey(args: string[]): Promise<number> {
  const options = readOptions(args);
  if (!options.help && !options.version && !options.explain) return run(options);
  const output = standardOutput();
  await output.write(
    options.help ? HELP : options.explain ? explain(options.explain, output) : `${manifest.version}\n`,
  );
  return ExitStatus.clean;
}

/** Returns the exit status. */
export async function main(args: string[]): Promise<number> {
  try {
    return await obey(args);
  } catch (error) {
    if (error instanceof UsageError) note(error.message);
    else console.error('win-registry-lint:', error);
    return ExitStatus.couldNotRun;
  }
}
