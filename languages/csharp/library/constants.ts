/** Constants of the base class library, and those of Windows wherever a program keeps them. */
import type { Expression, Primitive } from '../../../analysis/form/program.js';
import { PredefinedKey, Status, ValueType, Wait, WINDOWS_CONSTANTS } from '../../../win32/constants.js';
import { REGISTRY_RIGHTS } from '../../../win32/wrappers/dotnet.js';
import { literal } from '../../shared/build.js';
import type { Type } from '../syntax/types.js';

interface Constant {
  readonly value: Expression;
  readonly type: Type;
}

const HIVES = {
  ClassesRoot: PredefinedKey.HKEY_CLASSES_ROOT,
  CurrentUser: PredefinedKey.HKEY_CURRENT_USER,
  LocalMachine: PredefinedKey.HKEY_LOCAL_MACHINE,
  Users: PredefinedKey.HKEY_USERS,
  PerformanceData: PredefinedKey.HKEY_PERFORMANCE_DATA,
  CurrentConfig: PredefinedKey.HKEY_CURRENT_CONFIG,
};

const VALUE_KINDS = {
  String: ValueType.REG_SZ,
  ExpandString: ValueType.REG_EXPAND_SZ,
  Binary: ValueType.REG_BINARY,
  DWord: ValueType.REG_DWORD,
  MultiString: ValueType.REG_MULTI_SZ,
  QWord: ValueType.REG_QWORD,
};

function group(owner: string, members: Readonly<Record<string, Primitive>>, type = owner): [string, Constant][] {
  return Object.entries(members).map(([name, value]) => [`${owner}.${name}`, { value: literal(value), type }]);
}

const CONSTANTS = new Map([
  ...group('Registry', HIVES, 'RegistryKey'),
  ...group('RegistryHive', HIVES),
  ...group('RegistryRights', REGISTRY_RIGHTS),
  ...group('RegistryValueKind', VALUE_KINDS),
  ...group('RegistryView', { Default: 0, Registry64: 0x100, Registry32: 0x200 }),
  // By name, so that they cannot be taken for RegistryRights.
  ...group('RegistryKeyPermissionCheck', {
    Default: 'Default',
    ReadSubTree: 'ReadSubTree',
    ReadWriteSubTree: 'ReadWriteSubTree',
  }),
  ...group('Encoding', { Unicode: 2, UTF8: 1, ASCII: 1, Default: 1, Latin1: 1 }),
  ...group('UnicodeEncoding', { Unicode: 2, UTF8: 1, ASCII: 1, Default: 1 }, 'Encoding'),
  ...group('UnicodeEncoding', { CharSize: 2 }, 'int'),
  ...group('Marshal', { SystemDefaultCharSize: 2 }, 'int'),
  ...group('uint', { MaxValue: 0xffffffff }),
  ...group('nint', { Zero: 0 }),
  ...group('nuint', { Zero: 0 }),
  ...group('HKEY', { Null: 0, NULL: 0 }),
  ...group('string', { Empty: '' }),
  ...group('char', { MinValue: 0 }),
  ...group('Timeout', { Infinite: -1, InfiniteTimeSpan: -1 }, 'int'),
  ...group('WaitHandle', { WaitTimeout: Wait.WAIT_TIMEOUT }, 'int'),
]);

/** `ERROR_MORE_DATA` as `MoreData` or `ErrorMoreData`. */
const STATUSES = new Map(Object.entries(Status).map(([name, code]) => [name.replace(/^ERROR|_/g, ''), code]));

export function externalConstant(path: string): Constant | undefined {
  const [name = '', owner = ''] = path.split('.').reverse();
  const known = CONSTANTS.get(`${owner}.${name}`);
  if (known) return known;
  const isStatus = /(Errors?|ErrorCodes?|Win32Result)$/.test(owner);
  const value =
    WINDOWS_CONSTANTS.get(name) ?? (isStatus ? STATUSES.get(name.toUpperCase().replace(/^ERROR/, '')) : undefined);
  return value === undefined ? undefined : { value: literal(value), type: undefined };
}
