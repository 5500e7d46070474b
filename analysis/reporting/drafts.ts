/** How checks record what they find, and what they hold back. */
import type { Role } from '../../win32/api.js';
import type { CallSummary, Draft, Request } from '../calls.js';
import type { Fault } from '../findings.js';
import type { Site } from '../form/program.js';
import type { Cursor, Run } from '../interpret/cursor.js';

type Extra = Partial<
  Pick<Draft, 'option' | 'evidence' | 'site' | 'frame' | 'trail' | 'finally' | 'remedy' | 'excuse'>
> & {
  readonly role?: Role;
};

export function draftOf(request: Request, fault: Fault, data: Draft['data'], extra: Extra = {}): Draft {
  const { site, native, summary } = request;
  const evidence = { call: site, ...extra.evidence };
  return { fault, site, trail: summary.trail, ...extra, evidence, data: { function: native.name, ...data } };
}

/** Records a fault in what a call is given. One path is enough, unless another acquits it. */
export function report(
  cursor: Cursor,
  request: Request,
  fault: Fault,
  data: Draft['data'] = {},
  extra: Extra = {},
): void {
  const { drafts } = request.summary;
  const key = extra.role ?? fault;
  const earlier = drafts.get(key);
  if (earlier && (!earlier.option || extra.option)) return;
  const last = { site: request.site, text: `${request.native.name} is called` };
  drafts.set(
    key,
    draftOf(request, fault, data, { frame: request.frame, trail: cursor.state.trail, finally: last, ...extra }),
  );
}

/** For a fault that needs every path: which path is taken may be up to the caller, who knows better. */
export function reportIfAlways(
  cursor: Cursor,
  request: Request,
  fault: Fault,
  data: Draft['data'] | false,
  extra?: Extra,
): void {
  if (data) report(cursor, request, fault, data, extra);
  else acquit(request.summary, fault, 'some path does not show it');
}

/** Records a fault in what the program does with a call's result, at the place where it does that. */
export function reportAtUse(cursor: Cursor, request: Request, fault: Fault, data: Draft['data'] = {}): void {
  const { drafts } = request.summary;
  const { site } = cursor.instruction;
  // A helper of the linted file is at fault itself, although it shows no fault until it is given such a result.
  const frame = site.source.path === cursor.analysis.source.path ? undefined : cursor.frame;
  if (!drafts.has(site)) drafts.set(site, draftOf(request, fault, data, { site, frame, trail: cursor.state.trail }));
}

/** Records a fault that shows only when all paths are known. */
export function conclude(summary: CallSummary, fault: Fault, data: Draft['data'] = {}, extra: Extra = {}): void {
  if (summary.first) summary.drafts.set(fault, draftOf(summary.first, fault, data, extra));
}

/** No path gets this fault reported of the call. Each `reason` here completes "no report, because ...". */
export function acquit(summary: CallSummary, fault: Fault, reason: string): void {
  if (!summary.acquitted.has(fault)) summary.acquitted.set(fault, reason);
}

/** Records why this path does not report what may be a fault. `NODE_DEBUG=win-registry` prints it. */
export function holdBack(run: Run, site: Site, fault: Fault, reason: string): void {
  run.analysis.heldBack?.({ site, fault, reason });
}

/** The drafts of a call that stand once all checks have concluded. */
export function standingDrafts(summary: CallSummary, run: Run): Draft[] {
  return [...summary.drafts.values()].filter(({ fault, site }) => {
    const reason = summary.silenced ?? summary.acquitted.get(fault);
    if (reason !== undefined) holdBack(run, site, fault, reason);
    return reason === undefined;
  });
}
