/** The registry's functions as native functions: each argument is passed on according to its role in the API table. */
import { ROLES, SIZED_BUFFERS, type ApiFunction, type NativeType, type Role } from '../../win32/api.js';
import { Status } from '../../win32/constants.js';
import { currentSimulation } from '../current.js';
import type { Argument, Registry, ValueEntry } from '../registry/index.js';
import type { Pointer } from './koffi.js';
import type { NativeCall, NativeFunction, NativeParameter } from './native-call.js';

const BY_VALUE: Partial<Record<NativeType, NativeParameter>> = { handle: 'uintptr_t', dword: 'uint32_t' };
const WATCHED_ROLES: readonly Role[] = ['newKey', ...SIZED_BUFFERS.map(({ size }) => size)];
const FILETIME_BYTES = 8;

export function registryFunction(name: string, api: ApiFunction, width: 1 | 2): NativeFunction {
  const roles = api.parameters.map(({ role }) => role);
  return {
    parameters: roles.map((role) => BY_VALUE[ROLES[role].type] ?? 'void *'),
    result: 'int32_t',
    watched: WATCHED_ROLES.map((role) => roles.indexOf(role)).filter((index) => index >= 0),
    run(call) {
      const { registry } = currentSimulation();
      const args = roles.map((role, index) => argumentFor(call, role, index, width));
      if (api.name === 'RegQueryMultipleValues')
        return queryMultiple(call, args, width, () => registry.call(name, args));
      if (api.operation === 'notify' && call.canWait && !args[roles.indexOf('asynchronous')]) {
        return waitForChange(registry, name, roles, args);
      }
      return registry.call(name, args);
    },
  };
}

function argumentFor(call: NativeCall, role: Role, index: number, width: 1 | 2): Argument {
  // In every function, a buffer's size comes straight after it.
  const sizeInCell = (): number => {
    const cell = call.view(index + 1, () => 4);
    return cell && cell.length >= 4 ? Buffer.from(cell).readUInt32LE() : 0;
  };
  const handleBytes = call.koffi.sizeof('void *');
  switch (ROLES[role].type) {
    case 'handle':
    case 'dword':
      return call.values[index] as number | bigint;
    case 'string':
      return call.text(call.pointer(index), width, call.given[index]);
    case 'handle*':
      return call.view(index, () => handleBytes, handleBytes);
    case 'dword*':
      return call.view(index, () => 4);
    case 'characters':
      return call.view(
        index,
        () => width * (typeof call.values[index + 1] === 'number' ? call.number(index + 1) : sizeInCell()),
      );
    case 'pointer':
      if (role === 'buffer') return call.view(index, sizeInCell);
      if (role === 'data' || role === 'fallback') return call.view(index, () => call.number(index + 1));
      if (role === 'structOut') return call.view(index, () => FILETIME_BYTES);
      return call.memory.addressOf(call.pointer(index)) || null;
  }
}

/** A VALENT is a name, a length, an address and a type, each as wide as a pointer once padded. */
function queryMultiple(call: NativeCall, args: Argument[], width: 1 | 2, proceed: () => number): number {
  const { koffi, memory } = call;
  const slot = koffi.sizeof('void *');
  const count = call.number(2);
  const list = call.view(1, () => count * 4 * slot);
  if (!list || list.length < count * 4 * slot) return Status.ERROR_NOACCESS;

  const entries = Array.from({ length: count }, (_, index): ValueEntry => {
    const name = koffi.decode(list, index * 4 * slot, 'void *') as Pointer | null;
    return { ve_valuename: call.text(name, width) ?? '' };
  });
  args[1] = entries;
  const status = proceed();
  const buffer = memory.addressOf(call.pointer(3));
  entries.forEach(({ ve_valuelen, ve_valueptr, ve_type }, index) => {
    const field = (position: number): number => (index * 4 + position) * slot;
    if (ve_valuelen !== undefined) koffi.encode(list, field(1), 'uint32_t', ve_valuelen);
    if (ve_valueptr !== undefined) koffi.encode(list, field(2), 'uintptr_t', buffer + BigInt(ve_valueptr));
    if (ve_type !== undefined) koffi.encode(list, field(3), 'uint32_t', ve_type);
  });
  return status;
}

/** A blocking notification on another thread is an asynchronous one, and a wait for its event. */
function waitForChange(registry: Registry, name: string, roles: Role[], args: Argument[]): Promise<number> {
  const event = registry.createEvent();
  const status = registry.call(
    name,
    args.with(roles.indexOf('event'), event.handle).with(roles.indexOf('asynchronous'), 1),
  );
  const signal = status === Status.ERROR_SUCCESS ? event.wait() : Promise.resolve();
  return signal.then(() => {
    event.close();
    return status;
  });
}
