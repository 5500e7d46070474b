/** What the scripts of the package regedit do to the registry. */
import { HIVES, hiveNamed } from '../../../win32/commands/reg.js';
import { nameIn, Right, Status, ValueType } from '../../../win32/constants.js';
import type { RawValue } from '../../registry/index.js';
import { UTF16 } from '../../registry/text.js';
import { decodeValue } from '../../registry/values.js';
import { onFailure, RouteKey, StatusError } from '../keys.js';
import type { Route } from '../route.js';
import { textOf } from '../text.js';
import { integerBytes } from './support.js';

const UNSUPPORTED_HIVE = 25122;
const EMPTY_LINE = 25127;

const MESSAGES: Partial<Record<number, string>> = {
  [Status.ERROR_FILE_NOT_FOUND]: 'registry path does not exist',
  [Status.ERROR_ACCESS_DENIED]: 'access is denied',
  [UNSUPPORTED_HIVE]: 'unsupported hive',
  [EMPTY_LINE]: 'empty line written to vbscript stdin',
};

/** The package's error for a script that has exited with this code. */
export function errorFor({ status }: StatusError): Error {
  const message = MESSAGES[status];
  if (message === undefined) return new Error(`vbscript process reported unknown error code ${status}`);
  return Object.assign(new Error(message), { code: status });
}

/** A value to write, as the text that is sent to the script. */
export interface Put {
  readonly key: string;
  readonly name: string;
  readonly type: string;
  readonly text: string;
}

/** Each method throws a StatusError with the exit code of its script. */
export class Scripts {
  constructor(
    private readonly route: Route,
    private readonly view: number,
  ) {}

  /** A key that is missing or cannot be read is no error. */
  list(key: string): unknown {
    const [root, path] = this.#locate(key);
    const listing = (opened: RouteKey) => ({
      exists: true,
      keys: opened.subkeyNames(),
      values: Object.fromEntries(opened.values().map((value) => [value.name, this.#describe(value)])),
    });
    return onFailure(
      () => root.read(path, listing),
      () => ({ exists: false, keys: [], values: {} }),
    );
  }

  readUnexpanded(valuePath: string): unknown {
    const [root, path, name] = this.#locateValue(valuePath);
    return onFailure(
      () => ({ path: valuePath, exists: true, value: String(decodeValue(root.read(path, (key) => key.value(name)))) }),
      () => ({ path: valuePath, exists: false, value: '' }),
    );
  }

  createKey(key: string): void {
    const [root, path] = this.#locate(key);
    root.create(path, Right.KEY_WRITE).use(() => undefined);
  }

  deleteKey(key: string): void {
    const [root, path] = this.#locate(key);
    root.deleteKey(path);
  }

  deleteValue(valuePath: string): void {
    const [root, path, name] = this.#locateValue(valuePath);
    root.open(path, Right.KEY_SET_VALUE).use((key) => key.call('RegDeleteValueW', name));
  }

  putValue(put: Put): void {
    if (put.name === '' || put.text === '') throw new StatusError(EMPTY_LINE, 'regPutValue');
    const [root, path] = this.#locate(put.key);
    root.open(path, Right.KEY_SET_VALUE).use((key) => key.set(valueOf(put)));
  }

  #locate(key: string): [root: RouteKey, path: string] {
    const [hive = '', ...names] = key.split('\\');
    const root = Object.hasOwn(HIVES, hive.toUpperCase()) ? hiveNamed(hive) : undefined;
    if (root !== undefined) return [new RouteKey(this.route, root, this.view), names.join('\\')];
    this.route.report(
      'no-invalid-argument',
      `regedit takes a root by its short name, such as HKCU, and refuses ${key}.`,
    );
    throw new StatusError(UNSUPPORTED_HIVE, 'regedit');
  }

  #locateValue(valuePath: string): [root: RouteKey, path: string, name: string] {
    const at = valuePath.lastIndexOf('\\');
    return [...this.#locate(at < 0 ? valuePath : valuePath.slice(0, at)), valuePath.slice(at + 1)];
  }

  #describe(stored: RawValue): { type: string; value: unknown } {
    const type = nameIn(ValueType, stored.type) ?? 'REG_UNKNOWN';
    const text = textOf(stored);
    if (text !== undefined) {
      const expanded = type === 'REG_EXPAND_SZ' ? this.route.routes.registry.expand(text) : text;
      // The script escapes a line break twice on its way into JSON.
      return { type, value: expanded.replaceAll('\r', '\\r').replaceAll('\n', '\\n') };
    }
    const data = type === 'REG_NONE' ? 0 : decodeValue(stored);
    return { type, value: data instanceof Uint8Array ? [...data] : typeof data === 'bigint' ? Number(data) : data };
  }
}

/** A type that the script does not know is written as REG_SZ, and the strings of a list are split at commas. */
function valueOf({ name, type, text }: Put): RawValue {
  const plain = text.replace(/^\0$/, '');
  const parts = plain === '' ? [] : plain.split(',');
  switch (type) {
    case 'REG_BINARY':
    case 'REG_NONE':
      return { name, type: ValueType.REG_BINARY, data: Uint8Array.from(parts, Number) };
    case 'REG_DWORD':
      return { name, type: ValueType.REG_DWORD, data: integerBytes(text, 4) };
    case 'REG_QWORD':
      return { name, type: ValueType.REG_QWORD, data: integerBytes(BigInt(text), 8) };
    case 'REG_MULTI_SZ':
      return { name, type: ValueType.REG_MULTI_SZ, data: UTF16.encode([...parts, '\0'].join('\0')) };
    default:
      return {
        name: type === 'REG_DEFAULT' ? '' : name,
        type: type === 'REG_EXPAND_SZ' ? ValueType.REG_EXPAND_SZ : ValueType.REG_SZ,
        data: UTF16.encode(`${plain}\0`),
      };
  }
}
