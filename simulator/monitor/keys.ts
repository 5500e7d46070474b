/** Follows each key from its open to its close. */
import { nameIn, Right, Status } from '../../win32/constants.js';
import { hasRole } from '../../win32/outcomes.js';
import { origins } from '../origins.js';
import type { Call, Registry } from '../registry/index.js';
import type { StackFrame, Trace } from '../trace.js';
import { createFinding, describeLine, lineOf, type Finding } from './findings.js';
import type { Owners } from './owners.js';
import type { Report, Visit } from './visit.js';

/** A program may close millions of keys. Use after close is recognised for this many of the latest. */
const REMEMBERED_CLOSES = 4096;

interface Event {
  readonly name: string;
  readonly trace: Trace;
  readonly status: number;
}

interface OpenKey {
  readonly path: string;
  readonly opened: Trace;
  readonly wasTaken: () => boolean;
  lastUse?: Event;
}

export class KeyWatch {
  readonly #open = new Map<number, OpenKey>();
  readonly #closed = new Map<number, Trace>();
  #failedOpen: Event | undefined;

  constructor(
    private readonly registry: Registry,
    private readonly report: Report,
    public owners: Owners,
  ) {}

  before(visit: Visit): void {
    const { call, trace } = visit;
    for (const role of ['key', 'otherKey'] as const) {
      const handle = call.handle(role);
      const closed = this.registry.handleInfo(handle) ? undefined : this.#closed.get(handle);
      if (!closed) continue;
      const consequence =
        call.api.operation === 'close'
          ? 'Closing it again may close another key'
          : `${call.name} fails, or reaches another key`;
      const message = `This key was closed on ${lineOf(closed, trace)}. ${consequence} that has been given its number. Close it once, after its last use.`;
      this.report(createFinding('no-closed-key', message, trace, trace.frameSharedWith(closed)));
    }
    this.#checkOpened(visit);
    this.#checkRights(visit);
    this.#checkCell(visit);
  }

  after({ call, trace }: Visit, status: number): void {
    const event = { name: call.name, trace, status };
    const handle = call.handle('key');
    const key = this.#open.get(handle);
    if (key) key.lastUse = event;

    if (call.api.operation === 'close' && (key || status === Status.ERROR_SUCCESS)) {
      if (key) this.owners.noteClosed(key.opened, trace);
      this.#open.delete(handle);
      this.#closed.set(handle, trace);
      if (this.#closed.size > REMEMBERED_CLOSES) this.#closed.delete(this.#closed.keys().next().value ?? 0);
    }
    if (!hasRole(call.api, 'newKey')) return;
    if (status !== Status.ERROR_SUCCESS) {
      this.#failedOpen = event;
      return;
    }
    const opened = call.handle('newKey');
    const info = this.registry.handleInfo(opened);
    if (opened === handle || !info || info.predefined) return;
    this.#open.set(opened, { path: info.path, opened: trace, wasTaken: watchReads(call) });
  }

  /** CloseHandle was called. Returns whether the handle is a key. */
  closeHandle(handle: number, trace: Trace): boolean {
    if (!this.registry.handleInfo(handle)) return false;
    // The leak that follows has the same cause.
    this.#open.delete(handle);
    this.report(createFinding('no-closed-key', 'CloseHandle does not close a registry key. Call RegCloseKey.', trace));
    return true;
  }

  leaks(): Finding[] {
    return [...this.#open.values()].map(({ path, opened, lastUse, wasTaken }) => {
      const owner = this.owners.ownerOf({ opened, lastUse: lastUse?.trace, wasTaken: wasTaken() });
      const outcome = lastUse?.status ? `, which returned ${statusName(lastUse.status)}` : '';
      const where = lastUse && describeLine(lastUse.trace.frameSharedWith(opened), owner);
      const history = lastUse ? ` Its last use was ${lastUse.name} on ${where}${outcome}.` : '';
      const message = `The key opened here, ${path}, is never closed.${history} Close it in a \`finally\`.`;
      return createFinding('no-leaked-key', message, opened, owner);
    });
  }

  /** The line that asked for a key, through whatever helper opens it. */
  askerOf({ call, trace }: Visit): StackFrame {
    return this.owners.ownerOf({ opened: trace, lastUse: undefined, wasTaken: hasRole(call.api, 'newKey') });
  }

  forgetOpenKey(handle: number): void {
    this.#open.delete(handle);
  }

  forgetOpenKeys(): void {
    this.#open.clear();
  }

  #checkOpened({ call, trace }: Visit): void {
    const failed = this.#failedOpen;
    if (!failed || call.api.operation === 'close' || !hasRole(call.api, 'key') || call.has('key')) return;
    const message = `${failed.name} failed with ${statusName(failed.status)}, yet ${call.name} on ${lineOf(trace, failed.trace)} uses its key. Test the status first.`;
    this.report(createFinding('no-unchecked-status', message, failed.trace, failed.trace.frameSharedWith(trace)));
  }

  #checkRights({ call, trace }: Visit): void {
    const { needs } = call.api;
    // Given a subkey, the function opens that with rights of its own.
    if (!needs || call.text('subKey')) return;
    const handle = call.handle('key');
    const key = this.registry.handleInfo(handle);
    if (!key || key.predefined || (key.rights & needs) === needs) return;
    const opened = this.#open.get(handle)?.opened;
    const right = nameIn(Right, needs) ?? String(needs);
    const message = `${call.name} needs ${right}, but the key was opened${opened ? ` on ${lineOf(opened, trace)}` : ''} without it, so the call fails with ERROR_ACCESS_DENIED. Add ${right} to the mask.`;
    this.report(createFinding('require-access-rights', message, trace, opened && trace.frameSharedWith(opened)));
  }

  #checkCell({ call, trace }: Visit): void {
    const cell = call.argument('newKey');
    if (!ArrayBuffer.isView(cell)) return;
    const bytes = origins.get(cell)?.bytes;
    const handleBytes = this.registry.settings.bits / 8;
    if (!bytes || bytes >= handleBytes) return;
    const message = `${call.name} writes a handle of ${handleBytes} bytes, but its cell holds ${bytes}. Make the cell as wide as a pointer.`;
    this.report(createFinding('valid-binding', message, trace));
  }
}

/** Returns a test of whether the program has read the new key from its cell. Where that cannot be seen, it has. */
function watchReads(call: Call): () => boolean {
  const cell = call.argument('newKey');
  const variable = ArrayBuffer.isView(cell) ? origins.get(cell)?.variable : undefined;
  const before = variable?.reads;
  return () => before === undefined || variable?.reads !== before;
}

function statusName(status: number): string {
  return nameIn(Status, status) ?? `error ${status}`;
}
