/** The abstract registry: a call is checked, and then the path forks into each outcome that the table allows. */
import { flowOf, type Role } from '../../win32/api.js';
import { GetValueFlag, Status } from '../../win32/constants.js';
import { findFunction } from '../../win32/functions.js';
import { canFailWith, effectOn, outcomesOf, type Outcome } from '../../win32/outcomes.js';
import { registryCodeOf, statusKindOf } from '../../win32/statuses.js';
import { RegistryCall, type Request } from '../calls.js';
import type { Site } from '../form/program.js';
import { Fact } from '../state/learnt.js';
import * as ranges from '../state/ranges.js';
import {
  isNullPointer,
  numberOf,
  originOf,
  same,
  stringOf,
  Unknown,
  withinRange,
  type Native,
  type Origin,
  type Pointer,
  type Value,
} from '../state/values.js';
import type { CallSyntax } from './calling.js';
import { note, type Cursor, type Exit } from './cursor.js';
import { exactPlace, writeElement } from './elements.js';
import { handOn } from './escape.js';
import { closeKey, lendKey, releaseAllKeys, useKeys } from './keys.js';
import { contentsAt, fill, objectAt, placeOf } from './memory.js';
import { requestFor } from './request.js';
import { callUnseen } from './unseen.js';
import { useInputs } from './uses.js';

/** Thrown when working out an initial value runs into the registry. */
export class NotConstant extends Error {}

const HANDLES: ranges.Range = [4, 0x7fffffff];
const PRESENT = ranges.complement(ranges.NULLISH);
const NUMBER_ROLES: ReadonlySet<Role> = new Set([
  'bufferSize',
  'sizeNeeded',
  'nameSize',
  'classSize',
  'count',
  'longestName',
  'longestData',
  'typeOut',
]);

const failureCodes = new WeakMap<object, ranges.Range>();

function codesOfFailure({ api }: Request): ranges.Range {
  let codes = failureCodes.get(api);
  if (!codes) {
    const { failures, moreData, noMoreItems = [] } = statusKindOf(api);
    const notable = [...new Set([Status.ERROR_INSUFFICIENT_BUFFER, moreData, noMoreItems].flat())].sort(
      (a, b) => a - b,
    );
    const never = notable
      .filter((code) => !canFailWith(api, registryCodeOf(api, code)))
      .flatMap((code) => [code, code]);
    failureCodes.set(api, (codes = ranges.intersection(failures, ranges.complement(never))));
  }
  return codes;
}

function statusOf(call: RegistryCall): Value {
  const origin: Origin = { call, part: 'status', direct: true };
  if (call.outcome === 'failure') return withinRange(codesOfFailure(call.request), origin);
  const moreData = statusKindOf(call.request.api).moreData.at(call.request.has('buffer') ? -1 : 0);
  return { kind: 'constant', value: call.outcome === 'success' ? 0 : moreData, origin };
}

/** Whether an output that a failed call leaves alone holds something that the program chose. */
function holdsDefault(request: Request, role: Role, held: Value): boolean {
  if (role === 'newKey' || held.kind === 'pointer') return false;
  if (request.has('fallback') || (numberOf(request.argument('restriction')) ?? 0) & GetValueFlag.RRF_ZEROONFAILURE)
    return true;
  if (held.kind === 'contents') return held.fill !== 'unset' && held.fill !== 'zero';
  const origin = originOf(held);
  if (!origin || origin.invalid) return !origin;
  // The same value from another key is a default too: the machine's setting, then the user's.
  const earlier = origin.call.request;
  const isSameValue = same(earlier.subject.get('valueName'), request.subject.get('valueName'));
  return !origin.direct || (isSameValue && earlier.width === request.width);
}

function openKey(cursor: Cursor, call: RegistryCall, part: Origin['part']): Value {
  const { request } = call;
  const { api } = request;
  const parent = request.argument('key');
  const subKey = request.subject.get('subKey');
  const isAlias = api.aliasesParent === 'always' || (api.aliasesParent && parent?.kind === 'constant');
  if (isAlias && parent && (isNullPointer(subKey) || stringOf(subKey) === '')) return parent;
  const key = (call.key = withinRange(HANDLES, { call, part, direct: true }));
  const parentIsRemote = parent?.kind === 'unknown' && cursor.state.keys.get(parent)?.remote;
  const remote =
    parentIsRemote || Boolean(stringOf(request.argument('machine')) ?? request.argument('machine')?.kind === 'text');
  const owner = request.ownership === 'scoped' ? undefined : { site: request.site, depth: cursor.frame.depth };
  cursor.state.updateKey(key, { openedBy: call, owner, remote });
  return key;
}

function writeOutput(cursor: Cursor, call: RegistryCall, role: Role, place: Pointer): void {
  const { request, outcome } = call;
  const effect = effectOn(role, outcome, request, request.api);
  if (effect === 'kept') return;
  const held = contentsAt(cursor, place);
  if (effect === 'undefined' && holdsDefault(request, role, held)) return;
  if (role === 'newKey' && effect === 'written')
    return putKey(cursor, place, openKey(cursor, call, role), request.site);
  if (role === 'newKey')
    call.keyNeverSet = (held.kind === 'contents' && held.fill === 'unset') || originOf(held)?.call.keyNeverSet === true;
  const output = new Unknown({ call, part: role, direct: true, invalid: effect === 'undefined', cell: place });
  if (NUMBER_ROLES.has(role)) output.range = ranges.NATURAL;
  call.outputs.set(role, output);
  fill(cursor, place, output);
}

function writeOutputs(cursor: Cursor, call: RegistryCall): void {
  const { request } = call;
  request.roles.forEach((role, index) => {
    const pointer = request.has(role) && flowOf(role) ? placeOf(cursor, request.args[index]) : undefined;
    if (!pointer) return;
    const isBuffer = role === 'buffer' || role === 'nameBuffer';
    const place = isBuffer && pointer.offset ? undefined : exactPlace(pointer);
    if (place) writeOutput(cursor, call, role, place);
    else writeElement(cursor, pointer, new Unknown(), new Unknown());
  });
}

function resultOf(cursor: Cursor, call: RegistryCall, status: Value): Value {
  const { returns, failure, library } = call.request.api;
  const succeeded = call.outcome === 'success';
  const origin: Origin = { call, part: 'result', direct: true, invalid: !succeeded };
  if (succeeded && returns === 'key') return openKey(cursor, call, 'result');
  if (succeeded && returns) return withinRange(library === 'shlwapi' ? HANDLES : PRESENT, origin);
  switch (failure) {
    case 'null':
      return { kind: 'constant', value: null, origin };
    case 'invalid-handle':
      return { kind: 'constant', value: -1, origin };
    case 'false':
      return { kind: 'constant', value: succeeded, origin: { call, part: 'status', direct: true } };
    default:
      return succeeded && failure ? new Unknown() : status;
  }
}

/** A name from a list that the registry has found is a real one, as `found = name` and a later `if (!found)` expect. */
function noteNamesFound({ state }: Cursor, { subject }: Request): void {
  for (const name of [subject.get('subKey'), subject.get('valueName')]) {
    const isFromList = name?.kind === 'unknown' && (!name.fromCaller || name.partner !== undefined) && !name.permanent;
    if (isFromList && !name.origin && state.rangeOf(name) === ranges.ANYTHING) state.constrain(name, ranges.TRUTHY);
  }
}

function finishCall(cursor: Cursor, request: Request, outcome: Outcome): Exit {
  const call = new RegistryCall(request, outcome);
  const { state } = cursor;
  const status = (call.status = statusOf(call));
  note(cursor, 'call', request.site, call);
  if (request.api.operation === 'close') closeKey(cursor, call);
  cursor.events.called(cursor, call);
  writeOutputs(cursor, call);
  if (outcome === 'success') noteNamesFound(cursor, request);
  state.decidedBy = undefined;
  if (request.api.operation !== 'close') [state.lastCall, state.lastError] = [call, undefined];
  if (request.api.setsLastError && outcome !== 'success') state.lastError = status;
  if (outcome === 'more-data') state.overflow = call;
  if (outcome === 'success' || request.api.failure !== 'throws')
    return { state, value: resultOf(cursor, call, status) };
  state.learn(call, Fact.Tested);
  state.statusTest = { call, statement: cursor.instruction };
  // A missing entry is to be expected. That a write may throw is no reason to report a key.
  if (request.api.changes ?? (request.api.operation === 'open' && request.api.entries)) releaseAllKeys(cursor);
  note(cursor, 'throw', request.site, call);
  return { state, value: status, thrown: true };
}

/** A call with too few or too many arguments can be followed only if its binding drops the surplus. */
function canFollow(cursor: Cursor, request: Request, count: number): boolean {
  const { api, binding } = request.native;
  const expected = api.parameters.length;
  if (count === expected || findFunction(api.name)?.api !== api) return true;
  cursor.events.miscounted(cursor, request, count);
  return count > expected && binding?.anyArity === true && (binding.parameters?.length ?? expected) === expected;
}

/** A key in a global outlives the function, and yet the function may be the one that is meant to close it. */
function putKey(cursor: Cursor, place: Pointer, key: Value, site: Site): void {
  const known = key.kind === 'unknown' ? cursor.state.keys.get(key) : undefined;
  fill(cursor, place, key);
  const isGlobal = place.object.permanent && objectAt(cursor, place.object)?.kind === 'variable';
  if (key.kind === 'unknown' && known?.owner && isGlobal) lendKey(cursor, key, known, site, 'global');
}

export function callNative(cursor: Cursor, native: Native, args: readonly Value[], syntax: CallSyntax): Exit[] {
  if (cursor.frame.run.purpose === 'initial value') {
    if (native.api.inert) return [{ state: cursor.state, value: new Unknown() }];
    throw new NotConstant();
  }
  cursor.analysis.usesRegistry = true;
  cursor.analysis.coverage.understood.add(syntax.site);
  const request = requestFor(cursor, native, args, syntax);
  const { operation } = native.api;
  if (!canFollow(cursor, request, args.length) && operation !== 'close') {
    for (const value of args) handOn(cursor, value);
    return callUnseen(cursor, args);
  }
  useKeys(cursor, request);
  const { state } = cursor;
  if (state.ended) return [];
  if (operation === 'close') {
    cursor.events.closing(cursor, request);
  } else {
    useInputs(cursor, request);
    cursor.events.calling(cursor, request);
  }
  const outcomes =
    operation === 'close' || (native.api.failure === 'null' && request.isKnownToExist)
      ? (['success'] as const)
      : outcomesOf(native.api, request);
  return outcomes.map((outcome, index) => {
    cursor.state = index < outcomes.length - 1 ? state.fork() : state;
    return finishCall(cursor, request, outcome);
  });
}
