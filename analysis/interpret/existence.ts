/** Where a missing entry is a null, programs look first and then fetch. Only a race could bring the null then. */
import type { Role } from '../../win32/api.js';
import type { Request } from '../calls.js';
import type { State } from '../state/state.js';
import { originOf, same } from '../state/values.js';

/** How far back to look, which keeps a huge function from costing the square of its length. */
const MOST_STEPS = 64;
const ADDRESS: readonly Role[] = ['key', 'subKey', 'valueName'];

function isListed({ subject }: Request): boolean {
  const name = subject.get('valueName') ?? subject.get('subKey');
  return originOf(name)?.call.request.api.listsNames === true;
}

/** Whether the success of `earlier` means that the entry of `request` is there. */
function vouchesFor(earlier: Request, request: Request): boolean {
  if (earlier.api === request.api) return request.args.every((value, index) => same(value, earlier.args[index]));
  const isNamed = request.subject.has('valueName') || request.subject.has('subKey');
  const isByPath = request.has('text') || earlier.has('text');
  return isNamed && !isByPath && ADDRESS.every((role) => same(earlier.subject.get(role), request.subject.get(role)));
}

/** Whether this path has listed, written or found the entry, and deleted nothing since. */
export function isKnownToExist({ trail }: State, request: Request): boolean {
  if (request.api.failure !== 'null' || request.args.length === 0) return false;
  if (isListed(request)) return true;
  for (let step = trail, count = 0; step && count < MOST_STEPS; step = step.previous, count++) {
    const earlier = step.call?.outcome === 'success' ? step.call.request : undefined;
    if (earlier?.api.operation === 'delete') return false;
    // A read with a default succeeds without the entry.
    const provesNothing = earlier?.api.failure === 'never';
    if (earlier && !provesNothing && vouchesFor(earlier, request)) return true;
  }
  return false;
}
