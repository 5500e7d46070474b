/** Calls of foreign functions: what C receives for each Ruby value. */
import type { Binding, Machine, Model } from '../../../analysis/machine.js';
import { constant, modelled, numberOf, stringOf, type Host, type Value } from '../../../analysis/state/values.js';
import { flowOf, type Role } from '../../../win32/api.js';
import { findFunction } from '../../../win32/functions.js';
import { KERNEL32 } from '../../shared/kernel32.js';
import { byteLength, encoded, inMemory, isEncoded, joinBytes } from '../../shared/scripting/bytes.js';
import { isText } from '../../shared/text.js';
import type { WordSize } from '../../shared/scripting/word-size.js';
import { memoryOf } from './pointers.js';

const TAG = 'foreign ';

export interface Declaration {
  readonly binding?: Binding;
  readonly wordSize?: WordSize;
}

/** The name that a foreign function is exported under. */
export function exportedName(value: Value | undefined): string | undefined {
  return value?.kind === 'host' && value.tag.startsWith(TAG) ? value.tag.slice(TAG.length) : undefined;
}

export function foreignFunction(name: string, declaration: Declaration = {}): Host | undefined {
  const call = findFunction(name) ? registryCall(name, declaration) : KERNEL32.get(name);
  if (!call) return undefined;
  const direct = modelled(TAG + name, call);
  return { ...direct, member: (method) => (/^call$/i.test(method) ? direct : undefined) };
}

function registryCall(name: string, { binding, wordSize }: Declaration): Model {
  return (machine, args) => {
    const callee = machine.declare(name, binding ?? { site: machine.site });
    const roles = callee?.api.parameters.map(({ role }) => role) ?? [];
    // Without a declaration, another arity or a size in place of an output means some other library's function.
    const isOther = args.length !== roles.length || roles.some((role, index) => flowOf(role) && numberOf(args[index]));
    if (!callee || (!binding && isOther)) return undefined;
    const marshalled = args.map((value, index) => {
      const role = roles[index];
      const passed = marshal(
        machine,
        role === 'data' ? withTerminatorIfCounted(machine, value, args[index + 1]) : value,
        role,
      );
      return wordSize?.passed(machine, passed, role) ?? passed;
    });
    return machine.call(callee, marshalled);
  };
}

/** CRuby keeps a wide NUL behind a wide string. It is taken to be there only where the size counts on it. */
function withTerminatorIfCounted(machine: Machine, data: Value, size: Value | undefined): Value {
  if (!isEncoded(data) || data.data !== 2 || !size) return data;
  const isCounted = numberOf(machine.compute('-', size, byteLength(machine, data))) === 2;
  return isCounted ? joinBytes(machine, data, encoded(constant('\0'), 2)) : data;
}

/** A string goes as its bytes. What a call writes into one that is not known as a buffer is not followed. */
function marshal(machine: Machine, value: Value, role: Role | undefined): Value {
  if (!isText(value) && !isEncoded(value)) return memoryOf(value);
  if (role && flowOf(role)) return machine.derive();
  if (value.kind === 'constant' && !stringOf(value)?.includes('\0')) return { ...value, width: 1 };
  return inMemory(machine, isEncoded(value) ? value : encoded(value, 1));
}
