/** How checks record what they find, and the words they share. */
import type { Role } from '../../win32/api.js';
import type { CallSummary, Draft, Request } from '../calls.js';
import type { Fault } from '../findings.js';
import type { Site } from '../form/program.js';
import type { Cursor } from '../interpret/cursor.js';
import { describeLine, textOf } from '../form/sites.js';
import { stringOf, type Pointer } from '../state/values.js';

const LONGEST_QUOTE = 48;

type Extra = Partial<Pick<Draft, 'option' | 'evidence' | 'site' | 'frame' | 'trail' | 'finally'>> & {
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
  else request.summary.acquitted.add(fault);
}

/** Records a fault that shows only when all paths are known. */
export function conclude(summary: CallSummary, fault: Fault, data: Draft['data'] = {}, extra: Extra = {}): void {
  if (summary.first) summary.drafts.set(fault, draftOf(summary.first, fault, data, extra));
}

export function lineOf({ analysis }: Pick<Cursor, 'analysis'>, site: Site): string {
  return describeLine(site, analysis.source);
}

function quote(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text).replaceAll(
    '\\\\',
    '\\',
  );
}

function codeOf(request: Request, role: Role): string | undefined {
  const site = request.siteOf(role);
  const isOwn = site && site.end - site.start <= LONGEST_QUOTE && site.start !== request.site.start;
  return isOwn ? `\`${textOf(site).replace(/\s+/g, ' ').replace(/^`|`$/g, '')}\`` : undefined;
}

/** What the program calls an argument, or the memory that it points to. */
export function nameOf(request: Request, role: Role, otherwise: string, place?: Pointer): string {
  const member = place?.field.split('.').at(-1) ?? '';
  const label = /^\D/.test(member) ? member : place?.object.label;
  return label ? `\`${label}\`` : (codeOf(request, role) ?? otherwise);
}

/** The value or entry that a call reads. */
export function describeSubject(request: Request): string {
  const name = request.subject.get('valueName') ?? request.subject.get('subKey');
  const text = stringOf(name)?.replace(/\0$/, '');
  if (text) return quote(text);
  if (request.subject.has('index')) return 'an entry';
  return name?.kind === 'constant' ? 'the default value' : (codeOf(request, 'valueName') ?? 'a value');
}
