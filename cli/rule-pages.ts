/** The rules' pages, as shipped in this package. */
import fs from 'node:fs';
import type { RuleName } from '../analysis/findings.js';
import plugin from '../index.js';

/** A rule's page in Markdown, less the links between pages, which lead nowhere outside the package. */
export function readRulePage(rule: RuleName): string {
  const { url = '', description = rule } = plugin.rules[rule].meta?.docs ?? {};
  try {
    return fs
      .readFileSync(new URL(url), 'utf8')
      .replace(/^<!--.*-->\r?\n(\r?\n)?/gm, '')
      .replace(/^```[^]*?^```|\[([^\]\n]+)\]\((?!https:)[^)\s]+\)/gm, (match, label?: string) => label ?? match);
  } catch {
    // Some installers prune documents.
    return `${description}.\n`;
  }
}
