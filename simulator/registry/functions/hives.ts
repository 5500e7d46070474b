/** Saving and loading. The files exist only inside the simulated computer. */
import { Status } from '../../../win32/constants.js';
import type { Call } from '../call.js';
import { problemWith } from '../edits.js';
import type { Process } from '../process.js';
import { fail } from '../status.js';
import type { Computer } from '../store/computer.js';
import { EMPTY_KEY, type KeyImage } from '../store/key.js';
import { APPLICATION_HIVES, startsWith } from '../store/layout.js';
import { Place } from '../store/place.js';
import { foldCase } from '../text.js';
import { handOut, keyArgument, levelOf, openBelow } from './access.js';

const ERROR_SHARING_VIOLATION = 32;

export function hiveFileName(path: string): string {
  return foldCase(path).replaceAll('/', '\\');
}

function fileArgument(call: Call): string {
  return hiveFileName(call.text('text') || fail(Status.ERROR_INVALID_PARAMETER));
}

/** Backing up and restoring take a privilege in place of rights on the key. */
function privilegedPlace(process: Process, call: Call): Place {
  if (!process.elevated) fail(Status.ERROR_PRIVILEGE_NOT_HELD);
  return keyArgument(process, call).place;
}

function persistent(image: KeyImage): KeyImage {
  return { ...image, volatile: false, subkeys: image.subkeys.filter((key) => !key.volatile).map(persistent) };
}

function readHive(computer: Computer, file: string): KeyImage {
  if ([...computer.mounts.values()].includes(file)) fail(ERROR_SHARING_VIOLATION);
  return computer.hiveFiles.get(file) ?? fail(Status.ERROR_FILE_NOT_FOUND);
}

export function saveKey(process: Process, call: Call): void {
  const file = fileArgument(call);
  const { computer, top } = privilegedPlace(process, call);
  if (levelOf(top) < 2) fail(Status.ERROR_ACCESS_DENIED);
  if (computer.hiveFiles.has(file)) fail(Status.ERROR_ALREADY_EXISTS);
  computer.hiveFiles.set(file, persistent(top.image));
}

export function restoreKey(process: Process, call: Call): void {
  const file = fileArgument(call);
  const { computer, top } = privilegedPlace(process, call);
  if (levelOf(top) < 2) fail(Status.ERROR_ACCESS_DENIED);
  top.restore(readHive(computer, file));
}

export function loadKey(process: Process, call: Call): void {
  const file = fileArgument(call);
  const { computer, key } = privilegedPlace(process, call);
  const name = call.text('subKey');
  if (levelOf(key) !== 1 || !name || name.includes('\\') || problemWith([name])) fail(Status.ERROR_INVALID_PARAMETER);
  const image = readHive(computer, file);
  if (key.subkeys.get(name)) fail(Status.ERROR_ALREADY_EXISTS);
  computer.mounts.set(key.attach({ ...image, name }), file);
}

export function unloadKey(process: Process, call: Call): void {
  const { computer, key: parent } = privilegedPlace(process, call);
  const key = parent.subkeys.get(call.text('subKey') ?? '') ?? fail(Status.ERROR_FILE_NOT_FOUND);
  const file =
    computer.mounts.get(key) ?? fail(levelOf(key) === 2 ? Status.ERROR_ACCESS_DENIED : Status.ERROR_INVALID_PARAMETER);
  for (const { place } of process.handles.keys.values()) {
    const inside = place.computer === computer && !place.key.deleted && startsWith(place.key.path, key.path);
    if (inside) fail(Status.ERROR_ACCESS_DENIED);
  }
  computer.hiveFiles.set(file, persistent(key.image));
  computer.mounts.delete(key);
  key.delete();
}

/** An application's hive stays loaded, out of reach of the predefined keys, so that it holds its changes. */
export function loadAppKey(process: Process, call: Call): void {
  const file = fileArgument(call);
  if (call.has('reserved') || !call.has('newKey')) fail(Status.ERROR_INVALID_PARAMETER);
  const computer = process.network.local;
  const hives = computer.ensure(APPLICATION_HIVES);
  const name = file.replaceAll('\\', '/');
  const key = hives.subkeys.get(name) ?? hives.attach({ ...(computer.hiveFiles.get(file) ?? EMPTY_KEY), name });
  const root = { kind: 'HKEY', place: new Place(computer, key), rights: 0 } as const;
  handOut(process, call, openBelow(process, root, null, call.number('access')));
}
