/** The routes to the registry that need no FFI: the programs that a script starts, and the npm packages. */
import type { Project } from '../imports/project.js';
import type { Models } from '../library/models.js';
import { ADDONS } from './addons.js';
import { childProcess } from './child-process.js';
import { RAGE_EDIT_MODELS } from './rage-edit.js';
import { REGEDIT_MODELS } from './regedit.js';
import { runners } from './runners.js';
import { WINREG } from './winreg.js';

export const PACKAGES: readonly Models[] = [WINREG, REGEDIT_MODELS, RAGE_EDIT_MODELS, ADDONS];

export function launchers(project: Project): Models[] {
  return [childProcess(project), runners(project)];
}
