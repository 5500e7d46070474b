/** A DWORD is a number to some packages, and text such as `0x1` to others. */
import { ValueType } from '../../win32/constants.js';
import type { Request } from '../calls.js';
import type { ComparisonOperator } from '../form/program.js';
import type { Cursor } from '../interpret/cursor.js';
import type { Subscriber } from '../interpret/events.js';
import { typeWritten } from '../interpret/written.js';
import { reportAtUse, reportIfAlways } from '../reporting/drafts.js';
import { includes, pointOf } from '../state/ranges.js';
import { isData } from '../state/readings.js';
import { stringOf, type Unknown, type Value } from '../state/values.js';

const DWORD = pointOf('REG_DWORD');
const HEXADECIMAL = /^0x[\da-f]+$/i;
const DECIMAL = /^\d+$/;

/** The path has tested the type of the item that holds the data. */
function isKnownDword({ state }: Cursor, { parent }: Unknown): boolean {
  return parent !== undefined && includes([DWORD, DWORD], state.rangeOf(parent.part('type')));
}

function checkComparison(cursor: Cursor, data: Value, operator: ComparisonOperator, other: Value): void {
  if ((operator !== '==' && operator !== '!=') || other.kind !== 'constant' || !isData(data) || !data.origin) return;
  const { request } = data.origin.call;
  const { value } = other;
  const text = stringOf(other) ?? '';
  const isDecimal = DECIMAL.test(text) && isKnownDword(cursor, data);
  const isNumeric = typeof value === 'number' || typeof value === 'boolean';
  const number = Number(value);
  const given = isNumeric ? String(value) : `'${text}'`;
  if (request.api.reading?.dword === 'text' && (isNumeric || isDecimal))
    reportAtUse(cursor, request, 'dwordIsText', { given, wanted: `'0x${number.toString(16)}'` });
  if (request.api.reading?.dword === 'number' && (HEXADECIMAL.test(text) || isDecimal))
    reportAtUse(cursor, request, 'dwordIsNumber', { given, wanted: String(number) });
}

function checkWrite(cursor: Cursor, request: Request): void {
  const data = request.argument('value');
  if (!request.api.spelling || typeWritten(request) !== ValueType.REG_DWORD || data?.kind !== 'constant') return;
  const isRefused = request.api.spelling.dataAsText === true && typeof data.value === 'number';
  reportIfAlways(cursor, request, 'dwordWantedAsText', isRefused && { given: String(data.value) });
  const isWord = request.native.command !== undefined && /^(?:true|false)$/.test(String(data.value));
  reportIfAlways(cursor, request, 'dwordNotNumeric', isWord && { given: String(data.value) });
}

export const dwordFormsCheck: Subscriber = { compared: checkComparison, calling: checkWrite };
