import { ENVIRONMENT_KEYS, ExitCode, SETX, SETX_LIMIT } from '../../../win32/commands/reg.js';
import { parseArguments } from '../../../win32/commands/switches.js';
import { Right, Status, ValueType } from '../../../win32/constants.js';
import { UTF16 } from '../../registry/text.js';
import { checkQuoting, checkSetx } from '../checks/command-line.js';
import { RouteKey, StatusError } from '../keys.js';
import { fail } from './reg/index.js';
import { argumentsOf, ToolError, type Task } from './tool.js';

/** Stores an environment variable for the user, or with `/m` for the machine. */
export function setx(task: Task): number {
  const { route } = task;
  const parsed = parseArguments(SETX, argumentsOf(task));
  const other = [...parsed.switches.keys()].find((name) => name !== 'm');
  if (other) route.refuse(`setx /${other}`);
  const [name, text] = parsed.operands;
  try {
    checkQuoting(task, parsed);
    if (!name || text === undefined || parsed.stray.length > 0) throw new ToolError('invalidSyntax', ...parsed.stray);
    checkSetx(task, name, text);
    const kept = text.slice(0, SETX_LIMIT);
    const type = /%[^%]+%/.test(kept) ? ValueType.REG_EXPAND_SZ : ValueType.REG_SZ;
    const { root, subKey } = ENVIRONMENT_KEYS[parsed.switches.has('m') ? 'machine' : 'user'];
    if (kept !== text) task.err(`\r\n${route.message('truncated')}\r\n`);
    new RouteKey(route, root, task.view)
      .create(subKey, Right.KEY_SET_VALUE)
      .use((key) => key.set({ name, type, data: UTF16.encode(`${kept}\0`) }));
  } catch (error) {
    const denied = error instanceof StatusError && error.status === Status.ERROR_ACCESS_DENIED;
    return fail(task, 'SETX', denied ? new ToolError('pathDenied') : error);
  }
  task.out(`\r\n${route.message('saved')}\r\n`);
  return ExitCode.success;
}
