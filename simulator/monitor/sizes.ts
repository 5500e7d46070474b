/**
 * Follows each in/out size:
 *
 *     chosen by the program --a call changes it--> written for one value --passed for another value--> stale
 *               ^                                           |
 *               +------------ the program assigns ----------+
 */
import { isDeepStrictEqual } from 'node:util';
import { SIZED_BUFFERS, type Role } from '../../win32/api.js';
import { Status } from '../../win32/constants.js';
import { origins } from '../origins.js';
import { describeSubject, sameName, type Subject } from '../subject.js';
import { isInPackage, type Trace } from '../trace.js';
import { amount, capacityOf, describeExcess } from './bounds.js';
import { Cells, type Written } from './cells.js';
import { createFinding, describeLine, identityOf, lineOf, type Finding } from './findings.js';
import type { Report, Visit } from './visit.js';

/** A DWORD and a QWORD. */
const SCALAR_SIZES = [4, 8];

/** One size as it goes into a call. */
export interface Offer {
  readonly role: Role;
  readonly buffer: Role;
  readonly cell: ArrayBufferView;
  readonly size: number;
  /** Absent beside a NULL buffer. */
  readonly capacity: number | undefined;
  readonly written: Written | undefined;
}

/** A stale size that has just caused ERROR_MORE_DATA. */
interface Overflow {
  readonly finding: Finding;
  readonly role: Role;
  readonly subject: Subject;
  readonly needed: number;
}

export class SizeWatch {
  /** The calls at which a stale size was seen to be put right by a retry. */
  readonly repaired = new Set<string>();
  readonly #cells = new Cells();
  #awaitingRetry: Overflow[] = [];

  constructor(
    private readonly pedantic: boolean,
    private readonly report: Report,
  ) {}

  offersOf({ call }: Visit): Offer[] {
    return SIZED_BUFFERS.flatMap(({ buffer, size: role }) => {
      const cell = call.argument(role);
      const size = call.dword(role);
      if (!ArrayBuffer.isView(cell) || size === undefined) return [];
      return [
        { role, buffer, cell, size, capacity: capacityOf(call, buffer), written: this.#cells.writtenIn(cell, size) },
      ];
    });
  }

  /** A size that another value's ERROR_MORE_DATA left is refused only if this value would really overrun the buffer. */
  mustRefuse({ subject }: Visit, offers: readonly Offer[]): boolean {
    return offers.some(
      (offer) => exceeds(offer) && !(offer.written?.overflowed && !isSame(offer.written.subject, subject)),
    );
  }

  after(visit: Visit, offers: readonly Offer[], status: number, overran: boolean): void {
    const { call, trace } = visit;
    const subject = withEnumeratedName(visit, status);
    this.#noteRetries(subject, offers);
    for (const offer of offers) {
      if (offer.capacity !== undefined) this.#check({ ...visit, subject }, offer, status, overran);
      const value = call.dword(offer.role) ?? 0;
      const { role, capacity, written } = offer;
      // A cell that holds the program's own choice is not stale, even if the registry wrote the same number.
      const isChosen = !written && value === offer.size;
      if (status === Status.ERROR_SUCCESS || (status === Status.ERROR_MORE_DATA && value !== offer.size)) {
        const chosen = capacity === undefined ? undefined : written ? written.chosen : offer.size;
        const overflowed = status === Status.ERROR_MORE_DATA;
        const record = { value, role, name: call.name, subject, trace, overflowed, capacity, chosen };
        this.#cells.record(offer.cell, isChosen ? undefined : record);
      } else {
        // A buffer that was sized for this value has been tried, so a reset to its capacity is natural now.
        const wasTried = written && capacity !== undefined && isSame(written.subject, subject);
        this.#cells.record(offer.cell, wasTried ? { ...written, capacity } : written);
      }
    }
    if (status === Status.ERROR_SUCCESS) this.#noteOutputs(visit);
  }

  #check(visit: Visit, offer: Offer, status: number, overran: boolean): void {
    const { call, subject, trace } = visit;
    const { size, capacity = 0, buffer, role } = offer;
    const written = this.#mayBeReset(offer, status) ? undefined : offer.written;
    const wrong = (message: string): void => this.report(createFinding('no-wrong-size', message, trace));

    if (written?.role === 'longestName') {
      wrong(
        `${written.name} on ${lineOf(written.trace, trace)} gave this length without the terminator, so the longest name does not fit. Add 1.`,
      );
    } else if (written && (role !== 'bufferSize' || !isSame(written.subject, subject) || isNextTurn(written, trace))) {
      if (this.#isTolerated(written, offer, overran)) return;
      const finding = createFinding(
        'no-stale-size',
        describeStale(visit, offer, written),
        trace,
        trace.frameSharedWith(written.trace),
      );
      this.report(finding, role);
      // The registry never says how much room a name needs.
      const needed = role === 'bufferSize' ? (call.dword(role) ?? 0) : size + 1;
      if (status === Status.ERROR_MORE_DATA) this.#awaitingRetry.push({ finding, role, subject, needed });
    } else if (exceeds(offer)) {
      wrong(describeExcess(call, buffer, size, capacity));
    } else if (origins.get(offer.cell)?.zeroed) {
      // The user cannot change a package's declaration, and need not know of it while the call works.
      if (status === Status.ERROR_SUCCESS && trace.frames.slice(0, 1).some(isInPackage)) return;
      const message = `koffi passes 0 in place of this size, because the declaration of ${call.name} marks it \`_Out_\`. Mark it \`_Inout_\`.`;
      this.report(createFinding('valid-binding', message, trace));
    } else if (size === 0 && !offer.written && capacity > 8 && status === Status.ERROR_MORE_DATA) {
      wrong(
        `The size is 0, although the buffer holds ${amount(capacity, buffer)}, so ${call.name} fails with ERROR_MORE_DATA. Set it to the buffer's capacity.`,
      );
    }
  }

  /** What the rule leaves alone, or leaves to `pedantic`. */
  #isTolerated(written: Written, { role, capacity = 0 }: Offer, overran: boolean): boolean {
    if (!written.overflowed || role !== 'bufferSize') return isScalarRun(written, capacity);
    return !this.pedantic && (!overran || isScalarRun(written, capacity));
  }

  /** Where assignments cannot be seen, a number that the program would choose itself has the benefit of the doubt. */
  #mayBeReset({ cell, size, capacity, written, role }: Offer, status: number): boolean {
    if (!written || !this.#cells.isUnwatched(cell)) return false;
    if (size === capacity) return capacity === written.capacity || SCALAR_SIZES.includes(size);
    return role === 'bufferSize' && size === 4 && status !== Status.ERROR_MORE_DATA;
  }

  #noteRetries(subject: Subject, offers: readonly Offer[]): void {
    if (offers.length === 0) return;
    this.#awaitingRetry = this.#awaitingRetry.filter((stale) => {
      if (!isSame(stale.subject, subject)) return false;
      const retry = offers.find(({ role, capacity }) => role === stale.role && capacity !== undefined);
      if (retry && retry.size >= stale.needed && !exceeds(retry) && !this.pedantic)
        this.repaired.add(identityOf(stale.finding));
      return !retry;
    });
  }

  /** A cell that RegQueryInfoKey fills holds a capacity for every entry, which for names is one short. */
  #noteOutputs({ call, subject, trace }: Visit): void {
    call.api.parameters.forEach(({ role }, index) => {
      const cell = call.args[index];
      if ((role !== 'longestName' && role !== 'longestData') || !ArrayBuffer.isView(cell)) return;
      const value = new DataView(cell.buffer, cell.byteOffset).getUint32(0, true);
      this.#cells.record(cell, role === 'longestName' ? { value, role, name: call.name, subject, trace } : undefined);
    });
  }
}

function exceeds({ size, capacity }: Offer): boolean {
  return capacity !== undefined && size > capacity;
}

/** A loop that reads one value again and again cannot take it once it has grown. */
function isNextTurn({ capacity, overflowed, trace }: Written, now: Trace): boolean {
  return capacity !== undefined && !overflowed && isDeepStrictEqual(trace.frames, now.frames);
}

function isScalarRun({ chosen = 0, capacity: earlier, role }: Written, capacity: number): boolean {
  return role === 'bufferSize' && SCALAR_SIZES.includes(chosen) && (capacity === earlier || capacity === chosen);
}

/** A size from an enumeration may be used to read the same value by name. */
function withEnumeratedName({ call, subject }: Visit, status: number): Subject {
  const isNamed =
    call.api.entries === 'values' && call.api.operation === 'enumerate' && status === Status.ERROR_SUCCESS;
  return isNamed ? { ...subject, value: call.text('nameBuffer') ?? undefined } : subject;
}

function isSame(a: Subject, b: Subject): boolean {
  if (!sameName(a.key, b.key)) return false;
  return a.value !== undefined && b.value !== undefined ? sameName(a.value, b.value) : a.index === b.index;
}

function describeStale({ subject, trace }: Visit, offer: Offer, written: Written): string {
  const { buffer, size, capacity } = offer;
  const label = buffer === 'buffer' ? 'size' : `${buffer.replace('Buffer', '')} size`;
  const elsewhere = sameName(written.subject.key, subject.key) ? '' : ` of ${written.subject.key}`;
  const source = `The ${label} still holds the ${amount(size, buffer)} that ${written.name} wrote on ${lineOf(written.trace, trace)} for ${describeSubject(written.subject)}${elsewhere}.`;
  const consequence = exceeds(offer)
    ? `The buffer holds ${capacity}, so this call may write past its end.`
    : `If ${describeSubject(subject)} ${buffer === 'buffer' ? 'is longer' : 'needs more room'}, this call fails with ERROR_MORE_DATA.`;
  const place = trace.frameSharedWith(written.trace);
  const helper = place === trace.caller ? '' : ` (It reaches the registry on ${describeLine(trace.caller, place)}.)`;
  return `${source} ${consequence} Reset the ${label} to the buffer's capacity first.${helper}`;
}
