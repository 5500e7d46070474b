/** What lowering knows of each size argument and a fix does not: the type of the buffer that goes with it. */
import type { Site } from '../../../analysis/form/program.js';
import { countsBytes, SIZED_BUFFERS, type ApiFunction, type Role } from '../../../win32/api.js';
import type { Term } from '../lower/terms.js';

/** A buffer and its size, as one registry call is given them. */
export interface Offer {
  readonly size: Site;
  readonly buffer: Term;
  readonly countsBytes: boolean;
}

export function offersOf(api: ApiFunction, args: readonly Term[]): Offer[] {
  const argumentFor = (role: Role): Term | undefined => args[api.parameters.findIndex((each) => each.role === role)];
  return SIZED_BUFFERS.flatMap((roles) => {
    const [buffer, size] = [argumentFor(roles.buffer), argumentFor(roles.size)];
    return buffer && size ? { size: size.site, buffer, countsBytes: countsBytes(api, roles.buffer) } : [];
  });
}
