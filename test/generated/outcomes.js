/** Runs a generated program on the simulator, once for every way in which its arguments and its calls can turn out. */
import vm from 'node:vm';
import { PredefinedKey, simulate, Status } from '../../simulator/index.ts';
import { Trace } from '../../simulator/trace.ts';
import { FLAGS } from './program.js';

const { default: koffi } = await import('koffi');

/** Windows reuses the number of a closed key at once, so a call that is given one may reach another key. */
const SOMEONE_ELSES_KEY = PredefinedKey.HKEY_CURRENT_CONFIG;
const FILE = 'generated.cjs';
const NAMES = ['First', 'Next', 'Top'];

/** koffi never frees a declaration, and all the programs have the same ones. */
const advapi32 = koffi.load('advapi32.dll');
const declared = new Map();
const func = (prototype) => declared.get(prototype) ?? declared.set(prototype, advapi32.func(prototype)).get(prototype);

/** Depth-first search over choices: each run repeats the last one, up to its last choice that has another option. */
class Choices {
  #made = [];
  #position = 0;

  pick(options) {
    const choice = (this.#made[this.#position++] ??= { index: 0, count: options.length });
    return options[choice.index];
  }

  advance() {
    this.#position = 0;
    while (this.#made.length > 0 && ++this.#made.at(-1).index === this.#made.at(-1).count) this.#made.pop();
    return this.#made.length > 0;
  }
}

/** A value that fits is shorter than the room for it, as is the one that makes a stale size bite. */
function lengthFor(outcome, size, capacity) {
  if (capacity === undefined) return 48;
  if (outcome === 'overflows') return Math.max(size, capacity) + 16;
  return capacity === 4 ? 4 : Math.max(Math.min(size, capacity) - 1, 0);
}

/** Arranges the registry so that the call ends in the chosen way. Returns false if it is to be denied. */
function arrange(call, registry, { choices, turns }, overflowed) {
  const key = call.handle('key');
  if (call.api.operation === 'open') {
    if (choices.pick([false, true])) return false;
    registry.createKey([key, call.text('subKey')]);
  } else if (call.api.operation === 'enumerate') {
    if (call.number('index') >= turns || choices.pick([false, true])) return false;
    for (const name of NAMES) registry.createKey([key, name]);
  } else if (call.api.operation === 'read') {
    const [name, capacity] = [call.text('valueName'), call.view('buffer')?.length];
    // A value outgrows its buffer once at most, or a retry would never end.
    const canOverflow = capacity !== undefined && !overflowed.has(`${key} ${name}`);
    const outcome = choices.pick(['fits', 'missing', ...(canOverflow ? ['overflows'] : [])]);
    if (outcome === 'overflows') overflowed.add(`${key} ${name}`);
    if (outcome === 'missing') registry.deleteValue(key, name);
    else registry.setValue(key, name, new Uint8Array(lengthFor(outcome, call.dword('bufferSize'), capacity)));
  }
  return true;
}

/** Flags in `options` are chosen when they are first read, which spares the paths on which they do not matter. */
function chooseArguments({ choices, turns, words }) {
  const names = NAMES.slice(0, words.has('names') ? choices.pick([...Array(turns + 1).keys()]) : 0);
  const options = new Proxy({}, { get: (chosen, flag) => (chosen[flag] ??= choices.pick([false, true])) });
  return [names, options, ...FLAGS.map((flag) => words.has(flag) && choices.pick([false, true]))];
}

/** Returns the faults of one path, and the traces of the opens that succeeded. */
function runOnce(main, settings) {
  const simulation = simulate({ pedantic: settings.pedantic });
  const { registry, monitor } = simulation;
  const [faults, openedOn, overflowed] = [[], new Map(), new Set()];
  let hasExited = false;
  settings.process.exit = () => {
    hasExited = true;
    throw new Error('failed');
  };
  monitor.onFault = (fault) => faults.push(fault);
  registry.intercept((call, proceed) => {
    if (hasExited) return Status.ERROR_INVALID_HANDLE;
    const isDenied = registry.handleInfo(call.handle('key')) && !arrange(call, registry, settings, overflowed);
    const withdraw = isDenied ? simulation.inject({ fail: 'ERROR_ACCESS_DENIED' }) : undefined;
    const known = faults.length;
    const status = proceed();
    withdraw?.();
    if (status === Status.ERROR_INVALID_HANDLE && call.has('key') && call.api.operation !== 'close') {
      // No size is looked at unless the key's number has been given out again.
      faults.push(...faults.splice(known).filter(({ rule }) => rule !== 'no-stale-size'));
      if (settings.choices.pick([false, true])) return registry.call(call.name, call.args.with(0, SOMEONE_ELSES_KEY));
    }
    if (call.api.operation === 'open' && status === 0) openedOn.set(call.handle('newKey'), Trace.ofCallTo(registry));
    return status;
  });

  let returned;
  try {
    returned = main(...chooseArguments(settings));
  } catch (error) {
    if (error.message !== 'failed') throw error;
  }
  // A key that is returned is handed on. The leak of one that a helper returned belongs to the helper's call.
  const leaked = hasExited ? [] : registry.openHandles().filter(({ handle }) => handle !== returned);
  for (const { handle } of leaked) {
    const site = openedOn
      .get(handle)
      .frames.find(({ file, functionName }) => file === FILE && functionName !== 'openKey');
    faults.push({ rule: 'no-leaked-key', stack: [site] });
  }
  return { faults, opens: [...openedOn.values()] };
}

/**
 * `faults` has what happened on any path, each as the `rule:line`s at which it may be reported: the registry call, and
 * the call of the helper that holds it. Loops over data run up to `turns` times. `complete` is false if the search
 * ended early: at `maxPaths`, or on seeing all of `until`. `uncalled` has the first line of each callback that never ran.
 */
export function runAllOutcomes(source, { pedantic = false, turns = 2, maxPaths = Infinity, until } = {}) {
  const [module, process, choices] = [{}, {}, new Choices()];
  const load = vm.compileFunction(source, ['require', 'module', 'process'], { filename: FILE });
  load(() => ({ load: () => ({ func }) }), module, process);
  const words = new Set(
    module.exports
      .toString()
      .replace(/.*/, '')
      .match(/[\w.]+/g),
  );
  const lines = source.split('\n');
  const isRetry = ({ line }) => lines[line - 1].trim().startsWith('while');

  const uncalled = new Set(lines.flatMap((text, index) => (text.endsWith('=> {') ? [index + 1] : [])));
  const faults = new Map();
  const isSeen = (wanted) => [...faults.values()].some((places) => places.includes(wanted));
  let [paths, more] = [0, true];
  for (; more && paths < maxPaths && !until?.every(isSeen); more = choices.advance(), paths++) {
    const run = runOnce(module.exports, { choices, turns, pedantic, process, words });
    if (uncalled.size > 0) for (const { frames } of run.opens) uncalled.delete(frames[1]?.line);
    for (const { rule, stack } of run.faults) {
      const [call, caller] = stack.filter(({ file }) => file === FILE);
      const frames = caller && /^(readValue|release|withKey)$/.test(call.functionName) ? [call, caller] : [call];
      // A stale size that a retry repairs is left to `pedantic`.
      if (rule === 'no-stale-size' && !pedantic && frames.some(isRetry)) continue;
      const places = frames.map(({ line }) => `${rule}:${line}`);
      faults.set(places.join(), places);
    }
  }
  return { faults: [...faults.values()], uncalled, paths, complete: !more };
}
