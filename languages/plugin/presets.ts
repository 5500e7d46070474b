/** The configs that bring each preset's rules to the languages. The command takes its levels from here too. */
import type { ConfigObject } from '@eslint/core';
import type { Frontend } from '../language.js';

export const NAMESPACE = 'win-registry-languages';

export type Preset = 'recommended' | 'strict';

export interface RulesPlugin {
  readonly meta?: { readonly version?: string };
  readonly configs: Readonly<Record<Preset, { readonly plugins?: object; readonly rules?: object }>>;
}

/** Where a language departs from `recommended`. In .NET a finalizer closes a leaked key sooner or later. */
const RECOMMENDED_IN: Readonly<Record<string, ConfigObject['rules']>> = {
  csharp: { 'win-registry/no-leaked-key': 'warn' },
};

function inAnyCase(extension: string): string {
  return extension.replace(/[a-z]/g, (letter) => `[${letter}${letter.toUpperCase()}]`);
}

/** All of one language's config but its plugins. */
export function presetFor({ name, extensions }: Frontend, preset: Preset, rules: RulesPlugin): ConfigObject {
  return {
    name: `${NAMESPACE}/${preset}/${name}`,
    files: extensions.map((extension) => `**/*.${inAnyCase(extension)}`),
    language: `${NAMESPACE}/${name}`,
    processor: `${NAMESPACE}/keep-encoding`,
    rules: { ...rules.configs[preset].rules, ...(preset === 'recommended' && RECOMMENDED_IN[name]) },
  };
}
