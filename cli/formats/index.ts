import type { Options } from '../options.js';
import type { Output } from '../output.js';
import { repositoryOf } from '../paths.js';
import { painter } from '../terminal.js';
import type { Format } from './format.js';
import { github } from './github.js';
import { gitlab } from './gitlab.js';
import { json } from './json.js';
import { unix, visualStudio } from './lines.js';
import { pretty } from './pretty.js';
import { sarif } from './sarif.js';
import { stylish } from './stylish.js';

export function createFormat({ format, quiet }: Options, cwd: string, output: Output): Format {
  const { env } = process;
  switch (format ?? (output.isTTY ? 'pretty' : 'stylish')) {
    case 'pretty':
      return pretty(cwd, painter(output, env), output.columns || Number(env.COLUMNS));
    case 'stylish':
      return stylish(cwd, painter(output, env));
    case 'json':
      return json({ listsCleanFiles: !quiet });
    case 'sarif':
      return sarif(repositoryOf(cwd) ?? (env.GITHUB_WORKSPACE || cwd), cwd);
    case 'github':
      return github(env.GITHUB_WORKSPACE || (repositoryOf(cwd) ?? cwd));
    case 'gitlab':
      return gitlab(env.CI_PROJECT_DIR || (repositoryOf(cwd) ?? cwd));
    case 'unix':
      return unix();
    case 'visualstudio':
      return visualStudio();
  }
}
