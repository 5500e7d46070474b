/** ExpandEnvironmentStrings, which sees the same variables as the registry's own expansion. */
import { currentSimulation } from '../current.js';
import { OverrunError } from '../registry/index.js';
import { ansiEncoding, beforeTerminator, UTF16, type Encoding } from '../registry/text.js';
import type { NativeCall, NativeFunction } from './native-call.js';

export function encodingOf(width: 1 | 2): Encoding {
  return width === 2 ? UTF16 : ansiEncoding(currentSimulation().registry.settings.codePage);
}

/** Stores text in the buffer at `index`, which is said to hold `room` bytes. Returns whether it fits. */
export function putText(call: NativeCall, index: number, room: number, bytes: Uint8Array): boolean {
  const buffer = call.view(index, () => room);
  if (!buffer || bytes.length > room) return false;
  if (bytes.length > buffer.length) {
    throw new OverrunError(`The buffer holds ${buffer.length} bytes, but the call would write ${bytes.length}.`);
  }
  buffer.set(bytes);
  return true;
}

function expandEnvironmentStrings(width: 1 | 2): NativeFunction {
  return {
    parameters: ['void *', 'void *', 'uint32_t'],
    result: 'uint32_t',
    run(call) {
      const encoding = encodingOf(width);
      const source = call.text(call.pointer(0), width, call.given[0]) ?? new Uint8Array();
      const text = currentSimulation().registry.expand(beforeTerminator(encoding.decode(source)));
      const bytes = encoding.encode(`${text}\0`);
      if (width === 2) {
        putText(call, 1, call.number(2) * 2, bytes);
        return bytes.length / 2;
      }
      // The A function wants room for one character more than it stores.
      return bytes.length + (putText(call, 1, call.number(2) - 1, bytes) ? 0 : 1);
    },
  };
}

export const STRING_FUNCTIONS: Readonly<Record<string, NativeFunction>> = {
  ExpandEnvironmentStringsA: expandEnvironmentStrings(1),
  ExpandEnvironmentStringsW: expandEnvironmentStrings(2),
};
