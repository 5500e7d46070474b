import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { parseArgs } from 'node:util';
import type { SimulationOptions } from '../simulator/simulation.js';
import type { Session } from './sim-session.js';

export const HELP = `Usage: win-registry-sim [options] SCRIPT [arguments]

Runs a Node program against a simulated Windows registry, and reports what the monitor finds.

  --seed FILE.reg          load this file first; may be repeated
  --check                  exit 1 if there is any finding
  --export FILE.reg        write the registry to this file when the script ends
  --win32                  tell the script that process.platform is 'win32'
  --pedantic               also report a stale size that a retry repairs
  --improvise              invent the keys and values that the script looks for
  --bits 32                run as a 32-bit program, under WOW64
  --no-elevated            run as a user who can change only HKEY_CURRENT_USER
  --code-page NUMBER       the ANSI code page (default: 1252)
  --language de            the language of reg.exe: en (the default) or de
  --console-page NUMBER    the code page that reg.exe prints in (default: 437)
  --env NAME=TEXT          what %NAME% expands to; may be repeated
  --machine NAME=FILE.reg  a remote computer; may be repeated
  --reuse-handles          give out a closed key's number again, as Windows does
  --options FILE           a module whose default export holds options of simulate()
  -h, --help               show this text
  -v, --version            show the version

Exits with the script's own code, 1 for findings under --check, or 2 if the script could not be run.
`;

const OPTIONS = {
  seed: { type: 'string', multiple: true },
  check: { type: 'boolean' },
  export: { type: 'string' },
  win32: { type: 'boolean' },
  pedantic: { type: 'boolean' },
  improvise: { type: 'boolean' },
  bits: { type: 'string' },
  'no-elevated': { type: 'boolean' },
  'code-page': { type: 'string' },
  language: { type: 'string' },
  'console-page': { type: 'string' },
  env: { type: 'string', multiple: true },
  machine: { type: 'string', multiple: true },
  'reuse-handles': { type: 'boolean' },
  options: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

type Flags = ReturnType<typeof parseArgs<{ options: typeof OPTIONS }>>['values'];

export interface SimArguments {
  readonly options: Flags;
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

/** What the flags say about the simulation. An option whose flag is not given is undefined, which JSON leaves out. */
export function readFlags(flags: Flags): Omit<Session, 'folder' | 'commandPid'> {
  const machines = pairsOf('--machine', flags.machine).map(
    ([name, file]) => [name, requireFile('seed', file)] as const,
  );
  return {
    seeds: (flags.seed ?? []).map((file) => requireFile('seed', file)),
    exportTo: flags.export && path.resolve(flags.export),
    win32: flags.win32 ?? false,
    optionsFile: flags.options && requireFile('options', flags.options),
    machines: Object.fromEntries(machines),
    options: {
      pedantic: flags.pedantic,
      improvise: flags.improvise,
      bits: numberOf('--bits', flags.bits) as 32 | 64 | undefined,
      elevated: flags['no-elevated'] && false,
      codePage: numberOf('--code-page', flags['code-page']),
      language: flags.language as SimulationOptions['language'],
      consoleCodePage: numberOf('--console-page', flags['console-page']),
      environment: Object.fromEntries(pairsOf('--env', flags.env)),
      reuseHandles: flags['reuse-handles'],
    },
  };
}

function requireFile(kind: string, file: string): string {
  if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) throw new Error(`Cannot find the ${kind} file ${file}.`);
  return path.resolve(file);
}

function numberOf(flag: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (!/^\d+$/.test(text)) throw new Error(`${flag} takes a number, not "${text}".`);
  return Number(text);
}

function pairsOf(flag: string, texts: readonly string[] = []): [string, string][] {
  return texts.map((text) => {
    const cut = text.indexOf('=');
    if (cut < 1) throw new Error(`${flag} takes a name, "=" and a value, not "${text}".`);
    return [text.slice(0, cut), text.slice(cut + 1)];
  });
}
