import path from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { Configs } from '../../cli/config/config.js';
import { findFiles } from '../../cli/files/targets.js';
import { main } from '../../cli/main.js';
import { readOptions } from '../../cli/options.js';
import { Project } from '../support/project.js';

/** A project that lasts as long as the test. */
export function project(files) {
  const made = new Project(files);
  onTestFinished(() => made.remove());
  return made;
}

const SURROUNDINGS = ['NO_COLOR', 'FORCE_COLOR', 'COLUMNS', 'GITHUB_WORKSPACE', 'CI_PROJECT_DIR'];

/** Runs the command in this process, which is much quicker than starting one. */
export async function command(folder, args = [], { cwd = '.', env = {} } = {}) {
  const written = { stdout: '', stderr: '' };
  const before = process.cwd();
  for (const name of SURROUNDINGS) vi.stubEnv(name, env[name]);
  const spies = Object.keys(written).map((stream) =>
    vi.spyOn(process[stream], 'write').mockImplementation((text, done) => {
      written[stream] += text;
      done?.();
    }),
  );
  process.chdir(folder.path(cwd));
  try {
    return { status: await main(args), ...written };
  } finally {
    process.chdir(before);
    for (const spy of spies) spy.mockRestore();
    vi.unstubAllEnvs();
  }
}

/** The files that the command would lint, each with its configuration. */
export function search(folder, args = [], from = '.') {
  const options = readOptions(args);
  const cwd = folder.path(from);
  return findFiles(options, { cwd, configs: new Configs(options, cwd), note() {}, skip() {} });
}

/** Only their names. */
export function found(folder, args, from) {
  return search(folder, args, from).map((file) => path.relative(folder.root, file.path).replaceAll(path.sep, '/'));
}
