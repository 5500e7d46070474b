/** Microsoft.Win32.RegistryKey, Registry and SafeRegistryHandle. */
import { family, parameters, type Row } from '../api.js';
import { Right } from '../constants.js';

const KEY = parameters({ key: 'key' });
const NAMED_VALUE = parameters({ key: 'key', name: 'valueName' });
const NAMED_SUBKEY = parameters({ key: 'key', name: 'subKey' });
/** The overloads ask for rights in several ways, all of which come down to a mask. */
const OPENING: Row = {
  operation: 'open',
  returns: 'key',
  parameters: parameters({ key: 'key', name: 'subKey', rights: 'access' }),
};
/** On a key that is open these throw only if it is deleted meanwhile, which is no path to judge a program by. */
const DESCRIBING: Row = { operation: 'describe', failure: 'never', returns: 'value', parameters: KEY };
const CLOSING: Row = { operation: 'close', failure: 'never', idempotent: true, parameters: KEY };

/** Unlike the API under it, RegistryKey refuses to create or delete a subkey unless it was opened as writable. */
export const WRITABLE = Right.KEY_CREATE_SUB_KEY;

export const DOTNET = family(
  'dotnet',
  {
    OpenSubKey: { ...OPENING, failure: 'null' },
    CreateSubKey: { ...OPENING, entries: 'subkeys', needs: WRITABLE },
    OpenRemoteBaseKey: { ...OPENING, parameters: parameters({ hKey: 'key', machineName: 'machine' }) },
    Close: CLOSING,
    Dispose: CLOSING,
    GetValue: {
      operation: 'read',
      failure: 'null',
      returns: 'value',
      needs: Right.KEY_QUERY_VALUE,
      parameters: NAMED_VALUE,
    },
    'Registry.GetValue': {
      operation: 'read',
      failure: 'null',
      returns: 'value',
      parameters: parameters({ keyName: 'text', valueName: 'valueName' }),
    },
    GetValueKind: { operation: 'describe', returns: 'value', needs: Right.KEY_QUERY_VALUE, parameters: NAMED_VALUE },
    GetValueNames: { ...DESCRIBING, listsNames: true, needs: Right.KEY_QUERY_VALUE },
    GetSubKeyNames: { ...DESCRIBING, listsNames: true },
    GetAccessControl: { operation: 'describe', returns: 'value', parameters: KEY },
    SubKeyCount: DESCRIBING,
    ValueCount: DESCRIBING,
    Name: DESCRIBING,
    SetValue: { operation: 'write', changes: true, needs: Right.KEY_SET_VALUE, parameters: NAMED_VALUE },
    SetAccessControl: { operation: 'write', changes: true, parameters: KEY },
    DeleteValue: { operation: 'delete', changes: true, needs: Right.KEY_SET_VALUE, parameters: NAMED_VALUE },
    DeleteSubKey: { operation: 'delete', changes: true, needs: WRITABLE, parameters: NAMED_SUBKEY },
    DeleteSubKeyTree: { operation: 'delete', changes: true, needs: WRITABLE, parameters: NAMED_SUBKEY },
  },
  {
    failure: 'throws',
    checksParent: true,
    text: 'wide',
    managesBuffers: true,
    fixedType: true,
    advice: { close: 'Declare it with `using`.', access: 'Open it with `writable: true`.' },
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

/** Keys without which Windows does not run, so that opening one never gives null. Nor does opening one above it. */
const PERMANENT_KEYS = [
  'AppID',
  'Applications',
  'CLSID',
  'Interface',
  'TypeLib',
  'Environment',
  'Control Panel/Desktop',
  'Hardware/Description/System/CentralProcessor/0',
  'Software/Classes/CLSID',
  'Software/Microsoft/Cryptography',
  'Software/Microsoft/Windows/CurrentVersion/Explorer',
  'Software/Microsoft/Windows/CurrentVersion/PropertySystem/PropertyHandlers',
  'Software/Microsoft/Windows NT/CurrentVersion/Fonts',
  'Software/Microsoft/Windows NT/CurrentVersion/FontSubstitutes',
  'Software/Microsoft/Windows NT/CurrentVersion/ProfileList',
  'Software/Microsoft/Windows NT/CurrentVersion/Winlogon',
  'System/CurrentControlSet/Control/Class',
  'System/CurrentControlSet/Control/Session Manager/Environment',
  'System/CurrentControlSet/Enum',
  'System/CurrentControlSet/Services/EventLog',
  'System/CurrentControlSet/Services/Tcpip/Parameters/Interfaces',
].map((path) => `${path.toLowerCase().replaceAll('/', '\\')}\\`);

/** `path` is relative to a predefined key. */
export function isPermanentKey(path: string): boolean {
  const prefix = `${path.toLowerCase()}\\`.replace(/\\+/g, '\\');
  return path === '' || PERMANENT_KEYS.some((key) => key.startsWith(prefix));
}
