/** The command line. A flag that ESLint also has means what it means there. */
import { parseArgs } from 'node:util';
import { UsageError } from './usage-error.js';

export const PRESETS = ['recommended', 'strict'] as const;
const FORMATS = ['pretty', 'stylish', 'json', 'sarif', 'github', 'gitlab', 'unix', 'visualstudio'] as const;

const FLAGS = {
  config: { type: 'string', short: 'c' },
  preset: { type: 'string' },
  rule: { type: 'string', multiple: true },
  explain: { type: 'string' },
  'report-unused-disable-directives': { type: 'boolean' },
  'ignore-pattern': { type: 'string', multiple: true },
  'no-error-on-unmatched-pattern': { type: 'boolean' },
  stdin: { type: 'boolean' },
  'stdin-filename': { type: 'string' },
  format: { type: 'string', short: 'f' },
  'output-file': { type: 'string', short: 'o' },
  trace: { type: 'boolean' },
  quiet: { type: 'boolean' },
  'max-warnings': { type: 'string' },
  fix: { type: 'boolean' },
  'fix-dry-run': { type: 'boolean' },
  'suppress-all': { type: 'boolean' },
  'suppress-rule': { type: 'string', multiple: true },
  'prune-suppressions': { type: 'boolean' },
  'pass-on-unpruned-suppressions': { type: 'boolean' },
  'suppressions-location': { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

type Flag = keyof typeof FLAGS;
type Flags = ReturnType<typeof parseArgs<{ options: typeof FLAGS }>>['values'];

/** At most one flag of each group may be given. */
const EXCLUSIVE: readonly (readonly Flag[])[] = [
  ['fix', 'fix-dry-run'],
  ['fix', 'stdin'],
  ['suppress-all', 'suppress-rule', 'prune-suppressions', 'stdin'],
];

export interface Options extends Readonly<Omit<Flags, 'preset' | 'format' | 'max-warnings'>> {
  readonly paths: readonly string[];
  readonly preset?: (typeof PRESETS)[number];
  readonly format?: (typeof FORMATS)[number];
  readonly 'max-warnings': number;
}

function isFlag(name: string): name is Flag {
  return Object.hasOwn(FLAGS, name);
}

function oneOf<Choice>(flag: Flag, choices: readonly Choice[], given: string | undefined): Choice | undefined {
  const choice = choices.find((candidate) => candidate === given);
  if (choice !== given) throw new UsageError(`--${flag} must be one of ${choices.join(', ')}, not "${String(given)}"`);
  return choice;
}

/** As in ESLint, -1 is no limit. */
function warningLimit(given = '-1'): number {
  if (given === '-1') return Infinity;
  if (!/^\d+$/.test(given)) throw new UsageError(`--max-warnings must be a whole number, not "${given}"`);
  return Number(given);
}

/** The strict mode of `parseArgs` explains its errors over several lines, so the tokens are checked here. */
function parse(args: string[]): { flags: Flags; paths: string[] } {
  const { values, positionals, tokens } = parseArgs({ args, options: FLAGS, strict: false, tokens: true });
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    if (!isFlag(token.name)) throw new UsageError(`unknown option ${token.rawName} (see --help)`);
    const needsValue = FLAGS[token.name].type === 'string';
    const lacksValue = !token.value || (!token.inlineValue && token.value.startsWith('--'));
    if (needsValue && lacksValue) throw new UsageError(`${token.rawName} needs a value (see --help)`);
    if (!needsValue && token.value !== undefined) throw new UsageError(`${token.rawName} takes no value`);
  }
  return { flags: values as Flags, paths: positionals };
}

export function readOptions(args: string[]): Options {
  const { flags, paths } = parse(args);
  for (const group of EXCLUSIVE) {
    const [first, second] = group.filter((flag) => flag in flags);
    if (first && second) throw new UsageError(`--${first} and --${second} cannot be used together`);
  }
  return {
    ...flags,
    paths: paths.length > 0 ? paths : ['.'],
    preset: oneOf('preset', PRESETS, flags.preset),
    format: oneOf('format', FORMATS, flags.format),
    'max-warnings': warningLimit(flags['max-warnings']),
  };
}
