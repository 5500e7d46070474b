/** The command line. */
import { parseArgs } from 'node:util';

const PRESETS = ['recommended', 'strict'] as const;
const FORMATS = ['stylish', 'json', 'sarif', 'github'] as const;

export interface Options {
  readonly paths: readonly string[];
  readonly preset: (typeof PRESETS)[number];
  readonly format: (typeof FORMATS)[number];
  readonly trace: boolean;
  readonly fix: boolean;
  readonly maxWarnings: number;
  readonly help: boolean;
  readonly version: boolean;
}

/** The user's mistake, told in one line. */
export class UsageError extends Error {}

export const HELP = `Usage: win-registry-lint [options] [paths]

Checks Windows registry code in JavaScript, TypeScript, C, C++, C#, Python, Ruby, Perl
and Pascal. Paths are files or folders; the default is the current folder. node_modules
and git-ignored files are skipped unless they are named.

Options:
      --preset NAME     recommended (default) or strict
  -f, --format NAME     stylish (default), json, sarif or github
      --trace           step through the path that leads to each fault
      --fix             apply the fixes that are certainly right
      --max-warnings N  fail when there are more than N warnings
  -h, --help            show this text
  -v, --version         show the version

Exit status: 0 clean, 1 errors or too many warnings, 2 could not run.
NO_COLOR turns colour off, FORCE_COLOR turns it on.
`;

const FLAGS = {
  preset: { type: 'string' },
  format: { type: 'string', short: 'f' },
  trace: { type: 'boolean' },
  fix: { type: 'boolean' },
  'max-warnings': { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

function isFlag(name: string): name is keyof typeof FLAGS {
  return Object.hasOwn(FLAGS, name);
}

function oneOf<Choice>(flag: string, choices: readonly [Choice, ...Choice[]], given: unknown = choices[0]): Choice {
  const choice = choices.find((candidate) => candidate === given);
  if (choice === undefined)
    throw new UsageError(`--${flag} must be one of ${choices.join(', ')}, not "${String(given)}"`);
  return choice;
}

/** As in ESLint, -1 is no limit. */
function warningLimit(given = '-1'): number {
  if (given === '-1') return Infinity;
  if (!/^\d+$/.test(given)) throw new UsageError(`--max-warnings must be a whole number, not "${given}"`);
  return Number(given);
}

export function readOptions(args: string[]): Options {
  // The strict mode of parseArgs explains its errors over several lines, so the tokens are checked here.
  const { values, positionals, tokens } = parseArgs({ args, options: FLAGS, strict: false, tokens: true });
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    if (!isFlag(token.name)) throw new UsageError(`unknown option ${token.rawName} (see --help)`);
    const needsValue = FLAGS[token.name].type === 'string';
    if (needsValue && token.value === undefined) throw new UsageError(`${token.rawName} needs a value (see --help)`);
    if (!needsValue && token.value !== undefined) throw new UsageError(`${token.rawName} takes no value`);
  }
  return {
    paths: positionals.length > 0 ? positionals : ['.'],
    preset: oneOf('preset', PRESETS, values.preset),
    format: oneOf('format', FORMATS, values.format),
    trace: values.trace === true,
    fix: values.fix === true,
    maxWarnings: warningLimit(values['max-warnings']?.toString()),
    help: values.help === true,
    version: values.version === true,
  };
}
