/** The events that change notifications signal. A handle that is not the simulator's is left to Windows. */
import { performance } from 'node:perf_hooks';
import { clearInterval, setInterval } from 'node:timers';
import { Wait } from '../../win32/constants.js';
import { currentSimulation } from '../current.js';
import { WouldBlockError, type RegistryEvent } from '../registry/index.js';
import type { NativeCall, NativeFunction } from './native-call.js';

/** In milliseconds. Like a real wait, the timer keeps the process alive. */
const POLL_INTERVAL = 2;

const CREATE_EVENT_MANUAL_RESET = 0x1;
const CREATE_EVENT_INITIAL_SET = 0x2;

function createEvent(manualReset: number, signaled: number): number {
  return currentSimulation().registry.createEvent({ manualReset: manualReset !== 0, signaled: signaled !== 0 }).handle;
}

const CreateEvent: NativeFunction = {
  parameters: ['void *', 'uint32_t', 'uint32_t', 'void *'],
  result: 'uintptr_t',
  run: (call) => createEvent(call.number(1), call.number(2)),
};

const CreateEventEx: NativeFunction = {
  parameters: ['void *', 'void *', 'uint32_t', 'uint32_t'],
  result: 'uintptr_t',
  run: (call) => createEvent(call.number(2) & CREATE_EVENT_MANUAL_RESET, call.number(2) & CREATE_EVENT_INITIAL_SET),
};

function eventAt(call: NativeCall): RegistryEvent | undefined {
  return currentSimulation().registry.event(call.number(0));
}

function onEvent(method: 'set' | 'reset' | 'close', otherwise?: NativeFunction['run']): NativeFunction {
  return {
    parameters: ['uintptr_t'],
    result: 'int32_t',
    run(call) {
      const event = eventAt(call);
      event?.[method]();
      return event ? 1 : otherwise?.(call);
    },
  };
}

function wait(
  call: NativeCall,
  events: (RegistryEvent | undefined)[],
  all: boolean,
  timeout: number,
): ReturnType<NativeFunction['run']> {
  if (!events.every((event) => event !== undefined)) return events.some(Boolean) ? Wait.WAIT_FAILED : undefined;
  const poll = (): number | undefined => {
    if (all) return events.every((event) => event.signaled) && events.every((event) => event.poll()) ? 0 : undefined;
    const index = events.findIndex((event) => event.poll());
    return index < 0 ? undefined : index;
  };
  const ready = poll();
  if (ready !== undefined || timeout === 0) return ready ?? Wait.WAIT_TIMEOUT;
  return call.canWait ? waitInBackground(poll, timeout) : block(poll, timeout);
}

/** Nothing else can run while this thread waits, so only `onBlock` can bring the signal. */
function block(poll: () => number | undefined, timeout: number): number {
  currentSimulation().registry.onBlock?.();
  const result = poll();
  if (result !== undefined || timeout !== Wait.INFINITE) return result ?? Wait.WAIT_TIMEOUT;
  throw new WouldBlockError(
    'This wait would never end: nothing can signal the event. Make the change in registry.onBlock.',
  );
}

function waitInBackground(poll: () => number | undefined, timeout: number): Promise<number> {
  const deadline = performance.now() + (timeout === Wait.INFINITE ? Infinity : timeout);
  return new Promise((resolve) => {
    const timer = setInterval(() => {
      const result = poll() ?? (performance.now() >= deadline ? Wait.WAIT_TIMEOUT : undefined);
      if (result === undefined) return;
      clearInterval(timer);
      resolve(result);
    }, POLL_INTERVAL);
  });
}

export const EVENT_FUNCTIONS: Readonly<Record<string, NativeFunction>> = {
  CreateEventA: CreateEvent,
  CreateEventW: CreateEvent,
  CreateEventExA: CreateEventEx,
  CreateEventExW: CreateEventEx,
  SetEvent: onEvent('set'),
  ResetEvent: onEvent('reset'),
  CloseHandle: onEvent('close', (call) => (currentSimulation().monitor.closeHandle(call.number(0)) ? 0 : undefined)),
  WaitForSingleObject: {
    parameters: ['uintptr_t', 'uint32_t'],
    result: 'uint32_t',
    run: (call) => wait(call, [eventAt(call)], false, call.number(1)),
  },
  WaitForMultipleObjects: {
    parameters: ['uint32_t', 'void *', 'uint32_t', 'uint32_t'],
    result: 'uint32_t',
    run(call) {
      const slot = call.koffi.sizeof('void *');
      const handles = call.view(1, () => call.number(0) * slot);
      const events = Array.from({ length: call.number(0) }, (_, index) =>
        currentSimulation().registry.event(Number(call.koffi.decode(handles, index * slot, 'uintptr_t'))),
      );
      return wait(call, events, call.number(2) !== 0, call.number(3));
    },
  },
};
