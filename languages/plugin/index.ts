/** The ESLint plugin that holds the languages, with a preset for each of the rules' own. */
import type { ConfigObject, Plugin } from '@eslint/core';
import type { Frontend } from '../language.js';
import { isolate } from './isolate.js';
import { createLanguage, type TextLanguage } from './language.js';
import { keepEncoding } from './misread.js';
import { NAMESPACE, presetFor, type Preset, type RulesPlugin } from './presets.js';

export interface LanguagesPlugin {
  meta: { name: string; namespace: string; version?: string };
  languages: Record<string, TextLanguage>;
  processors: Plugin['processors'];
  configs: Record<Preset, ConfigObject[]>;
  /** Wraps a whole configuration, so that other plugins' rules stay off the files of these languages. */
  isolate: typeof isolate;
}

export function createLanguagesPlugin(frontends: readonly Frontend[], rules: RulesPlugin): LanguagesPlugin {
  const plugin: LanguagesPlugin = {
    meta: { name: 'eslint-plugin-win-registry/languages', namespace: NAMESPACE, version: rules.meta?.version },
    languages: Object.fromEntries(frontends.map((frontend) => [frontend.name, createLanguage(frontend)])),
    processors: { 'keep-encoding': keepEncoding },
    configs: { recommended: [], strict: [] },
    isolate,
  };
  for (const preset of ['recommended', 'strict'] as const) {
    const plugins = { ...rules.configs[preset].plugins, [NAMESPACE]: plugin };
    plugin.configs[preset] = frontends.map((frontend) => ({ ...presetFor(frontend, preset, rules), plugins }));
  }
  return plugin;
}
