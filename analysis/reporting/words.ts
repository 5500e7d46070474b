/** How messages name lines, arguments and values. */
import type { Role } from '../../win32/api.js';
import type { Request } from '../calls.js';
import type { Site } from '../form/program.js';
import { describeLine, textOf } from '../form/sites.js';
import type { Cursor } from '../interpret/cursor.js';
import { stringOf, type Pointer } from '../state/values.js';

const LONGEST_QUOTE = 48;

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
