import { Right, Status } from '../../../win32/constants.js';
import type { Call } from '../call.js';
import type { OpenKey } from '../handles.js';
import type { Process } from '../process.js';
import { fail } from '../status.js';
import type { Key } from '../store/key.js';
import { demand, handleArgument, isReadOnly, levelOf, openBelow, reopenedTargetOf, targetOf } from './access.js';

const TREE_RIGHTS = Right.DELETE | Right.KEY_ENUMERATE_SUB_KEYS | Right.KEY_QUERY_VALUE;

/** Hives are unloaded, never deleted. */
function remove(process: Process, key: Key): void {
  if (levelOf(key) <= 2 || isReadOnly(process, key)) fail(Status.ERROR_ACCESS_DENIED);
  key.delete();
}

export function deleteValueIn(key: OpenKey, call: Call): void {
  if (!key.place.deleteValue(call.text('valueName') ?? '')) fail(Status.ERROR_FILE_NOT_FOUND);
}

export function deleteValue(process: Process, call: Call): void {
  deleteValueIn(reopenedTargetOf(process, call, Right.KEY_SET_VALUE), call);
}

export function shellDeleteValue(process: Process, call: Call): void {
  deleteValueIn(openBelow(process, handleArgument(process, call), call.text('subKey'), Right.KEY_SET_VALUE), call);
}

export function deleteKey(process: Process, call: Call): void {
  const subKey = call.text('subKey');
  if (subKey === null || call.has('reserved')) fail(Status.ERROR_INVALID_PARAMETER);
  const mask = Right.DELETE | (call.number('view') & Right.KEY_WOW64_RES);
  const { top } = openBelow(process, handleArgument(process, call), subKey, mask).place;
  if (top.subkeys.size > 0) fail(Status.ERROR_ACCESS_DENIED);
  remove(process, top);
}

export function deleteEmptyKeyIn(process: Process, parent: OpenKey, call: Call): void {
  const subKey = call.text('subKey');
  const { top } = openBelow(process, parent, subKey, Right.DELETE).place;
  if (top.subkeys.size > 0) fail(Status.ERROR_KEY_HAS_CHILDREN);
  if (subKey === null) fail(Status.ERROR_INVALID_PARAMETER);
  remove(process, top);
}

export function deleteEmptyKey(process: Process, call: Call): void {
  deleteEmptyKeyIn(process, handleArgument(process, call), call);
}

/** A named subkey goes entirely. Without a name the key is emptied and stays. */
export function clearTree(process: Process, call: Call): void {
  const target = targetOf(process, call, Right.KEY_ENUMERATE_SUB_KEYS);
  const key = target.place.top;
  if (call.text('subKey')) return remove(process, key);
  key.subkeys.toArray().forEach((subkey) => remove(process, subkey));
  demand(process, target, Right.KEY_QUERY_VALUE | (key.values.size > 0 ? Right.KEY_SET_VALUE : 0));
  for (const { name } of key.values.toArray()) key.deleteValue(name);
}

export function deleteTree(process: Process, call: Call): void {
  demand(process, handleArgument(process, call), TREE_RIGHTS);
  clearTree(process, call);
}
