import { Disposition, PredefinedKey, predefinedKeyOf, Right, Status } from '../../../win32/constants.js';
import type { Call, Handle } from '../call.js';
import { predefinedKey, type Process } from '../process.js';
import { fail } from '../status.js';
import { foldCase } from '../text.js';
import { createBelow, handleArgument, handOut, isPerformanceKey, kindOf, openBelow } from './access.js';

function returnParent(call: Call): void {
  call.setHandle((call.argument('key') ?? 0) as Handle);
}

/** The Ex forms take an access mask. */
function isExtended(call: Call): boolean {
  return call.argument('access') !== undefined;
}

function maskOf(call: Call): number {
  return isExtended(call) ? call.number('access') : Right.MAXIMUM_ALLOWED;
}

export function openKey(process: Process, call: Call): void {
  if (!call.has('newKey')) fail(Status.ERROR_INVALID_PARAMETER);
  const subKey = call.text('subKey');
  if (!subKey && (call.api.aliasesParent === 'always' || predefinedKeyOf(call.handle('key'))))
    return returnParent(call);
  // Given a NULL parent, only RegOpenKeyExW clears the cell.
  if (call.has('key') || (call.width === 2 && isExtended(call))) call.setHandle(0);
  const parent = handleArgument(process, call);
  handOut(process, call, openBelow(process, parent, subKey, maskOf(call), call.number('options')));
}

export function createKey(process: Process, call: Call): void {
  const subKey = call.text('subKey');

  if (call.has('reserved')) fail(Status.ERROR_INVALID_PARAMETER);
  if (!call.has('newKey')) fail(isExtended(call) ? Status.ERROR_BADKEY : Status.ERROR_INVALID_PARAMETER);
  if (subKey === null && isExtended(call)) fail(Status.ERROR_BADKEY);
  const parent = handleArgument(process, call);
  if (!subKey && call.api.aliasesParent && predefinedKeyOf(call.handle('key'))) return returnParent(call);
  call.setHandle(0);
  const creation = { options: call.number('options'), className: call.text('text') ?? '' };
  const { key, created } = createBelow(process, parent, subKey ?? '', maskOf(call), creation);
  handOut(process, call, key);
  call.setDword('numberOut', created ? Disposition.REG_CREATED_NEW_KEY : Disposition.REG_OPENED_EXISTING_KEY);
}

export function closeKey(process: Process, call: Call): void {
  const handle = call.handle('key');
  const isUserSpecific = kindOf(call.api) === 'HUSKEY';
  if (isUserSpecific && !call.has('key')) fail(Status.ERROR_INVALID_PARAMETER);
  if (predefinedKeyOf(handle) && !isUserSpecific) return;
  handleArgument(process, call);
  process.handles.close(handle);
}

/** Opens a root of the local computer, whatever has been put in its place. */
function openRoot(process: Process, call: Call, handle: number): void {
  const root = predefinedKey(process.network.local, handle, 'HKEY');
  if (!root || !call.has('newKey') || call.has('reserved')) fail(Status.ERROR_INVALID_PARAMETER);
  handOut(process, call, openBelow(process, root, null, call.number('access')));
}

export function openCurrentUser(process: Process, call: Call): void {
  openRoot(process, call, PredefinedKey.HKEY_CURRENT_USER);
}

export function openUserClassesRoot(process: Process, call: Call): void {
  openRoot(process, call, PredefinedKey.HKEY_CLASSES_ROOT);
}

export function connectRegistry(process: Process, call: Call): void {
  if (!call.has('newKey')) fail(Status.ERROR_INVALID_PARAMETER);
  const machine = call.text('machine')?.replace(/^\\\\/, '');
  if (!machine) return returnParent(call);
  const computer = process.network.remote.get(foldCase(machine)) ?? fail(Status.ERROR_BAD_NETPATH);
  const handle = call.handle('key');
  if (isPerformanceKey(handle)) handleArgument(process, call);
  const root = predefinedKey(computer, handle, 'HKEY') ?? fail(Status.ERROR_INVALID_HANDLE);
  handOut(process, call, { ...root, machine });
}

export function overridePredefinedKey(process: Process, call: Call): void {
  const handle = predefinedKeyOf(call.handle('key')) ?? fail(Status.ERROR_INVALID_HANDLE);
  if (!call.has('otherKey')) process.overrides.delete(handle);
  else if (predefinedKeyOf(call.handle('otherKey'))) fail(Status.ERROR_INVALID_HANDLE);
  else process.overrides.set(handle, { ...handleArgument(process, call, 'otherKey'), watch: undefined });
}
