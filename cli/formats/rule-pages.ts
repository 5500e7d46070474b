import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

/** A rule's page in Markdown, as shipped in this package. Some installers prune documents. */
export function readRulePage(rule: string): string | undefined {
  try {
    const manifest = createRequire(import.meta.url).resolve('eslint-plugin-win-registry/package.json');
    return fs.readFileSync(path.join(path.dirname(manifest), 'docs', 'rules', `${rule}.md`), 'utf8');
  } catch {
    return undefined;
  }
}
