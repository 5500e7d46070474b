/** Microsoft.Win32.RegistryKey, Registry and SafeRegistryHandle. */
import { family, parameters, type Row } from '../api.js';
import { Right, ValueType } from '../constants.js';

const KEY = parameters({ key: 'key' });
const NAMED_VALUE = parameters({ key: 'key', name: 'valueName' });
/** A subkey lies in the view of the key that it is reached from. */
const NAMED_SUBKEY = parameters({ key: 'key', name: 'subKey', view: 'view' });
/** The overloads ask for rights in several ways, all of which come down to a mask. */
const OPENING: Row = {
  operation: 'open',
  returns: 'key',
  parameters: parameters({ key: 'key', name: 'subKey', rights: 'access', view: 'view' }),
};
/** `defaultKind` is the type of value that would give data like the default. */
const DEFAULT = parameters({ defaultValue: 'fallback', defaultKind: 'valueType' });
const READING: Row = { operation: 'read', failure: 'null', returns: 'value', skipsSomeTypes: true, parameters: [] };
const DATA = parameters({ value: 'value', valueKind: 'valueType' });
/** The one `keyName` of these is split into its root and the rest. */
const BY_PATH = parameters({ root: 'key', keyName: 'subKey', valueName: 'valueName' });
/** On a key that is open these throw only if it is deleted meanwhile, which is no path to judge a program by. */
const DESCRIBING: Row = { operation: 'describe', failure: 'never', returns: 'value', parameters: KEY };
const CLOSING: Row = { operation: 'close', failure: 'never', idempotent: true, parameters: KEY };

const ADVICE = {
  close: 'Declare it with `using`.',
  access: 'Open it with `writable: true`.',
  readOnly: 'Open it read-only.',
  create: 'Use `CreateSubKey`, which opens a key that exists.',
  expand: 'Pass `RegistryValueKind.ExpandString`.',
};

const deleting = (row: Omit<Row, 'operation'>, parameter: string): Row => ({
  operation: 'delete',
  changes: true,
  throwsIfMissing: true,
  advice: { ...ADVICE, missing: `Pass \`${parameter}: false\`.` },
  ...row,
});

/** Unlike the API under it, RegistryKey refuses to create or delete a subkey unless it was opened as writable. */
export const WRITABLE = Right.KEY_CREATE_SUB_KEY;

export const DOTNET = family(
  'dotnet',
  {
    OpenSubKey: { ...OPENING, failure: 'null' },
    CreateSubKey: { ...OPENING, entries: 'subkeys', needs: WRITABLE },
    OpenRemoteBaseKey: { ...OPENING, parameters: parameters({ hKey: 'key', machineName: 'machine' }) },
    // It is a predefined key with a view, and disposing of it does nothing.
    OpenBaseKey: {
      ...OPENING,
      failure: 'never',
      ownership: 'scoped',
      parameters: parameters({ hKey: 'key', view: 'view' }),
    },
    Close: CLOSING,
    Dispose: CLOSING,
    GetValue: { ...READING, needs: Right.KEY_QUERY_VALUE, parameters: [...NAMED_VALUE, ...DEFAULT] },
    // The default stands in for a missing value only: a missing key gives null.
    'Registry.GetValue': { ...READING, allowsLeadingBackslash: true, parameters: [...BY_PATH, ...DEFAULT] },
    'Registry.SetValue': {
      operation: 'write',
      changes: true,
      allowsLeadingBackslash: true,
      parameters: [...BY_PATH, ...DATA],
    },
    GetValueKind: {
      operation: 'describe',
      returns: 'value',
      tellsType: true,
      needs: Right.KEY_QUERY_VALUE,
      parameters: NAMED_VALUE,
    },
    GetValueNames: { ...DESCRIBING, listsNames: true, entries: 'values', needs: Right.KEY_QUERY_VALUE },
    GetSubKeyNames: { ...DESCRIBING, listsNames: true, entries: 'subkeys' },
    GetAccessControl: { operation: 'describe', returns: 'value', parameters: KEY },
    SubKeyCount: DESCRIBING,
    ValueCount: DESCRIBING,
    Name: DESCRIBING,
    SetValue: { operation: 'write', changes: true, needs: Right.KEY_SET_VALUE, parameters: [...NAMED_VALUE, ...DATA] },
    SetAccessControl: { operation: 'write', changes: true, needs: WRITABLE, parameters: KEY },
    DeleteValue: deleting({ needs: Right.KEY_SET_VALUE, parameters: NAMED_VALUE }, 'throwOnMissingValue'),
    DeleteSubKey: deleting({ needs: WRITABLE, parameters: NAMED_SUBKEY }, 'throwOnMissingSubKey'),
    DeleteSubKeyTree: deleting({ needs: WRITABLE, parameters: NAMED_SUBKEY }, 'throwOnMissingSubKey'),
  },
  {
    failure: 'throws',
    checksParent: true,
    text: 'wide',
    managesBuffers: true,
    fixedType: true,
    advice: ADVICE,
  },
);

/** The values of RegistryRights. */
export const REGISTRY_RIGHTS = {
  QueryValues: Right.KEY_QUERY_VALUE,
  SetValue: Right.KEY_SET_VALUE,
  CreateSubKey: Right.KEY_CREATE_SUB_KEY,
  EnumerateSubKeys: Right.KEY_ENUMERATE_SUB_KEYS,
  Notify: Right.KEY_NOTIFY,
  CreateLink: Right.KEY_CREATE_LINK,
  Delete: Right.DELETE,
  ReadPermissions: Right.READ_CONTROL,
  ChangePermissions: Right.WRITE_DAC,
  TakeOwnership: Right.WRITE_OWNER,
  ReadKey: Right.KEY_READ,
  ExecuteKey: Right.KEY_EXECUTE,
  WriteKey: Right.KEY_WRITE,
  FullControl: Right.KEY_ALL_ACCESS,
} as const;

/** The type of value for which GetValue gives an object of each type. Unboxing converts nothing. */
export const TYPES_GIVEN: Readonly<Record<string, number>> = {
  string: ValueType.REG_SZ,
  int: ValueType.REG_DWORD,
  long: ValueType.REG_QWORD,
  'byte[]': ValueType.REG_BINARY,
  'string[]': ValueType.REG_MULTI_SZ,
};
