/** @vscode/windows-registry 1.3. It gives UTF-8 to the A functions, and reads their answer as UTF-8. */
import { HIVES } from '../../../win32/commands/reg.js';
import { PredefinedKey, Right, ValueType } from '../../../win32/constants.js';
import type { RawValue } from '../../registry/index.js';
import { ansiEncoding, asBuffer, beforeTerminator } from '../../registry/text.js';
import { onFailure, RouteKey } from '../keys.js';
import type { Route } from '../route.js';
import { checkSubKey, rejected, routed } from './support.js';

const STRING_BUFFER = 512;

/** Undefined for a value that is missing or does not fit. A key that is missing throws. */
function read(route: Route, args: readonly unknown[], capacity: number): RawValue | undefined {
  const [hive, path, name] = args;
  if (typeof hive !== 'string' || typeof path !== 'string' || typeof name !== 'string') {
    const error = new Error(args.length < 3 ? 'Wrong number of arguments' : 'Expected string');
    throw rejected(
      route,
      Object.assign(error, { code: 'EINVAL' }),
      'This takes three strings: a root, a path and a name.',
    );
  }
  const root = Object.values(HIVES).find((long) => long === hive);
  const problem = `@vscode/windows-registry takes a root by its long name, such as HKEY_CURRENT_USER, not ${hive}.`;
  if (!root) throw rejected(route, new Error('Unable to open registry hive'), problem);

  const ansi = ansiEncoding(route.routes.registry.settings.codePage);
  const misread = (text: string): string => ansi.decode(Buffer.from(text));
  const opened = onFailure(
    () => new RouteKey(route, PredefinedKey[root]).open(misread(checkSubKey(route, path)), Right.KEY_READ),
    () => {
      throw new Error('Unable to open registry key');
    },
  );
  const value = onFailure(
    () => opened.use((key) => key.value(misread(name), 'RegQueryValueExA')),
    () => undefined,
  );
  if (value) route.routes.noteEncoded(route, ansi.decode(value.data), ansi);
  return value && value.data.length <= capacity ? value : undefined;
}

export const vscodeWindowsRegistry = {
  GetStringRegKey: routed((route, ...args: unknown[]) => {
    const value = read(route, args, STRING_BUFFER);
    const isText = value?.type === ValueType.REG_SZ || value?.type === ValueType.REG_EXPAND_SZ;
    return isText ? beforeTerminator(asBuffer(value.data).toString()) : undefined;
  }),
  GetDWORDRegKey: routed((route, ...args: unknown[]) => {
    const value = read(route, args, 4);
    return value?.type === ValueType.REG_DWORD ? Buffer.concat([value.data], 4).readUInt32LE() : undefined;
  }),
};
