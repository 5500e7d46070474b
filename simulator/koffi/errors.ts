/** The last error, and its text. Off Windows these stand in for kernel32's. The registry never sets the last error. */
import { Status } from '../../win32/constants.js';
import { currentSimulation } from '../current.js';
import { NotSimulatedError } from '../registry/index.js';
import { SYSTEM_MESSAGES } from './messages.js';
import type { NativeFunction } from './native-call.js';
import { encodingOf, putText } from './strings.js';

const ERROR_MR_MID_NOT_FOUND = 317;
const ALLOCATE_BUFFER = 0x100;
const FROM_STRING = 0x400;
const FROM_SYSTEM = 0x1000;
const MAX_WIDTH_MASK = 0xff;
/** The upper half of `HRESULT_FROM_WIN32(status)`. */
const WIN32_HRESULT = 0x8007;

function failWith(error: number): 0 {
  currentSimulation().lastError = error;
  return 0;
}

/** No message in the table has inserts, so the arguments for them, however they are declared, are left alone. */
function formatMessage(width: 1 | 2): NativeFunction {
  return {
    parameters: ['uint32_t', 'void *', 'uint32_t', 'uint32_t', 'void *', 'uint32_t'],
    result: 'uint32_t',
    run(call) {
      const [flags, id, capacity] = [call.number(0), call.number(2), call.number(5)];
      if (flags & FROM_STRING || !(flags & FROM_SYSTEM)) {
        throw new NotSimulatedError('FormatMessage', ' for any but the messages of the system');
      }
      const message = SYSTEM_MESSAGES.get(id >>> 16 === WIN32_HRESULT ? id & 0xffff : id);
      if (message === undefined) return failWith(ERROR_MR_MID_NOT_FOUND);
      const text = message + (flags & MAX_WIDTH_MASK ? ' ' : '\r\n');
      const bytes = encodingOf(width).encode(`${text}\0`);
      if (!(flags & ALLOCATE_BUFFER)) {
        return putText(call, 4, capacity * width, bytes) ? text.length : failWith(Status.ERROR_INSUFFICIENT_BUFFER);
      }
      const cell = call.view(4, () => call.koffi.sizeof('void *'));
      if (!cell) return failWith(Status.ERROR_INVALID_PARAMETER);
      const memory = call.memory.allocate(Buffer.concat([bytes], Math.max(bytes.length, capacity * width)));
      call.koffi.encode(cell, 'void *', memory);
      return text.length;
    },
  };
}

export const ERROR_FUNCTIONS: Readonly<Record<string, NativeFunction>> = {
  FormatMessageA: formatMessage(1),
  FormatMessageW: formatMessage(2),
  GetLastError: { parameters: [], result: 'uint32_t', run: () => currentSimulation().lastError },
  SetLastError: { parameters: ['uint32_t'], result: 'uint32_t', run: (call) => failWith(call.number(0)) },
  LocalFree: {
    parameters: ['void *'],
    result: 'uintptr_t',
    run(call) {
      call.memory.release(call.pointer(0));
      return 0;
    },
  },
};
