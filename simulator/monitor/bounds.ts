/** Sizes that do not describe the memory beside them. */
import { ROLES, type Role } from '../../win32/api.js';
import type { Call } from '../registry/index.js';

/** Sizes that are passed by value, each with its memory. */
const SIZES_BY_VALUE = [
  { buffer: 'data', size: 'dataSize' },
  { buffer: 'nameBuffer', size: 'nameCapacity' },
] as const;

/** Bytes per unit of the size of this buffer. */
function unitOf(call: Call, buffer: Role): number {
  return ROLES[buffer].type === 'characters' ? call.width : 1;
}

export function capacityOf(call: Call, buffer: Role): number | undefined {
  const view = call.view(buffer);
  return view ? Math.floor(view.length / unitOf(call, buffer)) : undefined;
}

export function amount(count: number, buffer: Role): string {
  return `${count} ${ROLES[buffer].type === 'characters' ? 'character' : 'byte'}${count === 1 ? '' : 's'}`;
}

export function describeExcess(call: Call, buffer: Role, size: number, capacity: number): string {
  const isBytes = unitOf(call, buffer) === 2 && size === call.view(buffer)?.length;
  const remedy = isBytes ? 'This size counts characters, not bytes.' : "Pass the buffer's capacity.";
  const access = buffer === 'data' ? 'read' : 'write';
  return `The size says ${amount(size, buffer)}, but the buffer holds ${capacity}, so ${call.name} may ${access} past its end. ${remedy}`;
}

/** Why the call must be refused, leaving aside what its size cells hold. */
export function findOverrun(call: Call): string | undefined {
  for (const [index, { name, role }] of call.api.parameters.entries()) {
    const cell = call.args[index];
    if (ROLES[role].type !== 'dword*' || !ArrayBuffer.isView(cell) || cell.byteLength >= 4) continue;
    return cell.byteLength === 0
      ? `${name} must be the address of a 4-byte cell, such as \`[size]\`, and not the number itself.`
      : `${name} needs a cell of 4 bytes, but this one holds ${cell.byteLength}.`;
  }
  for (const { buffer, size } of SIZES_BY_VALUE) {
    const capacity = capacityOf(call, buffer);
    if (capacity !== undefined && call.number(size) > capacity)
      return describeExcess(call, buffer, call.number(size), capacity);
  }
  return undefined;
}
