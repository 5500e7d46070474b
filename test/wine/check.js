/** Holds the simulator to what Wine answered. */
import { isDeepStrictEqual } from 'node:util';
import { GetValueFlag, PredefinedKey, Status } from '../../win32/constants.js';
import { AVOIDED, NOT_IN_WINE } from './avoided.js';
import { describeStep } from './describe.js';
import { DIFFERENCES } from './differences.js';
import { drawSequence, simulatedSession } from './simulated.js';
import { SIMULATED } from './steps.js';

export const COMPARED = SIMULATED.filter(({ name }) => !NOT_IN_WINE.test(name));

export function drawForWine(seed, length) {
  const watched = new Set();
  const files = new Map();
  const classedPaths = [];
  function adapt(drawn, simulated, { random, sandbox }) {
    const mounts = /^Reg(Un)?LoadKey/.test(drawn[0]);
    const step = mounts
      ? drawn.with(1, PredefinedKey.HKEY_LOCAL_MACHINE).with(2, `${sandbox}-${random.below(2)}`)
      : drawn;
    const call = describeStep(step, simulated);
    const watchedPaths = [...watched].flatMap((handle) => simulated.registry.handleInfo(handle)?.path ?? []);
    if (
      AVOIDED.some(({ when }) => when({ ...call, watchedPaths, classedPaths, fileUsedBy: files.get(call.given.text) }))
    )
      return undefined;
    if (call.api.operation === 'notify' && call.key) watched.add(call.key.handle);
    if (call.api.name === 'RegCreateKeyEx' && call.given.text)
      classedPaths.push(`${call.key?.path}\\${call.given.subKey}`);
    if (/^Reg(Save|Load)Key$/.test(call.api.name)) files.set(call.given.text, call.api.name);
    return step;
  }
  return drawSequence({ seed, length, functions: COMPARED, adapt });
}

/** Wine keeps values sorted, and Windows in the order of their creation: ask the simulator for the same value. */
function withValueIndexOfWindows(step, { api, at, given, key, registry, targets }) {
  if (api.operation !== 'enumerate' || api.entries !== 'values') return step;
  const onMachine = api.handle && (given.number === 0x10 || key?.path.startsWith('HKEY_LOCAL_MACHINE'));
  const target = targets[onMachine ? 1 : 0];
  const names = registry.valueNames(target);
  const name = names.toSorted((a, b) => (a.toLowerCase() < b.toLowerCase() ? -1 : 1))[given.index];
  return name === undefined ? step : step.with(1 + at('index'), names.indexOf(name));
}

/** Whether the documentation or the tests of Windows say what an output holds after this status. */
function isDefined(role, status, { api, given }) {
  const wrongType = status === Status.ERROR_UNSUPPORTED_TYPE || status === Status.ERROR_DATATYPE_MISMATCH;
  const found = wrongType || status === Status.ERROR_MORE_DATA;
  switch (status === Status.ERROR_SUCCESS ? 'success' : role) {
    case 'buffer':
      return wrongType || (given.restriction & GetValueFlag.RRF_ZEROONFAILURE) !== 0;
    case 'nameBuffer':
    case 'classBuffer':
      return false;
    case 'typeOut':
      return found;
    case 'bufferSize':
      return found || given.buffer !== null || api.name === 'RegQueryValueEx';
    case 'newKey':
    case 'numberOut':
      return !api.name.startsWith('RegCreateKey');
    default:
      return true;
  }
}

/** A result by role, or by parameter name where a role comes twice. */
function comparable({ status, outputs, events }, call) {
  const result = { status, events };
  call.api.parameters.forEach(({ name, role }, index) => {
    const output = outputs[index];
    if (output === null || !isDefined(role, status, call)) return;
    result[call.at(role) === index ? role : name] = role === 'structOut' && output ? 'a time' : output;
  });
  return result;
}

/** Stops at the first mismatch, after which the two registries may hold different things. */
export function checkSequence(steps, results) {
  const simulated = simulatedSession();
  const excused = [];
  for (const [index, step] of steps.entries()) {
    const call = describeStep(step, simulated);
    const ours = comparable(simulated.session.perform(withValueIndexOfWindows(step, call)), call);
    const wine = comparable(results[index], call);
    let differing = Object.keys({ ...ours, ...wine }).filter((field) => !isDeepStrictEqual(ours[field], wine[field]));
    const reasons = differing.length > 0 ? DIFFERENCES.filter(({ when }) => when({ ...call, ours, wine })) : [];
    for (const { roles } of reasons) {
      differing = differing.filter((field) => field === 'events' || (roles && !roles.includes(field)));
    }
    if (differing.length > 0) return { excused, mismatch: { index, step, key: call.key, differing, ours, wine } };
    if (reasons.length > 0) excused.push(reasons[0].title);
  }
  return { excused };
}
