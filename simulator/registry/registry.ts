import fs from 'node:fs';
import { findFunction, NATIVE_FUNCTIONS } from '../../win32/functions.js';
import { checkOptions, FUNCTION, pickOptions, STRING } from '../options.js';
import type { ImportOptions } from '../reg-file/decode.js';
import { readRegFile } from '../reg-file/read.js';
import { writeRegFile, type RegFileFormat } from '../reg-file/write.js';
import { Call, lowBits, type Argument, type Handle } from './call.js';
import { applyEdit, problemWith, requireKeyPath, type Edit } from './edits.js';
import { NotSimulatedError } from './errors.js';
import type { EventOptions, RegistryEvent } from './event.js';
import { hiveFileName } from './functions/hives.js';
import { findSimulated, isSimulated } from './functions/index.js';
import { describeHandle, type HandleInfo } from './handles.js';
import { REGISTRY_OPTIONS, type RegistryOptions } from './options.js';
import { Process, type Settings } from './process.js';
import { readSeed, type Seed } from './seed.js';
import type { RegistryApi } from './signatures.js';
import { statusOf } from './status.js';
import { Computer } from './store/computer.js';
import type { RawValue } from './store/key.js';
import { MACHINE, splitPath, USERS, type Path } from './store/layout.js';
import { Place, type View } from './store/place.js';
import { expandVariables, foldCase, UTF16 } from './text.js';
import { decodeValue, encodeValue, type Data, type Value } from './values.js';

/** A full path such as `'HKCU\\Software\\Acme'`, a handle, or a handle with a path below it and a mask for the view. */
export type KeyReference = string | Handle | readonly [key: Handle, subKey: string | null, access?: number];

/** Returns the call's status: that of `proceed`, or its own in place of running the call. */
export type Interceptor = (call: Call, proceed: () => number) => number;

/**
 * A Windows registry in memory, as one process sees it. `api` and `call` are the raw functions. The other methods
 * are the test's way in: they need no rights and are not intercepted, but they do signal notifications.
 */
export class Registry {
  readonly #options: RegistryOptions;
  readonly #process: Process;
  #interceptors: readonly Interceptor[] = [];
  #api: RegistryApi | undefined;

  constructor(seed: Seed = {}, options: RegistryOptions = {}) {
    checkOptions('Registry', options, REGISTRY_OPTIONS);
    this.#options = { ...options, machines: { ...options.machines } };
    const { clock = () => Date.now(), device } = options;
    const local = new Computer(clock);
    const remote = new Map(Object.entries(this.machines).map(([name, other]) => [foldCase(name), other.#computer]));
    this.#process = new Process({ local, remote, device: device ? device.#computer : local }, options);
    this.onBlock = options.onBlock;
    this.load(seed);
  }

  /** A registry that holds what the `.reg` file at `path` describes. */
  static fromRegFile(path: string | URL, options?: RegistryOptions): Registry {
    return new Registry({}, options).importReg(fs.readFileSync(path), { fileName: String(path) });
  }

  /** Runs when a synchronous RegNotifyChangeKeyValue starts to wait, to make the change that it waits for. */
  get onBlock(): (() => void) | undefined {
    return this.#process.onBlock;
  }

  set onBlock(callback: (() => void) | undefined) {
    this.#process.onBlock = callback;
  }

  /** The options that describe the process, with their defaults filled in. */
  get settings(): Settings {
    const { bits, codePage, elevated, environment } = this.#process;
    return { bits, codePage, elevated, environment };
  }

  /** Replaces each `%NAME%` that the environment defines. */
  expand(text: string): string {
    return expandVariables(text, this.#process.environment);
  }

  /** Whether RegSaveKey has written a file of this name. Such files exist only here. */
  hasHiveFile(name: string): boolean {
    return this.#computer.hiveFiles.has(hiveFileName(name));
  }

  /** Returns whether the file existed. */
  deleteHiveFile(name: string): boolean {
    return this.#computer.hiveFiles.delete(hiveFileName(name));
  }

  /** The computers that RegConnectRegistry reaches. A clone has copies of its own. */
  get machines(): Readonly<Record<string, Registry>> {
    return this.#options.machines ?? {};
  }

  /** The registry that the CeReg functions reach. */
  get device(): Registry {
    return this.#options.device ?? this;
  }

  /** The raw functions by name. They need no `this`. */
  get api(): RegistryApi {
    return (this.#api ??= Object.fromEntries(
      NATIVE_FUNCTIONS.flatMap(({ name, text }) => (text === 'suffixed' ? [`${name}A`, `${name}W`] : name)).map(
        (name) => [name, (...args: Argument[]) => this.call(name, args)],
      ),
    ) as unknown as RegistryApi);
  }

  /** Calls a raw function under its exported name, and returns its status. */
  call(name: string, args: readonly Argument[]): number {
    const simulated = findSimulated(name);
    if (!simulated) {
      const lacksSuffix = findFunction(name) && isSimulated(`${name}W`);
      throw new NotSimulatedError(name, lacksSuffix ? `: Windows exports only ${name}A and ${name}W` : '');
    }
    const process = this.#process;
    const call = new Call(name, simulated.api, args, simulated.width === 1 ? process.ansi : UTF16, process.bits);
    // A cell that is too small must be refused before a key is opened for it.
    call.span('newKey', process.bits / 8);
    const interceptors = this.#interceptors;
    const run = (index: number): number => {
      const interceptor = interceptors[index];
      if (interceptor) return interceptor(call, () => run(index + 1));
      return statusOf(() => simulated.implementation(process, call));
    };
    return run(0);
  }

  /** Wraps every raw call, outside the interceptors added earlier. Returns a function that removes it. */
  intercept(interceptor: Interceptor): () => void {
    const added: Interceptor = (call, proceed) => interceptor(call, proceed);
    this.#interceptors = [added, ...this.#interceptors];
    return () => {
      this.#interceptors = this.#interceptors.filter((other) => other !== added);
    };
  }

  /** A copy with the same contents and, but for `changes`, options. It has no handles or interceptors. */
  clone(changes: RegistryOptions = {}): Registry {
    checkOptions('clone', changes, REGISTRY_OPTIONS);
    const machines = Object.entries(this.machines).map(([name, machine]) => [name, machine.clone()] as const);
    const own = {
      machines: Object.fromEntries(machines),
      device: this.#options.device?.clone(),
      onBlock: this.onBlock,
    };
    const copy = new Registry({}, { ...this.#options, ...own, ...pickOptions(changes, REGISTRY_OPTIONS) });
    copy.#computer.copyFrom(this.#computer);
    return copy;
  }

  /** Takes on the contents of an earlier clone. Open handles stay valid where their path still exists. */
  restore(snapshot: Registry): void {
    this.#process.keepHandles(() => {
      this.#computer.copyFrom(snapshot.#computer);
      if (this.device !== this) this.device.restore(snapshot.device);
      for (const [name, machine] of Object.entries(snapshot.machines)) this.machines[name]?.restore(machine);
    });
  }

  /** Adds the keys and values of a seed. */
  load(seed: Seed): this {
    return this.#apply(readSeed(seed));
  }

  /** Applies the contents of a `.reg` file. A line that cannot be read is skipped, with a warning. */
  importReg(contents: Uint8Array | string, options: ImportOptions = {}): this {
    checkOptions('importReg', options, { fileName: STRING, onWarning: FUNCTION });
    return this.#apply(readRegFile(contents, { ...options, codePage: this.#options.codePage }));
  }

  /** A `.reg` file of one key and all below it, or of the whole registry. By default as regedit writes it. */
  exportReg(key?: KeyReference, options: { readonly format?: RegFileFormat } = {}): Buffer {
    checkOptions('exportReg', options, { format: STRING });
    const computer = this.#computer;
    const whole = key === undefined;
    const roots = whole ? [MACHINE, USERS].map((path) => new Place(computer, computer.ensure(path))) : [this.#get(key)];
    return writeRegFile(roots, { ...options, ansi: this.#process.ansi, isWhole: whole });
  }

  /** The data of a value, with strings unexpanded. `''` names the default value. */
  getValue(key: KeyReference, name: string): Data | undefined {
    const value = this.#find(key)?.value(name);
    return value && decodeValue(value);
  }

  getRawValue(key: KeyReference, name: string): RawValue | undefined {
    const value = this.#find(key)?.value(name);
    return value && { ...value, data: Buffer.from(value.data) };
  }

  /** Creates the key if need be. */
  setValue(key: KeyReference, name: string, value: Value): void {
    const raw = encodeValue(String(key), name, value);
    this.#ensure(key).top.setValue(raw);
  }

  /** Returns whether the value existed. */
  deleteValue(key: KeyReference, name: string): boolean {
    return this.#find(key)?.deleteValue(name) ?? false;
  }

  hasKey(key: KeyReference): boolean {
    return this.#find(key) !== undefined;
  }

  /** Creates the key and any missing above it. */
  createKey(key: KeyReference): void {
    this.#ensure(key);
  }

  /** Deletes the key with all below it. Returns whether it existed. */
  deleteKey(key: KeyReference): boolean {
    const place = this.#find(key, true);
    for (const layer of place?.layers ?? []) layer.delete();
    return place !== undefined;
  }

  /** In the order of enumeration. A key that does not exist has none. */
  subkeyNames(key: KeyReference): string[] {
    return (this.#find(key)?.subkeys.toArray() ?? []).map(({ name }) => name);
  }

  /** In the order of enumeration. A key that does not exist has none. */
  valueNames(key: KeyReference): string[] {
    return (this.#find(key)?.values.toArray() ?? []).map(({ name }) => name);
  }

  /** The keys that were opened and not closed, the oldest first. */
  openHandles(): HandleInfo[] {
    return [...this.#process.handles.keys].map(([handle, key]) => describeHandle(handle, key));
  }

  /** `undefined` for a handle that is neither open nor predefined. */
  handleInfo(handle: Handle): HandleInfo | undefined {
    const key = this.#process.keyOf(lowBits(handle));
    return key && describeHandle(lowBits(handle), key);
  }

  /** An event whose `handle` can be passed to RegNotifyChangeKeyValue. */
  createEvent(options: EventOptions = {}): RegistryEvent {
    return this.#process.handles.createEvent(options);
  }

  /** The open event with this handle. */
  event(handle: Handle): RegistryEvent | undefined {
    return this.#process.handles.events.get(lowBits(handle));
  }

  get #computer(): Computer {
    return this.#process.network.local;
  }

  #apply(edits: readonly Edit[]): this {
    for (const edit of edits) {
      const root = Place.predefined(this.#computer, edit.root);
      if (root) applyEdit(root, edit);
    }
    return this;
  }

  /** A path means the 64-bit view. A handle is resolved as a raw call would resolve it. */
  #locate(reference: KeyReference): { start: Place | undefined; names: Path; view: View } {
    if (typeof reference === 'string') {
      const { root, names } = requireKeyPath(reference);
      return { start: Place.predefined(this.#computer, root), names, view: 64 };
    }
    const [handle, subKey, access = 0] = typeof reference === 'object' ? reference : [reference, null];
    const parent = this.#process.keyOf(lowBits(handle));
    const place = parent?.place;
    const names = splitPath(subKey ?? '');
    const view = names.length > 0 ? this.#process.viewOf(access, parent) : 64;
    return { start: place?.key.deleted ? undefined : place, names, view };
  }

  #find(reference: KeyReference, openLink = false): Place | undefined {
    const { start, names, view } = this.#locate(reference);
    return start?.find(names, view, openLink);
  }

  #get(reference: KeyReference): Place {
    const place = this.#find(reference);
    if (!place) throw new RangeError(`There is no key ${String(reference)}.`);
    return place;
  }

  #ensure(reference: KeyReference): Place {
    const { start, names, view } = this.#locate(reference);
    const problem = problemWith(names);
    if (!start || problem) {
      throw new RangeError(
        `Cannot create ${String(reference)}: ${problem ?? 'the handle is closed or its key deleted'}.`,
      );
    }
    return start.ensure(names, view);
  }
}
