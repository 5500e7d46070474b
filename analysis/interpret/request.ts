/** Gathers what a registry call is given on one path. */
import { BUFFER_CAPACITIES, countsBytes, flowOf, SIZED_BUFFERS, type ApiFunction, type Role } from '../../win32/api.js';
import { GetValueFlag, LARGEST_SCALAR, Limit } from '../../win32/constants.js';
import { hasRole } from '../../win32/outcomes.js';
import { CallSummary, Request, type Sized } from '../calls.js';
import type { Site } from '../form/program.js';
import { FALSY, includes } from '../state/ranges.js';
import { spell, withEllipses } from '../state/spelling.js';
import { constant, isNullPointer, numberOf, type Native, type Value } from '../state/values.js';
import { substanceOf } from './buffers.js';
import type { CallSyntax } from './calling.js';
import { loopAround, type Cursor } from './cursor.js';
import { exactPlace } from './elements.js';
import { isKnownToExist } from './existence.js';
import { rarelyFails } from './likelihood.js';
import { contentsAt, load, placeOf } from './memory.js';

const SUBJECT_ROLES: ReadonlySet<Role> = new Set(['key', 'subKey', 'valueName', 'index', 'device', 'property']);
const SIZES = [...SIZED_BUFFERS, ...BUFFER_CAPACITIES];
const SCALAR_TYPES = GetValueFlag.RRF_RT_DWORD | GetValueFlag.RRF_RT_QWORD;

/** Puts keyword arguments in their positions, and fills in defaults. */
function arrange(
  native: Native,
  given: readonly Value[],
  syntax: CallSyntax,
): [(Value | undefined)[], (Site | undefined)[]] {
  const { parameters } = native.api;
  const args: (Value | undefined)[] = parameters.map((each) =>
    each.default === undefined ? undefined : constant(each.default),
  );
  const sites: (Site | undefined)[] = [];
  given.forEach((value, index) => {
    const keyword = syntax.argumentNames[index];
    const position = keyword === undefined ? index : parameters.findIndex(({ name }) => name === keyword);
    if (position < 0 || position >= parameters.length) return;
    args[position] = value;
    sites[position] = syntax.argumentSites[index];
  });
  return [args, sites];
}

function isAbsent(cursor: Cursor, value: Value | undefined): boolean {
  const identity = value?.kind === 'pointer' && value.field === '0' ? value.object : value;
  return isNullPointer(value) || (identity?.kind === 'unknown' && includes(FALSY, cursor.state.rangeOf(identity)));
}

function sizedOf(cursor: Cursor, request: Request, bufferRole: Role, role: Role): Sized | undefined {
  const argument = request.argument(role);
  if (!argument || (flowOf(role) && !request.has(role))) return undefined;
  const pointer = flowOf(role) && placeOf(cursor, argument);
  const cell = pointer && exactPlace(pointer);
  if (pointer && !cell) return undefined;
  const buffer = request.has(bufferRole) ? placeOf(cursor, request.argument(bufferRole)) : undefined;
  // An unsuffixed call compiles only if it agrees with its buffer.
  const unit = countsBytes(request.api, bufferRole) ? 1 : (request.native.width ?? (buffer?.width === 1 ? 1 : 2));
  const held = cell && contentsAt(cursor, cell);
  const origin = held?.kind === 'unknown' ? held.origin : undefined;
  const writer = origin?.direct && !origin.invalid && origin.part.endsWith('Size') ? origin.call : undefined;
  const size = cell ? load(cursor, cell) : argument;
  const earlier = writer?.request.sizes.find((sized) => sized.role === origin?.part);
  return { role, bufferRole, cell, size, buffer, unit, writer, given: earlier?.given ?? size };
}

function readsScalar(request: Request): boolean {
  const { buffer, given } = request.sized('buffer') ?? {};
  const types = (numberOf(request.argument('restriction')) ?? 0) & GetValueFlag.RRF_RT_ANY;
  if (types !== 0 && types !== GetValueFlag.RRF_RT_REG_BINARY && (types & ~SCALAR_TYPES) === 0) return true;
  return (numberOf(buffer?.bytes ?? given) || Infinity) <= LARGEST_SCALAR;
}

/**
 * One shell line, or one call of a package, can hold several registry calls, which their key and name tell apart.
 * Only the first word of each counts, since a path without quotes ends there.
 */
function identityOf(api: ApiFunction, args: readonly (Value | undefined)[]): object | string {
  if (!hasRole(api, 'keyPath')) return api;
  const names = args.filter((_, index) => /^(?:subKey|valueName)$/.test(api.parameters[index]?.role ?? ''));
  return [api.name, ...names.map((name) => name && withEllipses(spell(name)).split(' ')[0])].join();
}

export function requestFor(cursor: Cursor, native: Native, given: readonly Value[], syntax: CallSyntax): Request {
  const { frame, instruction } = cursor;
  const { api } = native;
  const [args, sites] = arrange(native, given, syntax);
  const summary = frame.chain.at(instruction, identityOf(api, args), () => {
    const created = new CallSummary(syntax.site, frame.depth);
    frame.run.summaries.push(created);
    return created;
  });
  const request = new Request(native, args, sites, summary, frame, loopAround(cursor));
  const subject = new Map<Role, Value>();
  request.roles.forEach((role, index) => {
    const value = args[index];
    if (!isAbsent(cursor, value)) request.present.add(role);
    if (value && SUBJECT_ROLES.has(role)) subject.set(role, role === 'key' ? value : substanceOf(cursor, value));
  });
  request.subject = subject;
  if (!api.managesBuffers)
    request.sizes = SIZES.map(({ buffer, size }) => sizedOf(cursor, request, buffer, size)).filter(
      (each) => each !== undefined,
    );
  const longestName = api.entries === 'subkeys' ? Limit.keyName : Limit.valueName;
  request.namesFit = (numberOf(request.sized('nameBuffer')?.size) ?? 0) > longestName;
  request.readsScalar = readsScalar(request);
  request.isKnownToExist = api.failure !== undefined && isKnownToExist(cursor.state, request);
  request.rarelyFails = rarelyFails(cursor, request);
  summary.first ??= request;
  summary.trail ??= cursor.state.trail;
  return request;
}
