/** A fault in how an output is read is reported at the call that wrote it. */
import type { Draft, RegistryCall } from '../calls.js';
import type { Fault } from '../findings.js';
import type { Cursor } from '../interpret/cursor.js';
import { draftOf } from './drafts.js';
import { lineOf, nameOf } from './words.js';

export function reportRead(cursor: Cursor, call: RegistryCall, fault: Fault, data: Draft['data'] = {}): void {
  const { request, summary } = call;
  const { site } = cursor.instruction;
  if (summary.drafts.has(fault)) return;
  // A call in another file cannot be reported here, so its caller answers for the reading.
  const frame = request.site.source.path === cursor.analysis.source.path ? undefined : request.frame;
  const extra = { frame, trail: cursor.state.trail, finally: { site, text: 'the data is read' } };
  const buffer = nameOf(request, 'buffer', 'the data', request.sized('buffer')?.buffer);
  summary.drafts.set(fault, draftOf(request, fault, { buffer, line: lineOf(cursor, site), ...data }, extra));
}
