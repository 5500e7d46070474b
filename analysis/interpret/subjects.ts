/** What a registry call is about, and how the program writes its arguments. */
import type { Role } from '../../win32/api.js';
import type { Request } from '../calls.js';
import { isWrittenAlike, makesCall } from '../flow/arguments.js';
import { same, type Value } from '../state/values.js';
import type { Cursor } from './cursor.js';

/** NULL and the empty string name the same thing. */
function isEmpty(name: Value): boolean {
  return name.kind === 'constant' && !name.value;
}

/** Whether two calls are, as far as can be told, about the same value or entry. */
export function isSameSubject(earlier: Request, later: Request): boolean {
  for (const [role, now] of later.subject) {
    const before = earlier.subject.get(role);
    // A probe and its read may reach one value through different handles or functions.
    if (!before || same(before, now) || (role === 'key' && (!earlier.has('buffer') || earlier.api !== later.api)))
      continue;
    if (role === 'subKey' && earlier.api !== later.api) continue;
    if (isEmpty(before) && isEmpty(now)) continue;
    if (before.kind === 'constant' && now.kind === 'constant') return false;
    // What unseen code makes of the same code, such as `wide(name)`, is taken to be the same.
    const [first, second] = [earlier.siteOf(role), later.siteOf(role)];
    if (!first || !second || !isWrittenAlike(first, second) || (earlier.has('buffer') && !makesCall(first)))
      return false;
  }
  return true;
}

/** Whether the argument is a literal or a named constant at the call itself. */
export function isWrittenOut({ instruction }: Cursor, request: Request, role: Role): boolean {
  if (instruction.does.kind !== 'call') return false;
  const position = request.positionOf(role);
  const { operands, argumentSites } = instruction.does;
  const kind = operands[position]?.kind;
  return argumentSites[position] === request.siteOf(role) && (kind === 'value' || kind === 'external');
}

/** Whether `earlier` asked about the value or entry that `later` reads. An open of its key tells nothing of it. */
export function isProbeFor(earlier: Request, later: Request): boolean {
  const { operation } = earlier.api;
  return (
    (operation === 'read' || operation === 'enumerate' || operation === 'describe') && isSameSubject(earlier, later)
  );
}
