/** Finds the `win-registry.json` for each folder, and adds the command line to it. */
import fs from 'node:fs';
import path from 'node:path';
import type { Preset } from '../../languages/plugin/presets.js';
import { remember } from '../../languages/shared/maps.js';
import { readSettings } from '../../rules/settings.js';
import { reasonOf } from '../files/read.js';
import { PRESETS, type Options } from '../options.js';
import { UsageError } from '../usage-error.js';
import { isRecord, readJsonFile, within } from './json-file.js';
import { IgnorePatterns } from './patterns.js';
import { mergeRules, readRuleFlag, readRules, type RuleEntries } from './rules.js';

const CONFIG_NAME = 'win-registry.json';
const KEYS = ['preset', 'rules', 'settings', 'ignores'];

/** How a file is linted. It is plain data, so that it can be sent to another thread. */
export interface Config {
  readonly preset: Preset;
  /** Where the user departs from the preset. */
  readonly rules: RuleEntries;
  /** The content of ESLint's `settings['win-registry']`. */
  readonly settings?: Record<string, unknown>;
}

interface ConfigFile extends Partial<Config> {
  readonly ignores?: readonly string[];
}

/** What holds for the files of one folder. */
export interface FolderConfig {
  readonly config: Config;
  /** A folder's path ends with a separator. The folders above the path are not considered. */
  readonly ignores: (file: string) => boolean;
}

function checkSettings(settings: unknown): Config['settings'] {
  try {
    readSettings(settings);
    return settings as Config['settings'];
  } catch (error) {
    throw new UsageError(reasonOf(error).replace("['win-registry']", '').replace(/\.$/, ''));
  }
}

function validate(content: Record<string, unknown>): ConfigFile {
  const stray = Object.keys(content).find((key) => key !== '$schema' && !KEYS.includes(key));
  if (stray !== undefined) throw new UsageError(`there is no key "${stray}". The keys are ${KEYS.join(', ')}`);
  const { rules = {}, settings, ignores = [] } = content;
  const preset = PRESETS.find((name) => name === content.preset);
  if (preset !== content.preset) {
    throw new UsageError(`preset must be "${PRESETS.join('" or "')}", not ${JSON.stringify(content.preset)}`);
  }
  if (!isRecord(rules)) throw new UsageError('rules must be an object such as { "no-leaked-key": "warn" }');
  if (!Array.isArray(ignores) || !ignores.every((pattern) => typeof pattern === 'string')) {
    throw new UsageError('ignores must be an array of patterns such as ["vendor/"]');
  }
  return { preset, rules: within('rules', () => readRules(rules)), settings: checkSettings(settings), ignores };
}

export class Configs {
  readonly #options: Options;
  readonly #flagRules: RuleEntries[];
  readonly #flagIgnores: IgnorePatterns;
  /** For files with no `win-registry.json` above them, and for all if `--config` is given. */
  readonly #fallback: FolderConfig;
  readonly #byFolder = new Map<string, FolderConfig>();

  constructor(options: Options, cwd: string) {
    this.#options = options;
    this.#flagRules = (options.rule ?? []).map(readRuleFlag);
    this.#flagIgnores = new IgnorePatterns(options['ignore-pattern'] ?? [], cwd);
    const given = options.config === undefined ? {} : readJsonFile(path.resolve(cwd, options.config), validate);
    this.#fallback = this.#combine(given, cwd);
  }

  /** The nearest file wins, and inherits nothing from those above it. */
  of(folder: string): FolderConfig {
    if (this.#options.config !== undefined) return this.#fallback;
    return remember(this.#byFolder, folder, () => {
      const file = path.join(folder, CONFIG_NAME);
      if (fs.existsSync(file)) return this.#combine(readJsonFile(file, validate), folder);
      const parent = path.dirname(folder);
      return parent === folder ? this.#fallback : this.of(parent);
    });
  }

  #combine({ preset = 'recommended', rules = {}, settings, ignores = [] }: ConfigFile, folder: string): FolderConfig {
    const patterns = new IgnorePatterns(ignores, folder);
    return {
      config: { preset: this.#options.preset ?? preset, rules: mergeRules(rules, ...this.#flagRules), settings },
      ignores: (file) => this.#flagIgnores.verdictOn(file) ?? patterns.verdictOn(file) ?? false,
    };
  }
}
