import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { parseArgs } from 'node:util';

export const HELP = `Usage: win-registry-sim [options] SCRIPT [arguments]

Runs a koffi program against a simulated Windows registry, and reports what the monitor finds.

  --seed FILE.reg    load this file first; may be repeated
  --check            exit 1 if there is any finding
  --export FILE.reg  write the registry to this file when the script ends
  --win32            tell the script that process.platform is 'win32'
  --pedantic         also report a stale size that a retry repairs
  -h, --help         show this text
  -v, --version      show the version

Exits with the script's own code, 1 for findings under --check, or 2 if the script could not be run.
`;

const OPTIONS = {
  seed: { type: 'string', multiple: true },
  check: { type: 'boolean' },
  export: { type: 'string' },
  win32: { type: 'boolean' },
  pedantic: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

export interface SimArguments {
  readonly options: ReturnType<typeof parseArgs<{ options: typeof OPTIONS }>>['values'];
  /** The script and its own arguments. */
  readonly command: readonly string[];
}

/** Everything from the script's name on belongs to the script. */
export function parseSimArguments(args: string[]): SimArguments {
  const { tokens } = parseArgs({ args, options: OPTIONS, strict: false, tokens: true });
  const start = tokens.find(({ kind }) => kind === 'positional')?.index ?? args.length;
  const unknown = tokens.find(
    (token) => token.kind === 'option' && token.index < start && !Object.hasOwn(OPTIONS, token.name),
  );
  if (unknown) throw new Error(`Unknown option ${args[unknown.index]}. See --help.`);
  return { options: parseArgs({ args: args.slice(0, start), options: OPTIONS }).values, command: args.slice(start) };
}

/** Finds the script as `node` does, so that its extension may be left out. */
export function requireScript(script: string | undefined): string {
  if (script === undefined) throw new Error('Name the script to run. See --help.');
  try {
    createRequire(import.meta.url).resolve(path.resolve(script));
  } catch {
    throw new Error(`Cannot find the script ${script}.`);
  }
  return path.resolve(script);
}

export function requireSeed(file: string): string {
  if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) throw new Error(`Cannot find the seed file ${file}.`);
  return path.resolve(file);
}
