/** .NET's `RegistryKey` in C++/CLI. Its keys are closed by the collector, and its null results are not followed. */
import type { Site } from '../../../analysis/form/program.js';
import type { ApiFunction } from '../../../win32/api.js';
import { PredefinedKey, Right } from '../../../win32/constants.js';
import { DOTNET } from '../../../win32/wrappers/dotnet.js';
import { literal, unknown } from '../../shared/build.js';
import type { LoweredCall } from '../lower/calls.js';
import type { LoweringContext } from '../lower/context.js';
import { addressOf, term, type Term } from '../lower/terms.js';
import { constantIn, INT, means, OPAQUE, pointerTo } from '../types.js';
import { callRow } from './registry.js';

const HANDLE = pointerTo({ kind: 'opaque', name: 'RegistryKey' });
const WRITABLE = Right.KEY_READ | Right.KEY_WRITE;

const ROOTS: Readonly<Record<string, number | undefined>> = {
  ClassesRoot: PredefinedKey.HKEY_CLASSES_ROOT,
  CurrentUser: PredefinedKey.HKEY_CURRENT_USER,
  LocalMachine: PredefinedKey.HKEY_LOCAL_MACHINE,
  Users: PredefinedKey.HKEY_USERS,
  CurrentConfig: PredefinedKey.HKEY_CURRENT_CONFIG,
};

const METHODS = [
  'OpenSubKey',
  'CreateSubKey',
  'Close',
  'GetValue',
  'GetValueKind',
  'GetValueNames',
  'GetSubKeyNames',
  'SetValue',
  'DeleteValue',
  'DeleteSubKey',
  'DeleteSubKeyTree',
] as const;
const ROWS = new Map<string, ApiFunction>(
  METHODS.map((name) => {
    const row = DOTNET[name];
    return [
      name,
      {
        ...row,
        failure: row.failure === 'null' ? 'never' : row.failure,
        ownership: 'collected',
        throwsIfMissing: undefined,
      },
    ];
  }),
);

/** `Registry::CurrentUser` and its like. */
export function managedRoot(cx: LoweringContext, qualifier: string, name: string, site: Site): Term | undefined {
  const root = qualifier === 'Registry' && cx.file.sketch.isManaged ? ROOTS[name] : undefined;
  return root === undefined ? undefined : term(literal(root), site, HANDLE);
}

function maskOf({ name, args: [, writable, rights] }: LoweredCall): number | undefined {
  if (!writable) return name === 'OpenSubKey' ? Right.KEY_READ : WRITABLE;
  const flag = means(writable.type, 'bool') && !rights ? constantIn(writable.code) : undefined;
  return flag === undefined ? undefined : flag ? WRITABLE : Right.KEY_READ;
}

export function callManagedKey(call: LoweredCall, object: Term): Term | undefined {
  const { cx, name, args, site } = call;
  const isKey = object.type.kind === 'opaque' && object.type.name === 'RegistryKey' && cx.file.sketch.isManaged;
  const row = isKey ? ROWS.get(name) : undefined;
  if (!row) return undefined;
  const key = term(addressOf(object), object.site);
  if (row.operation !== 'open') {
    const taken = row.parameters.filter(({ role }) => /^(valueName|subKey|value)$/.test(role)).length;
    return { ...callRow(call, row, [key, ...args.slice(0, taken)], 2), type: OPAQUE };
  }
  const mask = maskOf(call);
  const access = term(mask === undefined ? unknown() : literal(mask), site, INT);
  return { ...callRow(call, row, [key, ...args.slice(0, 1), access], 2), type: HANDLE };
}
