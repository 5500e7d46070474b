/** The constants of winerror.h, winnt.h and winreg.h that registry code uses, under their Windows names. */

export const Status = {
  ERROR_SUCCESS: 0,
  ERROR_FILE_NOT_FOUND: 2,
  ERROR_PATH_NOT_FOUND: 3,
  ERROR_ACCESS_DENIED: 5,
  ERROR_INVALID_HANDLE: 6,
  ERROR_NOT_ENOUGH_MEMORY: 8,
  ERROR_INVALID_DATA: 13,
  ERROR_OUTOFMEMORY: 14,
  ERROR_NOT_SUPPORTED: 50,
  ERROR_BAD_NETPATH: 53,
  ERROR_INVALID_PARAMETER: 87,
  ERROR_BUFFER_OVERFLOW: 111,
  ERROR_CALL_NOT_IMPLEMENTED: 120,
  ERROR_INSUFFICIENT_BUFFER: 122,
  ERROR_BAD_PATHNAME: 161,
  ERROR_ALREADY_EXISTS: 183,
  ERROR_TRANSFER_TOO_LONG: 222,
  ERROR_MORE_DATA: 234,
  ERROR_NO_MORE_ITEMS: 259,
  ERROR_NOACCESS: 998,
  ERROR_BADDB: 1009,
  ERROR_BADKEY: 1010,
  ERROR_CANTOPEN: 1011,
  ERROR_CANTREAD: 1012,
  ERROR_CANTWRITE: 1013,
  ERROR_KEY_DELETED: 1018,
  ERROR_KEY_HAS_CHILDREN: 1020,
  ERROR_CHILD_MUST_BE_VOLATILE: 1021,
  ERROR_NOT_FOUND: 1168,
  ERROR_PRIVILEGE_NOT_HELD: 1314,
  ERROR_DATATYPE_MISMATCH: 1629,
  ERROR_UNSUPPORTED_TYPE: 1630,
} as const;

/** As signed numbers, which is how a program sees them. */
export const NtStatus = {
  STATUS_SUCCESS: 0,
  STATUS_BUFFER_OVERFLOW: 0x80000005 | 0,
  STATUS_NO_MORE_ENTRIES: 0x8000001a | 0,
  STATUS_UNSUCCESSFUL: 0xc0000001 | 0,
  STATUS_INVALID_PARAMETER: 0xc000000d | 0,
  STATUS_NO_MEMORY: 0xc0000017 | 0,
  STATUS_ACCESS_DENIED: 0xc0000022 | 0,
  STATUS_BUFFER_TOO_SMALL: 0xc0000023 | 0,
  STATUS_OBJECT_TYPE_MISMATCH: 0xc0000024 | 0,
  STATUS_OBJECT_NAME_NOT_FOUND: 0xc0000034 | 0,
  STATUS_OBJECT_PATH_NOT_FOUND: 0xc000003a | 0,
  STATUS_INSUFFICIENT_RESOURCES: 0xc000009a | 0,
  STATUS_NOT_FOUND: 0xc0000225 | 0,
} as const;

/** The results of the configuration manager, from cfgmgr32.h. */
export const ConfigResult = {
  CR_SUCCESS: 0,
  CR_FAILURE: 0x13,
  CR_BUFFER_SMALL: 0x1a,
  CR_NO_SUCH_VALUE: 0x25,
  CR_NO_SUCH_REGISTRY_KEY: 0x2e,
  CR_ACCESS_DENIED: 0x33,
} as const;

export const Right = {
  KEY_QUERY_VALUE: 0x1,
  KEY_SET_VALUE: 0x2,
  KEY_CREATE_SUB_KEY: 0x4,
  KEY_ENUMERATE_SUB_KEYS: 0x8,
  KEY_NOTIFY: 0x10,
  KEY_CREATE_LINK: 0x20,
  KEY_WOW64_64KEY: 0x100,
  KEY_WOW64_32KEY: 0x200,
  KEY_WOW64_RES: 0x300,
  KEY_WRITE: 0x20006,
  KEY_READ: 0x20019,
  KEY_EXECUTE: 0x20019,
  KEY_ALL_ACCESS: 0xf003f,
  DELETE: 0x10000,
  READ_CONTROL: 0x20000,
  WRITE_DAC: 0x40000,
  WRITE_OWNER: 0x80000,
  SYNCHRONIZE: 0x100000,
  STANDARD_RIGHTS_READ: 0x20000,
  STANDARD_RIGHTS_WRITE: 0x20000,
  STANDARD_RIGHTS_REQUIRED: 0xf0000,
  STANDARD_RIGHTS_ALL: 0x1f0000,
  ACCESS_SYSTEM_SECURITY: 0x1000000,
  MAXIMUM_ALLOWED: 0x2000000,
  GENERIC_ALL: 0x10000000,
  GENERIC_EXECUTE: 0x20000000,
  GENERIC_WRITE: 0x40000000,
  GENERIC_READ: 0x80000000,
} as const;

export const ValueType = {
  REG_NONE: 0,
  REG_SZ: 1,
  REG_EXPAND_SZ: 2,
  REG_BINARY: 3,
  REG_DWORD: 4,
  REG_DWORD_LITTLE_ENDIAN: 4,
  REG_DWORD_BIG_ENDIAN: 5,
  REG_LINK: 6,
  REG_MULTI_SZ: 7,
  REG_RESOURCE_LIST: 8,
  REG_FULL_RESOURCE_DESCRIPTOR: 9,
  REG_RESOURCE_REQUIREMENTS_LIST: 10,
  REG_QWORD: 11,
  REG_QWORD_LITTLE_ENDIAN: 11,
} as const;

/** Only the low 32 bits count: sign-extended and zero-extended spellings both work. */
export const PredefinedKey = {
  HKEY_CLASSES_ROOT: 0x80000000,
  HKEY_CURRENT_USER: 0x80000001,
  HKEY_LOCAL_MACHINE: 0x80000002,
  HKEY_USERS: 0x80000003,
  HKEY_PERFORMANCE_DATA: 0x80000004,
  HKEY_CURRENT_CONFIG: 0x80000005,
  HKEY_DYN_DATA: 0x80000006,
  HKEY_CURRENT_USER_LOCAL_SETTINGS: 0x80000007,
  HKEY_PERFORMANCE_TEXT: 0x80000050,
  HKEY_PERFORMANCE_NLSTEXT: 0x80000060,
} as const;

export const GetValueFlag = {
  RRF_RT_REG_NONE: 0x1,
  RRF_RT_REG_SZ: 0x2,
  RRF_RT_REG_EXPAND_SZ: 0x4,
  RRF_RT_REG_BINARY: 0x8,
  RRF_RT_REG_DWORD: 0x10,
  RRF_RT_REG_MULTI_SZ: 0x20,
  RRF_RT_REG_QWORD: 0x40,
  RRF_RT_DWORD: 0x18,
  RRF_RT_QWORD: 0x48,
  RRF_RT_ANY: 0xffff,
  RRF_SUBKEY_WOW6464KEY: 0x10000,
  RRF_SUBKEY_WOW6432KEY: 0x20000,
  RRF_NOEXPAND: 0x10000000,
  RRF_ZEROONFAILURE: 0x20000000,
} as const;

export const KeyOption = {
  REG_OPTION_RESERVED: 0,
  REG_OPTION_NON_VOLATILE: 0,
  REG_OPTION_VOLATILE: 0x1,
  REG_OPTION_CREATE_LINK: 0x2,
  REG_OPTION_BACKUP_RESTORE: 0x4,
  REG_OPTION_OPEN_LINK: 0x8,
} as const;

export const Disposition = { REG_CREATED_NEW_KEY: 1, REG_OPENED_EXISTING_KEY: 2 } as const;

export const NotifyFilter = {
  REG_NOTIFY_CHANGE_NAME: 0x1,
  REG_NOTIFY_CHANGE_ATTRIBUTES: 0x2,
  REG_NOTIFY_CHANGE_LAST_SET: 0x4,
  REG_NOTIFY_CHANGE_SECURITY: 0x8,
  REG_NOTIFY_THREAD_AGNOSTIC: 0x10000000,
} as const;

export const Wait = { WAIT_OBJECT_0: 0, WAIT_TIMEOUT: 258, WAIT_FAILED: 0xffffffff, INFINITE: 0xffffffff } as const;

/** In characters, without the terminator. */
export const Limit = { keyName: 255, valueName: 16383, depth: 512, levelsPerCall: 32 } as const;

/** The bytes of a QWORD. */
export const LARGEST_SCALAR = 8;

/** Constants whose name belongs to the registry, so that a program that gives one another value is wrong. */
export const REGISTRY_CONSTANTS: ReadonlyMap<string, number> = new Map(
  [Status, Right, ValueType, PredefinedKey, GetValueFlag, KeyOption, Disposition, NotifyFilter]
    .flatMap((group): [string, number][] => Object.entries(group))
    .filter(([name]) => /^(ERROR|KEY|REG|HKEY|RRF)_/.test(name))
    .concat([
      ['HKCR', PredefinedKey.HKEY_CLASSES_ROOT],
      ['HKCU', PredefinedKey.HKEY_CURRENT_USER],
      ['HKLM', PredefinedKey.HKEY_LOCAL_MACHINE],
      ['HKU', PredefinedKey.HKEY_USERS],
    ]),
);

/** What a name from the Windows headers stands for, where a program uses it without defining it. */
export const WINDOWS_CONSTANTS: ReadonlyMap<string, number> = new Map([
  ...REGISTRY_CONSTANTS,
  ...Object.entries({ ...Right, ...Wait, ...NtStatus, ...ConfigResult }),
  ...Object.entries({ NO_ERROR: 0, NOERROR: 0, S_OK: 0, MAX_PATH: 260, INVALID_HANDLE_VALUE: -1 }),
]);

/** The first name that `group` has for `value`. */
export function nameIn(group: Readonly<Record<string, number>>, value: number): string | undefined {
  return Object.keys(group).find((name) => group[name] === value);
}

/** The predefined key that a handle stands for, in whichever way it was widened. */
export function predefinedKeyOf(handle: number): number | undefined {
  const low = handle >>> 0;
  return nameIn(PredefinedKey, low) === undefined ? undefined : low;
}

/** The key rights in an access mask, with the generic ones spelled out. */
export function rightsIn(mask: number): number {
  let rights = mask & Right.KEY_ALL_ACCESS;
  if (mask & (Right.GENERIC_ALL | Right.MAXIMUM_ALLOWED)) rights |= Right.KEY_ALL_ACCESS;
  if (mask & (Right.GENERIC_READ | Right.GENERIC_EXECUTE)) rights |= Right.KEY_READ;
  if (mask & Right.GENERIC_WRITE) rights |= Right.KEY_WRITE;
  return rights;
}
