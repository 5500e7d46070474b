import fs from 'node:fs';
import { afterEach, describe, expect, it } from 'vitest';
import { FileCache } from '../../project/cache.ts';
import { reachOf } from '../../project/call-graph.ts';
import { beginLint } from '../../project/freshness.ts';
import { NameIndex } from '../../project/name-index.ts';
import { projectOf } from '../../project/project.ts';
import { Wrappers } from '../../project/wrappers.ts';
import { Project } from '../support/project.js';

let folder;
const create = (files) => (folder = new Project(files));
const lint = (name) => beginLint(folder.path(name), folder.root);
afterEach(() => folder && fs.rmSync(folder.root, { recursive: true, force: true }));

describe('a project', () => {
  it('is the nearest repository, or else the working folder', () => {
    create({ 'a/.git/HEAD': '', 'a/b/one.c': '', 'c/two.c': '' });
    lint('a/b/one.c');
    expect(projectOf(folder.path('a/b/one.c')).root).toBe(folder.path('a'));
    expect(projectOf(folder.path('c/two.c')).root).toBe(folder.root);
  });

  it('finds a file by the end of its path, in any letter case', () => {
    create({ 'inc/Sys/Keys.H': '', 'inc/mysys/keys.h': '', 'node_modules/sys/keys.h': '' });
    lint('a.c');
    expect(projectOf(folder.path('a.c')).filesEndingWith('sys\\keys.h')).toEqual([folder.path('inc/Sys/Keys.H')]);
  });

  it('sees new and changed files when a file is linted again', () => {
    const index = new NameIndex(['c']);
    const holders = () => index.filesWith(projectOf(folder.path('a.c')), 'open_hive');
    create({ 'a.c': 'open_hives', 'b.c': 'int Open_Hive();' });
    lint('a.c');
    expect(holders()).toEqual([folder.path('b.c')]);
    folder.write({ 'b.c': '', 'c.c': Buffer.from('\uFEFFopen_hive', 'utf16le') });
    lint('a.c');
    expect(holders()).toEqual([folder.path('c.c')]);
  });
});

describe('the file cache', () => {
  it('reads a file again once it has changed or been dropped', () => {
    const read = [];
    const cache = new FileCache(({ text }) => read.push(text) && text, 6);
    const get = (name) => cache.get(folder.path(name));
    create({ a: 'one', b: 'three' });
    lint('main');
    expect([get('a'), get('a'), get('none')]).toEqual(['one', 'one', undefined]);
    folder.write({ a: 'four' });
    lint('other');
    expect([get('a'), get('b'), get('a')]).toEqual(['four', 'three', 'four']);
    expect(read).toEqual(['one', 'four', 'three', 'four']);
  });
});

/** Each line is a unit: its name, what it shares, and the names that it uses. */
const unitsOf = ({ text }) =>
  text.split('\n').map((line) => {
    const [name, shares, ...uses] = line.split(' ');
    return { names: [name], shares, uses, isSeed: uses.includes('API') };
  });

describe('the call graph', () => {
  it('follows keys any distance, data two steps, and nothing else', () => {
    const text = 'a key API\nb key a\nc data b\nd data c\ne data d\nf data e\ng nothing a\nh key g';
    const { roles } = reachOf(unitsOf({ text }));
    expect(Object.fromEntries([...roles].map(([{ names }, role]) => [names[0], role]))).toEqual({
      a: 'helper',
      b: 'helper',
      c: 'helper',
      d: 'helper',
      e: 'entry',
      g: 'entry',
    });
  });

  it('finds wrappers of wrappers in other files', () => {
    const wrappers = new Wrappers({ extensions: ['x'], mentionsRegistry: (text) => text.includes('API'), unitsOf });
    create({ 'a.x': 'open key API\nsave nothing API', 'b.x': 'read data open', 'c.x': 'other key save' });
    lint('main.x');
    const path = folder.path('main.x');
    expect(Object.fromEntries(wrappers.around(path))).toEqual({ open: 0, read: 1 });
    expect(['read()', 'reread()'].map((text) => wrappers.areNamedIn({ path, text }))).toEqual([true, false]);
  });
});
