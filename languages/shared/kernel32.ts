/** The few functions outside the registry API that its faults involve, however a program binds them. */
import { native, type Model } from '../../analysis/machine.js';
import { constant, isNullPointer, numberOf, UNDEFINED, type Value } from '../../analysis/state/values.js';
import { Wait } from '../../win32/constants.js';
import { HANDLE_CLOSERS } from '../../win32/ntdll.js';
import { endProcess, inert } from './models.js';

const MOST_HANDLES = 8;

function waitFor(handles: readonly Value[], timeout: Value | undefined): Model {
  const mayTimeOut = (numberOf(timeout) ?? 0) >>> 0 !== Wait.INFINITE;
  return (machine) => machine.wait(handles, mayTimeOut, (signalled) => constant(signalled ?? Wait.WAIT_TIMEOUT));
}

const waitForOne: Model = (machine, [handle, timeout]) => handle && waitFor([handle], timeout)(machine, []);

const waitForMany: Model = (machine, [count, handles, all, timeout]) => {
  const length = numberOf(count);
  if (!handles || length === undefined || length > MOST_HANDLES || !isNullPointer(all)) return undefined;
  const each = Array.from({ length }, (_, index) => machine.read(handles, constant(index)));
  return waitFor(each, timeout)(machine, []);
};

export const readLastError: Model = (machine) => machine.readLastError();

const setLastError: Model = (machine, args) => {
  machine.keep(...args);
  machine.overwriteLastError(args[0]);
  return UNDEFINED;
};

/** A key of the native API is closed like any other handle. CloseHandle is not meant for other keys. */
function closer(name: keyof typeof HANDLE_CLOSERS): Model {
  return (machine, [handle = UNDEFINED]) => {
    const opener = machine.openerOf(handle);
    if (opener && (name !== 'CloseHandle' || opener.library === 'ntdll'))
      return machine.call(native(HANDLE_CLOSERS[name]), [handle]);
    machine.closeHandle(handle);
    return machine.derive();
  };
}

export const KERNEL32: ReadonlyMap<string, Model> = new Map([
  ['GetLastError', readLastError],
  ['SetLastError', setLastError],
  ['CloseHandle', closer('CloseHandle')],
  ['NtClose', closer('NtClose')],
  ['ZwClose', closer('ZwClose')],
  ['WaitForSingleObject', waitForOne],
  ['WaitForSingleObjectEx', waitForOne],
  ['WaitForMultipleObjects', waitForMany],
  ['WaitForMultipleObjectsEx', waitForMany],
  ['ResetEvent', inert],
  ['Sleep', inert],
  ['ExitProcess', endProcess],
]);
