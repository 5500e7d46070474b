/** The npm packages that take a key's path in every call, and hand out no handle. */
import { family, parameters, type Parameter, type Reading, type Role, type Row } from '../api.js';
import { ValueType } from '../constants.js';

const SHARED: Partial<Row> = { managesBuffers: true, fixedType: true };

/** The rows of a package, for the role in which it takes the root. Without one, an object has taken it before. */
function shapes(given?: Role) {
  const key = { ...(given && { given }), root: 'key', subKey: 'subKey', view: 'view' } as const;
  const onKey = parameters(key);
  const onValue = parameters({ ...key, name: 'valueName' });
  const writing = parameters({ ...key, name: 'valueName', type: 'valueType', data: 'value' });
  const finds = { failure: 'null', returns: 'value' } as const;
  return {
    readValue: (reading: Reading): Row => ({ ...finds, operation: 'read', parameters: onValue, reading }),
    readKey: (reading: Reading): Row => ({ ...finds, operation: 'describe', parameters: onKey, reading }),
    listKeys: { ...finds, operation: 'describe', parameters: onKey, listsNames: true },
    hasKey: { operation: 'describe', failure: 'false', parameters: onKey },
    hasValue: { operation: 'describe', failure: 'false', parameters: onValue },
    create: { operation: 'other', failure: 'false', entries: 'subkeys', parameters: onKey },
    write: { operation: 'write', failure: 'false', parameters: writing },
    deleteValue: { operation: 'delete', failure: 'false', entries: 'values', parameters: onValue },
    deleteKey: { operation: 'delete', failure: 'false', entries: 'subkeys', parameters: onKey },
    /** A constructor, which only looks at its arguments. */
    construct: { operation: 'other', failure: 'never', inert: true, parameters: onKey },
  } satisfies Record<string, Row | ((reading: Reading) => Row)>;
}

const ofObject = shapes();
const byHive = shapes('hive');
const byPath = shapes('keyPath');
const NEVER_FAILS = { failure: 'never' } as const;

function taking(row: Row, ...more: Parameter[]): Row {
  return { ...row, parameters: [...row.parameters, ...more] };
}

export const WINREG_TYPES = ['SZ', 'MULTI_SZ', 'EXPAND_SZ', 'DWORD', 'QWORD', 'BINARY', 'NONE'].map(
  (name) => `REG_${name}`,
);
const CALLBACK: Parameter = { name: 'callback', role: 'callback' };
const GIVES_UNDEFINED = { absent: 'undefined' };
const PRINTED: Reading = { translated: true, codePage: true, unexpanded: true, dword: 'text', dataField: 'value' };
const WINREG_ROWS = {
  'new Registry': taking(byHive.construct, { name: 'arch', role: 'text', choices: ['x86', 'x64'] }),
  get: taking({ ...ofObject.readValue(PRINTED), skipsEmpty: true }, CALLBACK),
  values: taking(ofObject.readKey({ ...PRINTED, items: 'list' }), CALLBACK),
  keys: taking(ofObject.listKeys, CALLBACK),
  keyExists: taking(ofObject.hasKey, CALLBACK),
  valueExists: taking(ofObject.hasValue, CALLBACK),
  create: taking(ofObject.create, CALLBACK),
  set: taking(ofObject.write, { name: 'type', role: 'text', choices: WINREG_TYPES }, CALLBACK),
  remove: taking(ofObject.deleteValue, CALLBACK),
  clear: taking(ofObject.deleteKey, CALLBACK),
  erase: taking(ofObject.deleteKey, CALLBACK),
  destroy: taking(ofObject.deleteKey, CALLBACK),
} satisfies Record<string, Row>;

function winreg(unquoted?: true) {
  return family('node-winreg', WINREG_ROWS, {
    ...SHARED,
    allowsLeadingBackslash: true,
    reading: { translated: true },
    advice: { view32: "`arch: 'x86'`", view64: "`arch: 'x64'`" },
    spelling: { hives: 'short', leadingBackslash: true, unquoted },
  });
}

export const NODE_WINREG = winreg();
/** This version starts a shell, and quotes only the key. */
export const NODE_WINREG_1_2_5 = winreg(true);

function regedit(library: string, hives: 'short' | 'any', advice?: Row['advice']) {
  const rows = {
    /** A missing key is no error: it is listed without values. */
    list: { ...byPath.readKey({ dword: 'number', dataField: 'value', items: { field: 'values' } }), ...NEVER_FAILS },
    createKey: byPath.create,
    putValue: { ...byPath.write, writes: ValueType.REG_SZ },
    deleteKey: byPath.deleteKey,
    deleteValue: byPath.deleteValue,
  };
  return family(library, rows, { ...SHARED, advice, allowsLeadingBackslash: true, spelling: { hives } });
}

export const REGEDIT = regedit('regedit', 'short', {
  view32: 'a function such as `arch.list32`',
  view64: 'a function such as `arch.list64`',
});
export const REGEDIT_RS = regedit('regedit-rs', 'any');

export const RAGE_EDIT = family(
  'rage-edit',
  {
    'new Registry': byPath.construct,
    get: byPath.readValue({ codePage: true, unexpanded: true, dword: 'number' }),
    getKey: byPath.readKey({ codePage: true, unexpanded: true }),
    has: byPath.hasValue,
    setKey: byPath.create,
    set: { ...byPath.write, writes: ValueType.REG_SZ, advice: { expand: "Pass 'REG_EXPAND_SZ' as its type." } },
    delete: byPath.deleteValue,
  },
  { ...SHARED, advice: GIVES_UNDEFINED, allowsLeadingBackslash: true, spelling: { hives: 'any' } },
);

export const REGISTRY_JS = family(
  'registry-js',
  {
    enumerateValues: {
      ...byHive.readKey({ unexpanded: true, dword: 'number', dataField: 'data', items: 'list' }),
      ...NEVER_FAILS,
    },
    enumerateKeys: { ...byHive.listKeys, ...NEVER_FAILS },
    createKey: { ...byHive.create, changes: true },
    setValue: { ...byHive.write, changes: true },
  },
  { ...SHARED, spelling: { hives: 'long', dataAsText: true } },
);

/** It calls the ANSI functions, and takes what they give for UTF-8. */
export const VSCODE_REGISTRY = family(
  '@vscode/windows-registry',
  {
    GetStringRegKey: byHive.readValue({ codePage: true, unexpanded: true }),
    GetDWORDRegKey: byHive.readValue({ dword: 'number' }),
  },
  { ...SHARED, spelling: { hives: 'long' }, advice: GIVES_UNDEFINED },
);

export const NATIVE_REGISTRY = family(
  'windows-native-registry',
  {
    getRegistryKey: byHive.readKey({ unexpanded: true, dword: 'number', dataField: 'value', items: 'named' }),
    getRegistryValue: byHive.readValue({ unexpanded: true, dword: 'number' }),
    listRegistrySubkeys: byHive.listKeys,
    // What these give back does not tell success from failure.
    setRegistryValue: { ...byHive.write, ...NEVER_FAILS },
    createRegistryKey: { ...byHive.create, ...NEVER_FAILS },
    deleteRegistryKey: { ...byHive.deleteKey, ...NEVER_FAILS },
  },
  { ...SHARED, spelling: { hives: 'number' } },
);

export const WINREGLIB = family(
  'winreglib',
  { get: byPath.readValue({ dword: 'number' }), list: byPath.readKey({}) },
  { ...SHARED, allowsLeadingBackslash: true, spelling: { hives: 'any' } },
);
