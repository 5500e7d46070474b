/** A config without `files` applies to every file, and many a rule for JavaScript throws on a file of C++. */
import type { ConfigObject } from '@eslint/core';
import { NAMESPACE } from './presets.js';
import { RULE_PREFIX } from './rule-ids.js';

function isForLanguages({ language }: ConfigObject): boolean {
  return language?.startsWith(`${NAMESPACE}/`) ?? false;
}

/** A config that names a language other than JavaScript has chosen its files and its rules on purpose. */
function isForJavaScript({ language }: ConfigObject): boolean {
  return language === undefined || language.endsWith('/js');
}

/** Adds to a whole configuration what switches other plugins' rules off in the files of our languages. */
export function isolate<Config extends object>(configs: readonly (Config | readonly Config[])[]): Config[] {
  const list = configs.flat() as (Config & ConfigObject)[];
  const others = list
    .filter(isForJavaScript)
    .flatMap(({ rules = {} }) => Object.keys(rules))
    .filter((id) => !id.startsWith(RULE_PREFIX));
  const rules = Object.fromEntries(others.map((id) => [id, 'off']));
  const guards = list.filter(isForLanguages).map(({ name, basePath, files, ignores }) => ({
    name: `${name ?? NAMESPACE}/isolate`,
    ...(basePath && { basePath }),
    ...(files && { files }),
    ...(ignores && { ignores }),
    rules,
  }));
  return [...list, ...(guards as Config[])];
}
