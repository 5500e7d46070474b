/** Failures that the API allows, and that only a race or a damaged Windows brings about. */
import type { Request } from '../calls.js';
import type { State } from '../state/state.js';
import { same, stringOf } from '../state/values.js';
import type { Cursor } from './cursor.js';
import { isPartOfWindows } from './existence.js';
import { termsOf } from './numbers.js';
import { isProbeFor } from './subjects.js';
import { prefixOf } from './text.js';

/** The read is given the room that a successful probe of the same value has just asked for. */
function followsProbe(request: Request): boolean {
  const size = termsOf(request.sized('buffer')?.size);
  const probe = size?.of?.origin?.part === 'bufferSize' ? size.of.origin.call : undefined;
  const isEnough = size !== undefined && size.scale >= 1 && size.offset >= 0;
  return isEnough && probe?.outcome === 'success' && !probe.request.has('buffer') && isProbeFor(probe.request, request);
}

/** The path has opened a key below this one with the same rights. */
function reopensKnownKey({ trail }: State, request: Request): boolean {
  const path = stringOf(request.subject.get('subKey'))?.toLowerCase();
  let step = trail;
  while (step && step.call?.request.api.operation !== 'open') step = step.previous;
  if (!path || step?.call?.outcome !== 'success') return false;
  const earlier = step.call.request;
  const isAlike = (['key', 'access'] as const).every((role) => same(earlier.argument(role), request.argument(role)));
  return isAlike && prefixOf(earlier.subject.get('subKey')).toLowerCase().startsWith(`${path}\\`);
}

export function rarelyFails({ state, instruction }: Cursor, request: Request): boolean {
  const { operation } = request.api;
  if (request.api.failure === 'null' && isPartOfWindows(request)) return true;
  if (operation === 'open') return reopensKnownKey(state, request);
  // Maintainers do fix a read whose status is dropped altogether, probe or not.
  return operation === 'read' && !instruction.unread && followsProbe(request);
}
