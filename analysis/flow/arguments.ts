/** Compares arguments and conditions by their form, in which comments and spacing have no part. */
import type { Argument, Expression, Site } from '../form/program.js';
import { hashIdentity } from '../state/hashing.js';

const expressions = new WeakMap<Site, Expression>();
/** They say where code stands or what it does, and not how it is written. */
const NOT_FORM: ReadonlySet<string> = new Set(['site', 'model', 'contract', 'owner', 'initializer']);

export function rememberArguments(written: readonly Argument[]): void {
  for (const { site, value } of written) expressions.set(site, value);
}

function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === 'object' && value !== null;
}

/** The same for two expressions that are the same code. */
export function formOf(expression: Expression | undefined): string {
  return JSON.stringify(expression ?? null, (field, part: unknown) => {
    if (NOT_FORM.has(field)) return undefined;
    if (field === 'definition' && isRecord(part)) return hashIdentity(part);
    return field === 'variable' && isRecord(part) ? part.name : part;
  });
}

/** Whether two arguments in different places are the same code. */
export function isWrittenAlike(first: Site, second: Site): boolean {
  return (
    first !== second && expressions.has(first) && formOf(expressions.get(first)) === formOf(expressions.get(second))
  );
}

function holdsCall(part: unknown): boolean {
  if (!isRecord(part)) return false;
  if (part.kind === 'call' || part.kind === 'builtin') return true;
  return Object.keys(part).some((field) => !NOT_FORM.has(field) && field !== 'definition' && holdsCall(part[field]));
}

export function makesCall(argument: Site): boolean {
  return holdsCall(expressions.get(argument));
}
