/** The parameters of the simulated functions, for editors. At run time the table in win32/ is what counts. */
import type { Handle, ValueEntry } from './call.js';

type Hkey = Handle | null;
type Dword = number | boolean;
/** A string, or its bytes with a terminator. */
type Text = string | ArrayBufferView | null;
/** A buffer, or a cell: `Uint32Array.of(512)` for a size, `new BigUint64Array(1)` for a handle. */
type Memory = ArrayBufferView | null;

export interface Signatures {
  RegOpenKey: [hKey: Hkey, lpSubKey: Text, phkResult: Memory];
  RegOpenKeyEx: [hKey: Hkey, lpSubKey: Text, ulOptions: Dword, samDesired: Dword, phkResult: Memory];
  RegOpenCurrentUser: [samDesired: Dword, phkResult: Memory];
  RegOpenUserClassesRoot: [hToken: Hkey, dwOptions: Dword, samDesired: Dword, phkResult: Memory];
  RegCreateKey: [hKey: Hkey, lpSubKey: Text, phkResult: Memory];
  RegCreateKeyEx: [
    hKey: Hkey,
    lpSubKey: Text,
    Reserved: Dword,
    lpClass: Text,
    dwOptions: Dword,
    samDesired: Dword,
    lpSecurityAttributes: Memory,
    phkResult: Memory,
    lpdwDisposition: Memory,
  ];
  RegConnectRegistry: [lpMachineName: Text, hKey: Hkey, phkResult: Memory];
  RegConnectRegistryEx: [lpMachineName: Text, hKey: Hkey, Flags: Dword, phkResult: Memory];
  RegLoadAppKey: [lpFile: Text, phkResult: Memory, samDesired: Dword, dwOptions: Dword, Reserved: Dword];
  RegCloseKey: [hKey: Hkey];
  RegQueryValue: [hKey: Hkey, lpSubKey: Text, lpData: Memory, lpcbData: Memory];
  RegQueryValueEx: [hKey: Hkey, lpValueName: Text, lpReserved: null, lpType: Memory, lpData: Memory, lpcbData: Memory];
  RegGetValue: [
    hKey: Hkey,
    lpSubKey: Text,
    lpValue: Text,
    dwFlags: Dword,
    pdwType: Memory,
    pvData: Memory,
    pcbData: Memory,
  ];
  RegQueryMultipleValues: [hKey: Hkey, val_list: ValueEntry[], num_vals: Dword, lpValueBuf: Memory, ldwTotsize: Memory];
  RegEnumKey: [hKey: Hkey, dwIndex: Dword, lpName: Memory, cchName: Dword];
  RegEnumKeyEx: [
    hKey: Hkey,
    dwIndex: Dword,
    lpName: Memory,
    lpcchName: Memory,
    lpReserved: null,
    lpClass: Memory,
    lpcchClass: Memory,
    lpftLastWriteTime: Memory,
  ];
  RegEnumValue: [
    hKey: Hkey,
    dwIndex: Dword,
    lpValueName: Memory,
    lpcchValueName: Memory,
    lpReserved: null,
    lpType: Memory,
    lpData: Memory,
    lpcbData: Memory,
  ];
  RegQueryInfoKey: [
    hKey: Hkey,
    lpClass: Memory,
    lpcchClass: Memory,
    lpReserved: null,
    lpcSubKeys: Memory,
    lpcbMaxSubKeyLen: Memory,
    lpcbMaxClassLen: Memory,
    lpcValues: Memory,
    lpcbMaxValueNameLen: Memory,
    lpcbMaxValueLen: Memory,
    lpcbSecurityDescriptor: Memory,
    lpftLastWriteTime: Memory,
  ];
  RegQueryReflectionKey: [hBase: Hkey, bIsReflectionDisabled: Memory];
  RegSetValue: [hKey: Hkey, lpSubKey: Text, dwType: Dword, lpData: Text, cbData: Dword];
  RegSetValueEx: [hKey: Hkey, lpValueName: Text, Reserved: Dword, dwType: Dword, lpData: Text, cbData: Dword];
  RegSetKeyValue: [hKey: Hkey, lpSubKey: Text, lpValueName: Text, dwType: Dword, lpData: Text, cbData: Dword];
  RegDeleteKey: [hKey: Hkey, lpSubKey: Text];
  RegDeleteKeyEx: [hKey: Hkey, lpSubKey: Text, samDesired: Dword, Reserved: Dword];
  RegDeleteTree: [hKey: Hkey, lpSubKey: Text];
  RegDeleteValue: [hKey: Hkey, lpValueName: Text];
  RegDeleteKeyValue: [hKey: Hkey, lpSubKey: Text, lpValueName: Text];
  RegNotifyChangeKeyValue: [
    hKey: Hkey,
    bWatchSubtree: Dword,
    dwNotifyFilter: Dword,
    hEvent: Hkey,
    fAsynchronous: Dword,
  ];
  RegCopyTree: [hKeySrc: Hkey, lpSubKey: Text, hKeyDest: Hkey];
  RegRenameKey: [hKey: Hkey, lpSubKeyName: Text, lpNewKeyName: Text];
  RegFlushKey: [hKey: Hkey];
  RegSaveKey: [hKey: Hkey, lpFile: Text, lpSecurityAttributes: Memory];
  RegSaveKeyEx: [hKey: Hkey, lpFile: Text, lpSecurityAttributes: Memory, Flags: Dword];
  RegRestoreKey: [hKey: Hkey, lpFile: Text, dwFlags: Dword];
  RegLoadKey: [hKey: Hkey, lpSubKey: Text, lpFile: Text];
  RegUnLoadKey: [hKey: Hkey, lpSubKey: Text];
  RegOverridePredefKey: [hKey: Hkey, hNewHKey: Hkey];
  RegDisableReflectionKey: [hBase: Hkey];
  RegEnableReflectionKey: [hBase: Hkey];
  RegDisablePredefinedCache: [];
  RegDisablePredefinedCacheEx: [];
  SHGetValue: [hKey: Hkey, pszSubKey: Text, pszValue: Text, pdwType: Memory, pvData: Memory, pcbData: Memory];
  SHQueryValueEx: [hKey: Hkey, pszValue: Text, pdwReserved: null, pdwType: Memory, pvData: Memory, pcbData: Memory];
  SHRegGetValue: [
    hKey: Hkey,
    pszSubKey: Text,
    pszValue: Text,
    srrfFlags: Dword,
    pdwType: Memory,
    pvData: Memory,
    pcbData: Memory,
  ];
  SHEnumKeyEx: [hKey: Hkey, dwIndex: Dword, pszName: Memory, pcchName: Memory];
  SHEnumValue: [
    hKey: Hkey,
    dwIndex: Dword,
    pszValueName: Memory,
    pcchValueName: Memory,
    pdwType: Memory,
    pvData: Memory,
    pcbData: Memory,
  ];
  SHQueryInfoKey: [
    hKey: Hkey,
    pcSubKeys: Memory,
    pcchMaxSubKeyLen: Memory,
    pcValues: Memory,
    pcchMaxValueNameLen: Memory,
  ];
  SHSetValue: [hKey: Hkey, pszSubKey: Text, pszValue: Text, dwType: Dword, pvData: Text, cbData: Dword];
  SHDeleteEmptyKey: [hKey: Hkey, pszSubKey: Text];
  SHDeleteKey: [hKey: Hkey, pszSubKey: Text];
  SHDeleteValue: [hKey: Hkey, pszSubKey: Text, pszValue: Text];
  SHCopyKey: [hKeySrc: Hkey, pszSrcSubKey: Text, hKeyDest: Hkey, fReserved: Dword];
  SHRegOpenUSKey: [pszPath: Text, samDesired: Dword, hRelativeUSKey: Hkey, phNewUSKey: Memory, fIgnoreHKCU: Dword];
  SHRegCreateUSKey: [pszPath: Text, samDesired: Dword, hRelativeUSKey: Hkey, phNewUSKey: Memory, dwFlags: Dword];
  SHRegCloseUSKey: [hUSKey: Hkey];
  SHRegGetUSValue: [
    pszSubKey: Text,
    pszValue: Text,
    pdwType: Memory,
    pvData: Memory,
    pcbData: Memory,
    fIgnoreHKCU: Dword,
    pvDefaultData: Memory,
    dwDefaultDataSize: Dword,
  ];
  SHRegQueryUSValue: [
    hUSKey: Hkey,
    pszValue: Text,
    pdwType: Memory,
    pvData: Memory,
    pcbData: Memory,
    fIgnoreHKCU: Dword,
    pvDefaultData: Memory,
    dwDefaultDataSize: Dword,
  ];
  SHRegEnumUSKey: [hUSKey: Hkey, dwIndex: Dword, pszName: Memory, pcchName: Memory, enumRegFlags: Dword];
  SHRegEnumUSValue: [
    hUSKey: Hkey,
    dwIndex: Dword,
    pszValueName: Memory,
    pcchValueName: Memory,
    pdwType: Memory,
    pvData: Memory,
    pcbData: Memory,
    enumRegFlags: Dword,
  ];
  SHRegQueryInfoUSKey: [
    hUSKey: Hkey,
    pcSubKeys: Memory,
    pcchMaxSubKeyLen: Memory,
    pcValues: Memory,
    pcchMaxValueNameLen: Memory,
    enumRegFlags: Dword,
  ];
  SHRegSetUSValue: [pszSubKey: Text, pszValue: Text, dwType: Dword, pvData: Text, cbData: Dword, dwFlags: Dword];
  SHRegWriteUSValue: [hUSKey: Hkey, pszValue: Text, dwType: Dword, pvData: Text, cbData: Dword, dwFlags: Dword];
  SHRegDeleteEmptyUSKey: [hUSKey: Hkey, pszSubKey: Text, delRegFlags: Dword];
  SHRegDeleteUSValue: [hUSKey: Hkey, pszValue: Text, delRegFlags: Dword];
}

type Unsuffixed =
  | 'RegOpenCurrentUser'
  | 'RegOpenUserClassesRoot'
  | 'RegCloseKey'
  | 'RegQueryReflectionKey'
  | 'RegNotifyChangeKeyValue'
  | 'RegRenameKey'
  | 'RegFlushKey'
  | 'RegOverridePredefKey'
  | 'RegDisableReflectionKey'
  | 'RegEnableReflectionKey'
  | 'RegDisablePredefinedCache'
  | 'RegDisablePredefinedCacheEx'
  | 'SHRegCloseUSKey';

type OnWindowsCe =
  `Reg${'OpenKeyEx' | 'CreateKeyEx' | 'CloseKey' | 'EnumKeyEx' | 'EnumValue' | 'QueryInfoKey' | 'QueryValueEx' | 'SetValueEx' | 'DeleteKey' | 'DeleteValue'}`;

type Exported<Name extends string> =
  (Name extends Unsuffixed ? Name : `${Name}${'A' | 'W'}`) | (Name extends OnWindowsCe ? `Ce${Name}` : never);

/** Each function under the name that its DLL exports. All return a status. */
export type RegistryApi = {
  readonly [Name in keyof Signatures as Exported<Name>]: (...args: Signatures[Name]) => number;
};
