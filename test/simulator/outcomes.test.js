// The analysis steps through what win32/outcomes.ts allows. If the simulator can do more, a rule can be wrong.
import { expect, test } from 'vitest';
import { flowOf } from '../../win32/api.js';
import { Limit, Status } from '../../win32/constants.js';
import { canFailWith, effectOn, outcomesOf } from '../../win32/outcomes.js';
import { drawSequence, simulatedSession } from '../wine/simulated.js';
import { SIMULATED } from '../wine/steps.js';

const FUNCTIONS = SIMULATED.filter(({ name }) => name !== 'RegOverridePredefKey');

/** The smaller families, and the readers, also get sequences of their own, in which their keys fill up. */
const MIXES = [
  /./,
  /./,
  /^Ce/,
  /US|^RegSetKeyValueW/,
  /(QueryValue|GetValue|Enum\w+|SetValue|CreateKey)(Ex)?[AW]$/,
].map((pattern) => FUNCTIONS.filter(({ name }) => pattern.test(name)));

function shapeOf(call) {
  const longest = call.api.entries === 'values' ? Limit.valueName : Limit.keyName;
  const capacity = call.dword('nameSize') ?? call.number('nameCapacity');
  return { width: call.width, has: (role) => call.has(role), namesFit: capacity > longest };
}

function outcomeOf(status) {
  if (status === Status.ERROR_SUCCESS) return 'success';
  return status === Status.ERROR_MORE_DATA ? 'more-data' : 'failure';
}

/** Runs the call, and names each way in which it went beyond what is allowed. */
function observe(call, proceed) {
  const { api, args } = call;
  const shape = shapeOf(call);
  const bytesOf = (arg) =>
    ArrayBuffer.isView(arg) && Buffer.from(arg.buffer, arg.byteOffset, arg.byteLength).toString('hex');
  const before = args.map(bytesOf);
  const status = proceed();
  const outcome = outcomeOf(status);
  const faults = [];
  if (!outcomesOf(api, shape).includes(outcome)) faults.push(`ends in ${outcome}`);
  if (outcome === 'failure' && !canFailWith(api, status)) faults.push(`fails with ${status}`);
  api.parameters.forEach(({ name, role }, index) => {
    if (!before[index]) return;
    const effect = effectOn(role, outcome, shape, api, status);
    const changed = bytesOf(args[index]) !== before[index];
    if (effect === 'kept' && changed) faults.push(`changes ${name} on ${outcome} ${status}`);
    // A size may be written with what it held, and a buffer with nothing. Default data comes with its type in the cell.
    const mustChange = flowOf(role) === 'out' && role !== 'buffer' && role !== 'classBuffer' && !call.has('fallback');
    // The analysis gives the name the benefit of the doubt when either it or the data was too long.
    const doubtful = role === 'nameBuffer' && outcome === 'more-data';
    if (effect === 'written' && mustChange && !doubtful && !changed) faults.push(`leaves ${name} on ${outcome}`);
  });
  return { status, outcome, faults };
}

test('every outcome of the simulator is one that the analysis allows', () => {
  const faults = new Set();
  const seen = new Set();
  for (let seed = 0; seed < 60; seed++) {
    const simulated = simulatedSession({ elevated: seed % 7 !== 6 });
    simulated.registry.intercept((call, proceed) => {
      const observed = observe(call, proceed);
      for (const fault of observed.faults) faults.add(`${call.name} ${fault}`);
      seen.add(call.name).add(`${call.name} ${observed.outcome}`);
      return observed.status;
    });
    drawSequence({ seed, length: 300, functions: MIXES[seed % MIXES.length] }, simulated);
  }
  expect([...faults].sort()).toEqual([]);

  expect(FUNCTIONS.map(({ name }) => name).filter((name) => !seen.has(name))).toEqual([]);
  const sized = FUNCTIONS.filter(({ api }) => api.parameters.some(({ role }) => /^(buffer|nameBuffer)$/.test(role)));
  const wanted = sized.flatMap(({ name }) =>
    ['success', 'more-data', 'failure'].map((outcome) => `${name} ${outcome}`),
  );
  expect(wanted.filter((entry) => !seen.has(entry))).toEqual([]);
});
