import { NotifyFilter, Status } from '../../../win32/constants.js';
import type { Call } from '../call.js';
import { WouldBlockError } from '../errors.js';
import { RegistryEvent } from '../event.js';
import type { OpenKey, Watch } from '../handles.js';
import type { Process } from '../process.js';
import { fail } from '../status.js';
import { keyArgument } from './access.js';

const KNOWN_FILTERS = Object.values<number>(NotifyFilter).reduce((all, flag) => all | flag);

function startWatch(key: OpenKey, subtree: boolean, filter: number): Watch {
  const { layers } = key.place;
  const watch: Watch = {
    subtree,
    filter,
    waiting: new Set(),
    signal() {
      for (const event of watch.waiting) event.set();
      watch.waiting.clear();
    },
    end() {
      watch.signal();
      for (const layer of layers) layer.watchers?.delete(watch);
    },
  };
  for (const layer of layers) (layer.watchers ??= new Set()).add(watch);
  return watch;
}

/** No other thread can run, so the change that ends the wait has to come from `onBlock`. */
function block(process: Process, call: Call, key: OpenKey, watch: Watch): void {
  const event = new RegistryEvent(0, {}, () => watch.waiting.delete(event));
  watch.waiting.add(event);
  try {
    process.onBlock?.();
  } finally {
    event.close();
  }
  if (event.signaled) return;
  throw new WouldBlockError(
    `${call.name} would wait for ever on ${key.place.displayPath}. Change the key in the registry's onBlock callback.`,
  );
}

export function notifyChange(process: Process, call: Call): void {
  const filter = call.number('filter');
  const asynchronous = call.number('asynchronous') !== 0;
  if (filter === 0 || filter & ~KNOWN_FILTERS) fail(Status.ERROR_INVALID_PARAMETER);
  if (asynchronous && !call.has('event')) fail(Status.ERROR_INVALID_PARAMETER);
  const key = keyArgument(process, call);
  if (key.machine !== undefined) fail(Status.ERROR_INVALID_HANDLE);
  const event = asynchronous && (process.handles.events.get(call.handle('event')) ?? fail(Status.ERROR_INVALID_HANDLE));
  key.watch ??= startWatch(key, call.number('subtree') !== 0, filter);
  if (!event) return block(process, call, key, key.watch);
  event.reset();
  key.watch.waiting.add(event);
}
