import { family, parameters, type Role, type Row } from '../api.js';
import { Right, ValueType } from '../constants.js';

const READ_WRITE = Right.KEY_READ | Right.KEY_WRITE;

function query(roles: Readonly<Record<string, Role>>, traits: Partial<Row> = { fixedType: true }): Row {
  const all = parameters({ m_hKey: 'key', pszValueName: 'valueName', ...roles });
  return { operation: 'read', needs: Right.KEY_QUERY_VALUE, parameters: all, ...traits };
}

function set(roles: Readonly<Record<string, Role | readonly [Role, number]>>): Row {
  const all = parameters({ m_hKey: 'key', pszValueName: 'valueName', ...roles });
  return { operation: 'write', needs: Right.KEY_SET_VALUE, changes: true, parameters: all };
}

/** These fail, where the API would hand out a string without its terminator. */
const TEXT: Partial<Row> = { fixedType: true, terminates: true, countsCharacters: true, clearsSize: true };

/** ATL's CRegKey. Each row takes the object's `m_hKey` first: its address for an open, and otherwise its value. */
export const CREGKEY = family(
  'atl',
  {
    Open: {
      operation: 'open',
      ownership: 'scoped',
      parameters: parameters({
        m_hKey: 'newKey',
        hKeyParent: 'key',
        lpszKeyName: 'subKey',
        samDesired: ['access', READ_WRITE],
      }),
    },
    Create: {
      operation: 'open',
      ownership: 'scoped',
      entries: 'subkeys',
      parameters: parameters({
        m_hKey: 'newKey',
        hKeyParent: 'key',
        lpszKeyName: 'subKey',
        lpszClass: ['text', 0],
        dwOptions: ['options', 0],
        samDesired: ['access', READ_WRITE],
        lpSecAttr: ['pointer', 0],
        lpdwDisposition: ['numberOut', 0],
      }),
    },
    Close: { operation: 'close', parameters: parameters({ m_hKey: 'key' }) },
    QueryValue: query({ pdwType: 'typeOut', pData: 'buffer', pnBytes: 'bufferSize' }, {}),
    QueryBinaryValue: query({ pValue: 'buffer', pnBytes: 'bufferSize' }, { fixedType: true, clearsSize: true }),
    QueryStringValue: query({ pszValue: 'buffer', pnChars: 'bufferSize' }, TEXT),
    QueryMultiStringValue: query({ pszValue: 'buffer', pnChars: 'bufferSize' }, TEXT),
    QueryDWORDValue: query({ dwValue: 'numberOut' }),
    QueryQWORDValue: query({ qwValue: 'numberOut' }),
    QueryGUIDValue: query({ guidValue: 'structOut' }),
    SetValue: set({ dwType: 'type', pValue: 'data', nBytes: 'dataSize' }),
    SetBinaryValue: set({ pValue: 'pointer', nBytes: 'number' }),
    SetStringValue: set({ pszValue: 'text', dwType: ['valueType', ValueType.REG_SZ] }),
    SetMultiStringValue: set({ pszValue: 'pointer' }),
    SetDWORDValue: set({ dwValue: 'number' }),
    SetQWORDValue: set({ qwValue: 'number' }),
    SetGUIDValue: set({ guidValue: 'pointer' }),
    EnumKey: {
      operation: 'enumerate',
      entries: 'subkeys',
      needs: Right.KEY_ENUMERATE_SUB_KEYS,
      parameters: parameters({
        m_hKey: 'key',
        iIndex: 'index',
        pszName: 'nameBuffer',
        pnNameLength: 'nameSize',
        pftLastWriteTime: ['structOut', 0],
      }),
    },
    DeleteValue: {
      operation: 'delete',
      entries: 'values',
      changes: true,
      needs: Right.KEY_SET_VALUE,
      parameters: parameters({ m_hKey: 'key', lpszValue: 'valueName' }),
    },
    DeleteSubKey: {
      operation: 'delete',
      entries: 'subkeys',
      changes: true,
      parameters: parameters({ m_hKey: 'key', lpszSubKey: 'subKey' }),
    },
    RecurseDeleteKey: {
      operation: 'delete',
      entries: 'subkeys',
      changes: true,
      parameters: parameters({ m_hKey: 'key', lpszKey: 'subKey' }),
    },
    NotifyChangeKeyValue: {
      operation: 'notify',
      changes: true,
      needs: Right.KEY_NOTIFY,
      parameters: parameters({
        m_hKey: 'key',
        bWatchSubtree: 'subtree',
        dwNotifyFilter: 'filter',
        hEvent: 'event',
        bAsync: ['asynchronous', 1],
      }),
    },
    Flush: { operation: 'other', changes: true, parameters: parameters({ m_hKey: 'key' }) },
  },
  { text: 'suffixed' },
);
