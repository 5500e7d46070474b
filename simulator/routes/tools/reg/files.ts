/** The operations on files. A `.reg` file is a real one, while a hive file exists only in the simulated computer. */
import fs from 'node:fs';
import { ExitCode } from '../../../../win32/commands/reg.js';
import { Right } from '../../../../win32/constants.js';
import { RegFileError } from '../../../reg-file/error.js';
import { readRegFile } from '../../../reg-file/read.js';
import type { Edit } from '../../../registry/edits.js';
import { Registry } from '../../../registry/index.js';
import { UTF16 } from '../../../registry/text.js';
import { unlessMissing, type RouteKey, type Tree } from '../../keys.js';
import { ToolError, type Running } from '../tool.js';
import type { Invocation, Operation } from './invocation.js';
import { walk } from './query.js';

export function* exportKey(reg: Invocation): Running {
  const key = reg.key();
  if (key.machine !== undefined) throw new ToolError('invalidKey', reg.operand(0));
  const file = reg.file(1);
  const tree = reg.read(key, (opened) => opened.tree());
  if (fs.existsSync(file) && (yield* reg.confirm('overwriteFile', reg.operand(1))) === 'no')
    return reg.finish('cancelled');

  const contents = regFileOf(key.path, tree);
  try {
    fs.writeFileSync(file, contents);
  } catch {
    throw new ToolError('cannotWrite');
  }
  return reg.finish();
}

/** The file names each key by the path as it was typed, whichever view it was read from. */
function regFileOf(typedPath: string, tree: Tree): Uint8Array {
  const [copy, top] = [new Registry(), 'HKEY_CURRENT_USER\\Exported'];
  for (const [path, { values }] of walk(top, tree)) {
    copy.createKey(path);
    for (const { name, type, data } of values) copy.setValue(path, name, { type, data });
  }
  return UTF16.encode(UTF16.decode(copy.exportReg(top)).replaceAll(`\r\n[${top}`, () => `\r\n[${typedPath}`));
}

export function importFile(reg: Invocation): number {
  for (const edit of editsIn(reg)) reg.atRoot(edit, (root) => apply(root, edit));
  // This one success is reported on standard error.
  reg.task.err(`${reg.message('done')}\r\n`);
  return ExitCode.success;
}

function editsIn(reg: Invocation): Edit[] {
  const { codePage } = reg.task.route.routes.registry.settings;
  try {
    return readRegFile(fs.readFileSync(reg.file(0)), { codePage, onWarning: () => undefined });
  } catch (error) {
    throw new ToolError(error instanceof RegFileError ? 'notRegFile' : 'cannotOpen');
  }
}

function apply(root: RouteKey, { names, values }: Edit): void {
  const subKey = names.join('\\');
  if (!values) return unlessMissing(() => root.deleteTree(subKey));
  root.create(subKey, Right.KEY_WRITE).use((key) => {
    for (const value of values) {
      if (typeof value === 'string') unlessMissing(() => key.call('RegDeleteValueW', value));
      else key.set(value);
    }
  });
}

function hiveOperation(act: (root: RouteKey, subKey: string, file: string) => void): Operation {
  return (reg) => {
    const key = reg.key();
    reg.atRoot(key, (root) => act(root, key.subKey, reg.operand(1)));
    return reg.finish();
  };
}

export const restore = hiveOperation((root, subKey, file) =>
  root.read(subKey, (key) => key.call('RegRestoreKeyW', file, 0)),
);
export const load = hiveOperation((root, subKey, file) => root.call('RegLoadKeyW', subKey, file));
export const unload = hiveOperation((root, subKey) => root.call('RegUnLoadKeyW', subKey));

export function* save(reg: Invocation): Running {
  const key = reg.key();
  const file = reg.operand(1);
  const { registry } = reg.task.route.routes;
  if (registry.hasHiveFile(file)) {
    if ((yield* reg.confirm('overwriteFile', file)) === 'no') return reg.finish('cancelled');
    registry.deleteHiveFile(file);
  }
  reg.read(key, (opened) => opened.call('RegSaveKeyW', file, null));
  return reg.finish();
}
