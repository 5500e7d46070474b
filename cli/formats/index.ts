import type { Options } from '../options.js';
import { painter } from '../terminal.js';
import type { Format } from './format.js';
import { github } from './github.js';
import { json } from './json.js';
import { stylish } from './stylish.js';

export async function createFormat({ format }: Options, cwd: string): Promise<Format> {
  switch (format) {
    case 'stylish':
      return stylish(cwd, painter(process.stdout, process.env));
    case 'json':
      return json();
    case 'github':
      return github(process.env.GITHUB_WORKSPACE || cwd);
    case 'sarif':
      // It describes the rules, so it loads them.
      return (await import('./sarif.js')).sarif(cwd);
  }
}
