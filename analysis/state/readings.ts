/** Tells which part of a package's result a value is, from the way in which the program came by it. */
import type { Reading } from '../../win32/api.js';
import { originOf, type Unknown, type Value } from './values.js';

/** The form of the result that a value is made of. */
export function readingOf(value: Value | undefined): Reading | undefined {
  const origin = originOf(value);
  return origin && origin.part !== 'status' && !origin.invalid ? origin.call.request.api.reading : undefined;
}

/** The data of a value, just as the package gives it. */
export function isData(value: Value): value is Unknown {
  const reading = readingOf(value);
  if (!reading || value.kind !== 'unknown' || value.origin?.part !== 'result') return false;
  return reading.dataField === undefined ? value.origin.direct : value.path === reading.dataField;
}

/** A listing that has its items by name. */
export function isTable(value: Value | undefined): value is Unknown {
  const items = readingOf(value)?.items;
  if (value?.kind !== 'unknown' || items === undefined || items === 'list') return false;
  return items === 'named' ? value.origin?.direct === true : value.path === items.field;
}

/** An item that the program took from a listing by a name of its own, and which is `undefined` if there is none. */
export function isNamedItem(value: Value): boolean {
  return value.kind === 'unknown' && value.partner === undefined && isTable(value.parent);
}
