/**
 * Performs the steps of a sequence and notes all that each call leaves behind. The same code drives the simulator
 * and, under Wine, the real DLLs, so it imports nothing.
 *
 * A step is `[name, ...arguments]`. An argument is null, a number, a string, or one of `{ key: slot }`,
 * `{ newKey: slot }`, `{ cell: number }`, `{ buffer: size }`, `{ bytes: hex }`, `{ event: index }`, `{ entries: names }`.
 */

const FILLER = 0xcc;
/** Room behind every buffer, in which a write past its end shows. */
const MARGIN = 1024;
const UNTOUCHED_HANDLE = 0x5555n;
export const NO_SUCH_HANDLE = 0x7ffff0n;

export const EVENT_COUNT = 3;

/** What is left of a text in Windows-1252, for the characters that the steps use. */
export function toAnsi(text) {
  return text.replace(/[^\0-\xff€]/g, '?');
}

export function encodeText(text, wide) {
  if (wide) return Buffer.from(text, 'utf16le');
  return Buffer.from(toAnsi(text).replaceAll('€', '\x80'), 'latin1');
}

export class Session {
  slots = new Map();
  #justClosed;

  /** `backend` has `call(name, args)` and `createEvent()`, which gives `{ handle, signaled }`. */
  constructor(backend) {
    this.backend = backend;
    this.events = Array.from({ length: EVENT_COUNT }, () => backend.createEvent());
  }

  handleIn(slot) {
    return this.slots.get(slot) ?? NO_SUCH_HANDLE;
  }

  perform([name, ...specs]) {
    const args = specs.map((spec) => this.#argument(spec, !name.endsWith('A')));
    const status = this.backend.call(name, args);
    // Wine gives a closed handle's number to the next key, so the number is good for one more step only.
    if (this.#justClosed !== undefined) this.slots.delete(this.#justClosed);
    this.#justClosed = /Close/.test(name) ? specs[0]?.key : undefined;
    const parent = args.find((arg, index) => specs[index]?.key !== undefined || specs[index] >= 0x80000000) ?? 0;
    const outputs = specs.map((spec, index) => this.#output(spec, args[index], BigInt(parent), status));
    // Asking Wine about an event takes as long as a call, and a signal from a read would still show later.
    const events = /Query|Enum|Get/.test(name) ? [] : this.events;
    return { status, outputs, events: events.map((event) => Number(event.signaled)).join('') };
  }

  #argument(spec, wide) {
    if (typeof spec === 'string') return encodeText(`${spec}\0`, wide);
    if (spec === null || typeof spec === 'number') return spec;
    if ('key' in spec) return this.handleIn(spec.key);
    if ('newKey' in spec) return BigUint64Array.of(UNTOUCHED_HANDLE);
    if ('cell' in spec) return Uint32Array.of(spec.cell);
    if ('buffer' in spec) return Buffer.alloc(spec.buffer + MARGIN, FILLER);
    if ('bytes' in spec) return Buffer.from(spec.bytes, 'hex');
    if ('event' in spec) return this.events[spec.event].handle;
    return spec.entries.map((name) => ({ ve_valuename: encodeText(`${name}\0`, wide) }));
  }

  #output(spec, arg, parent, status) {
    if (spec === null || typeof spec !== 'object') return null;
    if ('cell' in spec) return arg[0];
    if ('buffer' in spec) return arg.toString('hex', 0, arg.findLastIndex((byte) => byte !== FILLER) + 1);
    if ('entries' in spec) return status === 0 ? arg.map((e) => [e.ve_type, e.ve_valueptr, e.ve_valuelen]) : null;
    if (!('newKey' in spec)) return null;
    const [handle] = arg;
    if (handle === UNTOUCHED_HANDLE) return 'untouched';
    if (handle === 0n) return 'NULL';
    if (handle === parent) return 'parent';
    if (status === 0) this.slots.set(spec.newKey, handle);
    return 'new';
  }
}
