/** The ESLint plugin that holds the languages, with a preset for each of the rules' own. */
import type { ConfigObject, Plugin } from '@eslint/core';
import type { Frontend } from '../language.js';
import { createLanguage, type TextLanguage } from './language.js';
import { keepEncoding } from './misread.js';

type Preset = 'recommended' | 'strict';

interface RulesPlugin {
  readonly meta?: { readonly version?: string };
  readonly configs: Readonly<Record<Preset, { readonly plugins?: object; readonly rules?: object }>>;
}

export interface LanguagesPlugin {
  meta: { name: string; namespace: string; version?: string };
  languages: Record<string, TextLanguage>;
  processors: Plugin['processors'];
  configs: Record<Preset, ConfigObject[]>;
}

const NAMESPACE = 'win-registry-languages';

export function createLanguagesPlugin(frontends: readonly Frontend[], rules: RulesPlugin): LanguagesPlugin {
  const plugin: LanguagesPlugin = {
    meta: { name: 'eslint-plugin-win-registry/languages', namespace: NAMESPACE, version: rules.meta?.version },
    languages: Object.fromEntries(frontends.map((frontend) => [frontend.name, createLanguage(frontend)])),
    processors: { 'keep-encoding': keepEncoding },
    configs: { recommended: [], strict: [] },
  };
  for (const preset of ['recommended', 'strict'] as const) {
    plugin.configs[preset] = frontends.map(({ name, extensions }) => ({
      name: `${NAMESPACE}/${preset}/${name}`,
      files: extensions.map((extension) => `**/*.${inAnyCase(extension)}`),
      plugins: { ...rules.configs[preset].plugins, [NAMESPACE]: plugin },
      language: `${NAMESPACE}/${name}`,
      processor: `${NAMESPACE}/keep-encoding`,
      rules: { ...rules.configs[preset].rules },
    }));
  }
  return plugin;
}

function inAnyCase(extension: string): string {
  return extension.replace(/[a-z]/g, (letter) => `[${letter}${letter.toUpperCase()}]`);
}
