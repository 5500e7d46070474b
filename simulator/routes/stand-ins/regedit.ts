/** regedit 5.1: each operation with a callback, as a promise, and for each view. */
import fs from 'node:fs';
import { Readable } from 'node:stream';
import { Right } from '../../../win32/constants.js';
import { StatusError } from '../keys.js';
import type { Route } from '../route.js';
import { errorFor, Scripts, type Put } from './regedit-scripts.js';
import { routed } from './support.js';

type Callback = (error?: unknown, result?: unknown) => void;
type Keys = string | string[];
type Values = Record<string, Record<string, { type: string; value: unknown }>>;
/** Takes the input, then a view or a callback or both. */
type Operation = (input: never, ...rest: unknown[]) => unknown;

/** 'S' is the system's own view, and 'A' that of the process. */
const VIEWS: Partial<Record<string, number>> = {
  32: Right.KEY_WOW64_32KEY,
  64: Right.KEY_WOW64_64KEY,
  S: Right.KEY_WOW64_64KEY,
};

function begin(route: Route, rest: readonly unknown[]): { scripts: Scripts; callback: Callback | undefined } {
  const view = typeof rest[0] === 'string' ? VIEWS[rest[0]] : undefined;
  return {
    scripts: new Scripts(route, view ?? route.view),
    callback: rest.find((argument): argument is Callback => typeof argument === 'function'),
  };
}

/** Does the work on a later turn of the event loop, as the real script does. */
function later(route: Route, work: () => unknown, callback: Callback): void {
  route.routes.defer(() => {
    let result: unknown;
    try {
      result = work();
    } catch (error) {
      return callback(error instanceof StatusError ? errorFor(error) : error);
    }
    return result === undefined ? callback() : callback(null, result);
  });
}

/** The package sends a list from its end, and empties the caller's array as it does so. */
function drain(keys: Keys): string[] {
  return typeof keys === 'string' ? [keys] : keys.splice(0).reverse();
}

/** Without a callback, a listing is a stream. */
function listing(
  read: (scripts: Scripts, key: string) => unknown,
  gather: (entries: [key: string, data: unknown][]) => unknown,
  stream: (key: string, data: unknown) => unknown,
): Operation {
  return routed((route, keys: Keys, ...rest: unknown[]) => {
    const { scripts, callback } = begin(route, rest);
    const given = callback ? [keys].flat() : drain(keys);
    const readAll = (): [string, unknown][] => given.map((key) => [key.trim(), read(scripts, key.trim())]);
    if (callback) return later(route, () => gather(readAll()), callback);

    const output = new Readable({ objectMode: true, read: () => undefined });
    const pushAll = (): void => readAll().forEach(([key, data]) => output.push(stream(key, data)));
    later(route, pushAll, (error) => (error ? output.destroy(error as Error) : output.push(null)));
    return output;
  });
}

function writing<Input, Item>(
  itemsOf: (input: Input) => Item[],
  write: (scripts: Scripts, item: Item) => void,
): Operation {
  return routed((route, input: Input, ...rest: unknown[]) => {
    const { scripts, callback = missingCallback } = begin(route, rest);
    if (callback === missingCallback)
      route.report(
        'no-invalid-argument',
        'This call of regedit needs a callback. For a promise, use regedit.promisified.',
      );
    const items = itemsOf(input);
    later(route, () => items.forEach((item) => write(scripts, item)), callback);
  });
}

function missingCallback(): never {
  throw new TypeError('callback is not a function');
}

function putsOf(map: Values): Put[] {
  const puts = Object.entries(map).flatMap(([key, values]) =>
    Object.entries(values).map(([name, { type: spelling, value }]) => {
      const type = spelling.toUpperCase();
      if ((type === 'REG_BINARY' || type === 'REG_MULTI_SZ') && !Array.isArray(value))
        throw new Error(`invalid value type ${typeof value} for registry type ${type}, please use an array`);
      const mayBeEmpty = type === 'REG_SZ' || type === 'REG_NONE';
      return { key, name, type, text: value === '' && mayBeEmpty ? '\0' : String(value) };
    }),
  );
  return puts.reverse();
}

const OPERATIONS: Record<string, Operation> = {
  list: listing(
    (scripts, key) => scripts.list(key),
    Object.fromEntries,
    (key, data) => ({ key, data }),
  ),
  listUnexpandedValues: listing(
    (scripts, path) => scripts.readUnexpanded(path),
    (entries) => entries.map(([, data]) => data),
    (_, data) => data,
  ),
  createKey: writing(drain, (scripts, key) => scripts.createKey(key)),
  deleteKey: writing(drain, (scripts, key) => scripts.deleteKey(key)),
  deleteValue: writing(drain, (scripts, path) => scripts.deleteValue(path)),
  putValue: writing(putsOf, (scripts, put) => scripts.putValue(put)),
};

function promising(operation: Operation): Operation {
  return (input, view = 'A') =>
    new Promise((resolve, reject) =>
      operation(input, view, (error: Error | null, result: unknown) => (error ? reject(error) : resolve(result))),
    );
}

/** `list`, `list32`, `list64` and so on. */
function byView(operations: Record<string, Operation>): Record<string, Operation> {
  const forms = Object.entries(operations).flatMap(([name, operation]) =>
    ['', '32', '64'].map((bits): [string, Operation] => [
      name + bits,
      (input, done) => operation(input, bits || 'S', done),
    ]),
  );
  return Object.fromEntries(forms);
}

const promisified = Object.fromEntries(
  Object.entries(OPERATIONS).map(([name, operation]) => [name, promising(operation)]),
);

export const regedit = {
  ...OPERATIONS,
  promisified,
  arch: { ...byView(OPERATIONS), promisified: byView(promisified) },
  setExternalVBSLocation: (folder: string): string =>
    fs.existsSync(folder) ? 'Folder found and set' : 'Folder not found',
};
