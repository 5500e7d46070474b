/** shlwapi's user-specific keys: one path, tried under HKEY_CURRENT_USER and then under HKEY_LOCAL_MACHINE. */
import { hasRole } from '../../../win32/outcomes.js';
import { PredefinedKey, Right, rightsIn, Status } from '../../../win32/constants.js';
import type { Call } from '../call.js';
import type { OpenKey, Sides } from '../handles.js';
import type { Process } from '../process.js';
import { attempt, fail, statusOf } from '../status.js';
import { createBelow, demand, handleArgument, handOut, openBelow } from './access.js';
import { deleteEmptyKeyIn, deleteValueIn } from './delete.js';
import { checkReadArguments, readingOf, terminated } from './output.js';
import { deliver, valueArgument } from './read.js';
import { valueToStore } from './write.js';

/** Each side with its SHREGSET_ flags, and the flag that SHREGENUM_ and SHREGDEL_ share. */
const SIDES = [
  { side: 'user', root: PredefinedKey.HKEY_CURRENT_USER, set: 0x1, force: 0x2, select: 0x1 },
  { side: 'machine', root: PredefinedKey.HKEY_LOCAL_MACHINE, set: 0x4, force: 0x8, select: 0x10 },
] as const;

type Side = (typeof SIDES)[number];

function rootOf(process: Process, { root }: Side): OpenKey {
  return process.keyOf(root) ?? fail(Status.ERROR_INVALID_HANDLE);
}

function sidesArgument(process: Process, call: Call, role: 'key' | 'otherKey' = 'key'): Sides {
  return handleArgument(process, call, role).sides ?? fail(Status.ERROR_INVALID_HANDLE);
}

function openSides(process: Process, call: Call, mask: number, ignoresUser = false): Sides {
  const base = call.has('otherKey') ? sidesArgument(process, call, 'otherKey').path : '';
  const sides: Sides = { path: [base, call.text('subKey')].filter(Boolean).join('\\'), mask };
  let refusal: number | undefined;
  for (const side of SIDES.slice(Number(ignoresUser))) {
    const key = attempt(() => openBelow(process, rootOf(process, side), sides.path, mask));
    if (typeof key !== 'number') sides[side.side] = key;
    else if (key !== Status.ERROR_FILE_NOT_FOUND) refusal ??= key;
  }
  if (refusal && !sides.user && !sides.machine) fail(refusal);
  return sides;
}

function ensureSide(process: Process, sides: Sides, side: Side): OpenKey {
  return (sides[side.side] ??= createBelow(process, rootOf(process, side), sides.path, sides.mask).key);
}

function sidesToSet(flags: number): Side[] {
  const chosen = SIDES.filter(({ set, force }) => flags & (set | force));
  return chosen.length > 0 ? chosen : fail(Status.ERROR_INVALID_PARAMETER);
}

/** Succeeds if `action` does on any side. */
function onEach<Item>(items: readonly Item[], action: (item: Item) => void): void {
  const statuses = items.map((item) => statusOf(() => action(item)));
  if (!statuses.includes(Status.ERROR_SUCCESS)) fail(statuses[0] ?? Status.ERROR_FILE_NOT_FOUND);
}

function handOutSides(process: Process, call: Call, sides: Sides): void {
  const { place } = sides.user ?? sides.machine ?? fail(Status.ERROR_FILE_NOT_FOUND);
  handOut(process, call, { kind: 'HUSKEY', place, rights: rightsIn(sides.mask), sides });
}

export function openUserSpecific(process: Process, call: Call): void {
  if (!call.has('newKey')) fail(Status.ERROR_INVALID_PARAMETER);
  call.setHandle(0);
  handOutSides(process, call, openSides(process, call, call.number('access'), call.number('number') !== 0));
}

export function createUserSpecific(process: Process, call: Call): void {
  if (!call.has('newKey')) fail(Status.ERROR_INVALID_PARAMETER);
  call.setHandle(0);
  const chosen = sidesToSet(call.number('number'));
  const sides = openSides(process, call, call.number('access'));
  onEach(chosen, (side) => ensureSide(process, sides, side));
  handOutSides(process, call, sides);
}

/** SHRegQueryUSValue and SHRegGetUSValue. */
export function readUserSpecific(process: Process, call: Call): void {
  checkReadArguments(call);
  const opened = hasRole(call.api, 'key');
  const sides = opened ? sidesArgument(process, call) : openSides(process, call, Right.KEY_QUERY_VALUE);
  let status: number = Status.ERROR_FILE_NOT_FOUND;
  for (const key of call.number('number') === 0 ? [sides.user, sides.machine] : [sides.machine]) {
    const value = key ? attempt(() => valueArgument(call, demand(process, key, Right.KEY_QUERY_VALUE))) : status;
    if (typeof value !== 'number') return deliver(call, terminated(call, readingOf(call, value)));
    status = value;
  }
  const size = call.number('number', 1);
  const fallback = call.span('fallback', size);
  if (!fallback || size === 0) fail(status);
  // The type cell goes in as the type of the default data.
  deliver(call, { type: call.dword('typeOut') ?? 0, data: fallback.subarray(0, size) });
}

/** SHRegWriteUSValue and SHRegSetUSValue. Without a FORCE flag, a value that exists is left alone. */
export function writeUserSpecific(process: Process, call: Call): void {
  const flags = call.number('number');
  const chosen = sidesToSet(flags);
  const value = valueToStore(call);
  const sides = hasRole(call.api, 'key')
    ? sidesArgument(process, call)
    : openSides(process, call, Right.MAXIMUM_ALLOWED);
  onEach(chosen, (side) => {
    const { place } = demand(process, ensureSide(process, sides, side), Right.KEY_SET_VALUE);
    if (flags & side.force || !place.value(value.name)) place.top.setValue(value);
  });
}

/** The keys that SHREGENUM_ or SHREGDEL_ flags select. 0 selects both. */
function selected(process: Process, call: Call): OpenKey[] {
  const sides = sidesArgument(process, call);
  const flags = call.number('number');
  return SIDES.flatMap(({ side, select }) => ((flags === 0 || flags & select) && sides[side]) || []);
}

/** The one key that is enumerated or described. */
export function selectedKey(process: Process, call: Call): OpenKey {
  const [key] = selected(process, call);
  if (SIDES.every(({ select }) => call.number('number') & select)) fail(Status.ERROR_INVALID_PARAMETER);
  return demand(process, key ?? fail(Status.ERROR_FILE_NOT_FOUND), call.api.needs);
}

function deleteSelected(process: Process, call: Call, action: (key: OpenKey) => void): void {
  const keys = selected(process, call);
  // By default only the first side that has the entry loses it.
  if (call.number('number') === 0 && keys.length > 1 && keys.some((key) => statusOf(() => action(key)) === 0)) return;
  onEach(keys, action);
}

export function deleteUserSpecificValue(process: Process, call: Call): void {
  deleteSelected(process, call, (key) => deleteValueIn(demand(process, key, Right.KEY_SET_VALUE), call));
}

export function deleteEmptyUserSpecificKey(process: Process, call: Call): void {
  deleteSelected(process, call, (key) => deleteEmptyKeyIn(process, key, call));
}
