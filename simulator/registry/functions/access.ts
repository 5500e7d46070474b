/** From a call's handle and subkey to a key, with the checks on the way. */
import type { ApiFunction, Role } from '../../../win32/api.js';
import { KeyOption, Limit, nameIn, PredefinedKey, Right, rightsIn, Status } from '../../../win32/constants.js';
import type { Call } from '../call.js';
import { problemWith } from '../edits.js';
import { NotSimulatedError } from '../errors.js';
import type { HandleKind, OpenKey } from '../handles.js';
import type { Process } from '../process.js';
import { fail } from '../status.js';
import type { Key } from '../store/key.js';
import { APPLICATION_HIVES, CURRENT_USER, MACHINE_CLASSES, splitPath, startsWith, type Path } from '../store/layout.js';

/** Returns on success, and calls `fail` otherwise. */
export type Implementation = (process: Process, call: Call) => void;

const WRITING = Right.KEY_ALL_ACCESS & ~Right.KEY_READ;

export function kindOf(api: ApiFunction): HandleKind {
  return api.handle ?? (api.library === 'rapi' ? 'CE' : 'HKEY');
}

export function isPerformanceKey(handle: number): boolean {
  return nameIn(PredefinedKey, handle)?.startsWith('HKEY_PERFORMANCE') ?? false;
}

/** The key behind a handle, whatever its rights and state. */
export function handleArgument(process: Process, call: Call, role: Role = 'key'): OpenKey {
  const handle = call.handle(role);
  const kind = kindOf(call.api);
  const key = process.keyOf(handle, kind);
  if (key?.kind === kind) return key;
  if (isPerformanceKey(handle)) throw new NotSimulatedError(call.name, ' for the performance keys');
  return fail(Status.ERROR_INVALID_HANDLE);
}

/** The key of a call, with the right that the table gives for its function. */
export function keyArgument(process: Process, call: Call): OpenKey {
  return demand(process, handleArgument(process, call), call.api.needs);
}

export function demand(process: Process, key: OpenKey, rights = 0): OpenKey {
  if (rights & ~key.rights) fail(Status.ERROR_ACCESS_DENIED);
  if (key.place.key.deleted) fail(Status.ERROR_KEY_DELETED);
  if (rights & WRITING && isReadOnly(process, key.place.top)) fail(Status.ERROR_ACCESS_DENIED);
  return key;
}

export function isReadOnly(process: Process, key: Key): boolean {
  return !process.elevated && ![CURRENT_USER, APPLICATION_HIVES].some((root) => startsWith(key.path, root));
}

/** HKEY_LOCAL_MACHINE and HKEY_USERS are at level 1 and their hives at level 2. */
export function levelOf(key: Key): number {
  return key.parent ? levelOf(key.parent) + 1 : 0;
}

/** The key to use for a handle that is opened on `key` from `parent`. */
function grant(process: Process, parent: OpenKey, key: Key, mask: number): OpenKey {
  const { kind, machine } = parent;
  const place = parent.place.at(key);
  if (kind === 'CE') return { kind, place, rights: Right.KEY_ALL_ACCESS };
  const view = process.viewOf(mask, parent);
  if (!isReadOnly(process, place.top)) return { kind, machine, place, view, rights: rightsIn(mask) };
  if (rightsIn(mask & ~Right.MAXIMUM_ALLOWED) & WRITING) fail(Status.ERROR_ACCESS_DENIED);
  return { kind, machine, place, view, rights: rightsIn(mask) & ~WRITING };
}

function reach(process: Process, parent: OpenKey, subKey: string, mask: number, options: number) {
  const desktop = parent.kind !== 'CE';
  if (desktop && (mask & Right.KEY_WOW64_RES) === Right.KEY_WOW64_RES) fail(Status.ERROR_INVALID_PARAMETER);
  demand(process, parent);
  if (desktop && subKey.startsWith('\\')) fail(Status.ERROR_BAD_PATHNAME);
  const path = splitPath(subKey);

  if (path.length === 0 && !(mask & Right.KEY_WOW64_32KEY)) return { key: parent.place.key, missing: path };
  const opensLink = (options & (KeyOption.REG_OPTION_OPEN_LINK | KeyOption.REG_OPTION_CREATE_LINK)) !== 0;
  return parent.place.reach(path, desktop ? process.viewOf(mask, parent) : 64, opensLink);
}

export function openBelow(
  process: Process,
  parent: OpenKey,
  subKey: string | null,
  mask: number,
  options = 0,
): OpenKey {
  const { place } = parent;
  const underClassesRoot = place.merged && place.key.path.length === MACHINE_CLASSES.length;
  const name = (underClassesRoot ? subKey?.replace(/^\\/, '') : subKey) ?? '';
  const { key, missing } = reach(process, parent, name, mask, options);
  if (problemWith(missing.slice(0, 1))) fail(Status.ERROR_INVALID_PARAMETER);
  if (missing.length > 0) fail(Status.ERROR_FILE_NOT_FOUND);
  if (parent.kind !== 'CE' && !(mask & ~Right.KEY_WOW64_RES)) fail(Status.ERROR_ACCESS_DENIED);
  return grant(process, parent, key, mask);
}

export interface Creation {
  readonly options?: number;
  readonly className?: string;
}

export function createBelow(
  process: Process,
  parent: OpenKey,
  subKey: string,
  mask: number,
  { options = 0, className = '' }: Creation = {},
): { key: OpenKey; created: boolean } {
  const { key: ancestor, missing } = reach(process, parent, subKey, mask, options);
  const volatile = (options & KeyOption.REG_OPTION_VOLATILE) !== 0;
  const link = (options & KeyOption.REG_OPTION_CREATE_LINK) !== 0;
  if (missing.length > 0) checkCreation(process, parent, ancestor, missing, volatile);
  else if (link) fail(Status.ERROR_ALREADY_EXISTS);
  const key = missing.reduce(
    (above, name, index) =>
      above.createSubkey(name, index === missing.length - 1 ? { volatile, className, link } : { volatile }),
    ancestor,
  );
  return { key: grant(process, parent, key, mask), created: missing.length > 0 };
}

function checkCreation(process: Process, parent: OpenKey, ancestor: Key, missing: Path, volatile: boolean): void {
  const level = levelOf(ancestor);
  // What is missing and yet there is a link that leads nowhere.
  if (ancestor.subkeys.get(missing[0] ?? '')) fail(Status.ERROR_FILE_NOT_FOUND);
  if (isReadOnly(process, ancestor)) fail(Status.ERROR_ACCESS_DENIED);
  if (level < 2 && parent.kind !== 'CE') fail(Status.ERROR_INVALID_PARAMETER);
  if (problemWith(missing) || missing.length > Limit.levelsPerCall) fail(Status.ERROR_INVALID_PARAMETER);
  if (level - 1 + missing.length > Limit.depth) fail(Status.ERROR_INVALID_PARAMETER);
  if (ancestor.volatile && !volatile) fail(Status.ERROR_CHILD_MUST_BE_VOLATILE);
}

/** The key that a call with an optional subkey acts on. A subkey is opened afresh, whatever its parent's rights. */
export function targetOf(process: Process, call: Call, mask: number): OpenKey {
  const parent = handleArgument(process, call);
  const subKey = call.text('subKey');
  return subKey ? openBelow(process, parent, subKey, mask) : demand(process, parent, mask & ~Right.KEY_WOW64_RES);
}

/** Like `targetOf`, for the functions that open the key afresh even for an empty name. */
export function reopenedTargetOf(process: Process, call: Call, mask: number): OpenKey {
  return call.text('subKey') === ''
    ? openBelow(process, handleArgument(process, call), '', mask)
    : targetOf(process, call, mask);
}

/** Stores a handle for `key` in the call's result cell. */
export function handOut(process: Process, call: Call, key: OpenKey): void {
  call.setHandle(process.handles.open({ ...key, openedBy: call.name }));
}
