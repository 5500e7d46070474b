import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { HELP } from '../../cli/help.js';
import plugin from '../../index.js';
import manifest from '../../package.json' with { type: 'json' };
import { ROOT } from '../support/project.js';

const read = (name) => fs.readFileSync(path.join(ROOT, name), 'utf8');
const proseOf = (page) => read(page).replace(/^```[^]*?^```/gm, '');

/** npm packs these whatever `files` says. */
const PACKED = ['README.md', 'LICENSE', 'package.json', ...manifest.files];
const isPacked = (name) => PACKED.includes(name.split('/')[0]);

const DOCS = fs
  .readdirSync(path.join(ROOT, 'docs'), { recursive: true })
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name.replaceAll(path.sep, '/')}`);

function anchorsOf(page) {
  const headings = [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) => heading.toLowerCase());
  return headings.map((heading) => heading.replace(/[^\w -]/g, '').replaceAll(' ', '-'));
}

function isDead(link, page) {
  const [name, anchor] = link.split('#');
  const target = name ? path.posix.join(path.posix.dirname(page), name) : page;
  if (!fs.existsSync(path.join(ROOT, target)) || (isPacked(page) && !isPacked(target))) return true;
  return anchor !== undefined && !anchorsOf(target).includes(anchor);
}

test('no link is dead, in the repository or in the packed package, which has no source files', () => {
  const links = ['README.md', 'CONTRIBUTING.md', ...DOCS].flatMap((page) =>
    [...proseOf(page).matchAll(/\]\((?!https:)([^)\s]+)\)/g)].map(([, link]) => ({ page, link })),
  );
  expect(links.length).toBeGreaterThan(DOCS.length);
  expect(links.filter(({ link, page }) => isDead(link, page))).toEqual([]);
});

test.each(Object.entries(plugin.rules))('the address of %s opens its page', (name, { meta }) => {
  expect(fs.readFileSync(new URL(meta.docs.url), 'utf8')).toContain(`# win-registry/${name}\n`);
});

describe('the manual keeps up', () => {
  test('with the options of the command', () => {
    const flagsIn = (text) => [...new Set(text.match(/(?<![\w-])--[a-z][\w-]+/g))].sort();
    expect(flagsIn(proseOf('docs/command.md'))).toEqual(flagsIn(HELP));
  });

  test('with the version that it tells users to pin', () => {
    const pinned = DOCS.flatMap((page) => read(page).match(/(?<=eslint-plugin-win-registry@)[\d.]+/g) ?? []);
    expect([...new Set(pinned)]).toEqual([manifest.version]);
  });
});
