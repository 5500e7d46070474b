/** Arguments that the registry rejects whatever it holds. */
import { SIZED_BUFFERS } from '../../win32/api.js';
import { GetValueFlag, KeyOption, Limit, PredefinedKey, Right } from '../../win32/constants.js';
import { hasRole } from '../../win32/outcomes.js';
import type { Request } from '../calls.js';
import type { Cursor } from '../interpret/cursor.js';
import type { Subscriber } from '../interpret/events.js';
import { rootOf } from '../interpret/location.js';
import { isWrittenOut } from '../interpret/subjects.js';
import { objectAt, placeOf } from '../interpret/memory.js';
import { prefixOf } from '../interpret/text.js';
import { report, reportIfAlways } from '../reporting/drafts.js';
import { nameOf } from '../reporting/words.js';
import { bitsOf, isNullPointer, numberOf, originOf, same, stringOf } from '../state/values.js';

const ALL_OPTIONS = 0x1f;
const BOTH_SUBKEY_VIEWS = GetValueFlag.RRF_SUBKEY_WOW6464KEY | GetValueFlag.RRF_SUBKEY_WOW6432KEY;

function checkArgumentCount(cursor: Cursor, request: Request, count: number): void {
  const { api, binding } = request.native;
  const expected = api.parameters.length;
  request.summary.observed.add('status seen');
  const declared = binding?.parameters?.length;
  // A faulty declaration is reported by itself.
  if (declared !== undefined && declared !== expected) return;
  const isTolerated = binding?.anyArity && (count > expected || declared === undefined);
  if (!isTolerated) report(cursor, request, 'argumentCount', { expected: String(expected), count: String(count) });
}

function checkMasks(cursor: Cursor, request: Request): void {
  const options = bitsOf(request.argument('options'));
  const mask = numberOf(request.argument('access'));
  const views = mask ?? numberOf(request.argument('view')) ?? 0;
  const flags = numberOf(request.argument('restriction')) ?? 0;
  const hasBoth =
    (views & Right.KEY_WOW64_RES) === Right.KEY_WOW64_RES || (flags & BOTH_SUBKEY_VIEWS) === BOTH_SUBKEY_VIEWS;
  // Masks such as 0x3ff or -1 mean "everything", and are a different mistake if they are one.
  reportIfAlways(cursor, request, 'bothViews', hasBoth && (views & 0xc0) === 0 && {});
  // KEY_SET_VALUE has the bit of an option that only a create takes. Where the mask may be left out, it stands for the mask.
  const isMaskOptional = request.api.parameters[request.positionOf('access')]?.default !== undefined;
  const isMask =
    (options & ~ALL_OPTIONS) !== 0 || (isMaskOptional && !request.api.entries && (options & Right.KEY_SET_VALUE) !== 0);
  reportIfAlways(
    cursor,
    request,
    'maskAsOptions',
    isMask && { options: nameOf(request, 'options', 'The options argument') },
  );
  const isEmpty =
    mask !== undefined && (mask & ~Right.KEY_WOW64_RES) === 0 && !(options & KeyOption.REG_OPTION_BACKUP_RESTORE);
  reportIfAlways(cursor, request, 'maskWithoutRights', isEmpty && !isMask && {});
  if (isMask || isEmpty) request.faulty = [...request.faulty, 'access'];
}

function checkNames(cursor: Cursor, request: Request): void {
  const { api, subject } = request;
  const subKey = subject.get('subKey');
  const root = rootOf(request.argument('key'));
  const isRejected = root !== undefined && root !== PredefinedKey.HKEY_CLASSES_ROOT && !api.allowsLeadingBackslash;
  reportIfAlways(cursor, request, 'leadingBackslash', isRejected && prefixOf(subKey).startsWith('\\') && {});

  const lengthOf = (name: string | undefined): number => name?.replace(/\0$/, '').length ?? 0;
  const path = stringOf(subKey) ?? '';
  if (path.length > Limit.keyName && path.split('\\').some((name) => lengthOf(name) > Limit.keyName)) {
    report(cursor, request, 'nameTooLong', { kind: 'key', limit: String(Limit.keyName) });
  } else if (lengthOf(stringOf(subject.get('valueName'))) > Limit.valueName) {
    report(cursor, request, 'nameTooLong', { kind: 'value', limit: String(Limit.valueName) });
  }

  const parent = originOf(request.argument('key'));
  if (api.chains && parent?.direct && parent.call.summary === request.summary)
    report(cursor, request, 'relativeOpenInLoop');
}

/** The cell that an open filled is passed in place of the key that it holds. */
function checkKeyCell(cursor: Cursor, request: Request): void {
  const given = request.argument('key');
  const cell = given?.kind === 'pointer' || given?.kind === 'unknown' ? placeOf(cursor, given) : undefined;
  const held = cell && objectAt(cursor, cell.object)?.fields.get(cell.field);
  const origin = originOf(held);
  const isCell = origin?.part === 'newKey' && origin.direct && same(origin.call.request.argument('newKey'), given);
  if (isCell) report(cursor, request, 'cellForKey', { cell: nameOf(request, 'key', 'The argument') });
}

function checkArguments(cursor: Cursor, request: Request): void {
  const { api, args } = request;
  const reserved = api.parameters.find(({ role }, index) => {
    const value = args[index];
    const isSet = value?.kind === 'pointer' ? value.bytes !== undefined : Boolean(numberOf(value));
    return (role === 'reserved' || role === 'reservedPointer') && isSet;
  });
  reportIfAlways(cursor, request, 'reservedNotZero', reserved !== undefined && { parameter: reserved.name });

  const unsized = SIZED_BUFFERS.find(
    ({ buffer, size }) =>
      request.argument(buffer)?.kind === 'pointer' &&
      request.has(buffer) &&
      hasRole(api, size) &&
      isNullPointer(request.argument(size)),
  );
  const lacksSize = unsized !== undefined && !api.managesBuffers;
  reportIfAlways(
    cursor,
    request,
    'bufferWithoutSize',
    lacksSize && { buffer: nameOf(request, unsized.buffer, 'The buffer') },
  );

  // A variable may have been set out of sight.
  const key = request.argument('key');
  if (key && isNullPointer(key) && isWrittenOut(cursor, request, 'key')) report(cursor, request, 'nullRoot');
  checkKeyCell(cursor, request);
  if (!api.ignoresAccess) checkMasks(cursor, request);
  checkNames(cursor, request);
}

export const argumentsCheck: Subscriber = {
  miscounted: checkArgumentCount,
  calling: checkArguments,
  closing: checkKeyCell,
};
