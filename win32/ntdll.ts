/** The native API, whose functions are named with `Nt` and with `Zw`. Its keys are handles like any other. */
import { family, parameters, type ApiFunction, type Row } from './api.js';
import { Right } from './constants.js';

const OPENED = { KeyHandle: 'newKey', DesiredAccess: 'access', ObjectAttributes: 'attributes' } as const;
const CREATED = { ...OPENED, TitleIndex: 'number', Class: 'pointer', CreateOptions: 'options' } as const;
const INFORMATION = {
  InformationClass: 'number',
  Information: 'buffer',
  Length: 'bufferCapacity',
  ResultLength: 'sizeNeeded',
} as const;

/** The buffer gets a structure that holds the type and the length, and begins with them even if the rest is cut off. */
const INFORMS = { probeFails: true, fillsWhatFits: true, terminates: true, fixedType: true } as const;

const ROWS: Readonly<Record<string, Row>> = {
  OpenKey: { operation: 'open', parameters: parameters(OPENED) },
  OpenKeyEx: { operation: 'open', parameters: parameters({ ...OPENED, OpenOptions: 'options' }) },
  OpenKeyTransacted: { operation: 'open', parameters: parameters({ ...OPENED, TransactionHandle: 'pointer' }) },
  OpenKeyTransactedEx: {
    operation: 'open',
    parameters: parameters({ ...OPENED, OpenOptions: 'options', TransactionHandle: 'pointer' }),
  },
  CreateKey: {
    operation: 'open',
    entries: 'subkeys',
    parameters: parameters({ ...CREATED, Disposition: 'numberOut' }),
  },
  CreateKeyTransacted: {
    operation: 'open',
    entries: 'subkeys',
    parameters: parameters({ ...CREATED, TransactionHandle: 'pointer', Disposition: 'numberOut' }),
  },
  QueryKey: { ...INFORMS, operation: 'describe', parameters: parameters({ KeyHandle: 'key', ...INFORMATION }) },
  QueryValueKey: {
    ...INFORMS,
    operation: 'read',
    needs: Right.KEY_QUERY_VALUE,
    parameters: parameters({ KeyHandle: 'key', ValueName: 'countedName', ...INFORMATION }),
  },
  EnumerateKey: {
    ...INFORMS,
    operation: 'enumerate',
    entries: 'subkeys',
    needs: Right.KEY_ENUMERATE_SUB_KEYS,
    parameters: parameters({ KeyHandle: 'key', Index: 'index', ...INFORMATION }),
  },
  EnumerateValueKey: {
    ...INFORMS,
    operation: 'enumerate',
    entries: 'values',
    needs: Right.KEY_QUERY_VALUE,
    parameters: parameters({ KeyHandle: 'key', Index: 'index', ...INFORMATION }),
  },
  SetValueKey: {
    operation: 'write',
    text: 'wide',
    changes: true,
    needs: Right.KEY_SET_VALUE,
    parameters: parameters({
      KeyHandle: 'key',
      ValueName: 'countedName',
      TitleIndex: 'number',
      Type: 'type',
      Data: 'data',
      DataSize: 'dataSize',
    }),
  },
  DeleteValueKey: {
    operation: 'delete',
    entries: 'values',
    changes: true,
    needs: Right.KEY_SET_VALUE,
    parameters: parameters({ KeyHandle: 'key', ValueName: 'countedName' }),
  },
  DeleteKey: { operation: 'other', changes: true, needs: Right.DELETE, parameters: parameters({ KeyHandle: 'key' }) },
  RenameKey: { operation: 'other', changes: true, parameters: parameters({ KeyHandle: 'key', NewName: 'pointer' }) },
  FlushKey: { operation: 'other', changes: true, parameters: parameters({ KeyHandle: 'key' }) },
};

function prefixed(prefix: string): Record<string, Row> {
  return Object.fromEntries(Object.entries(ROWS).map(([name, row]) => [prefix + name, row]));
}

export const NTDLL = family('ntdll', prefixed('Nt'), { status: 'ntstatus', closedBy: 'NtClose' });

/** Windows checks no rights for a call that comes from the kernel. */
export const KERNEL = family(
  'ntdll',
  {
    ...prefixed('Zw'),
    IoOpenDeviceRegistryKey: {
      operation: 'open',
      parameters: parameters({
        DeviceObject: 'pointer',
        DevInstKeyType: 'number',
        DesiredAccess: 'access',
        DeviceRegKey: 'newKey',
      }),
    },
    IoOpenDeviceInterfaceRegistryKey: {
      operation: 'open',
      parameters: parameters({ SymbolicLinkName: 'pointer', DesiredAccess: 'access', DeviceInterfaceRegKey: 'newKey' }),
    },
  },
  { status: 'ntstatus', closedBy: 'ZwClose', ignoresAccess: true },
);

/** These close handles of every kind, so a call to one is a registry call only when it is given a key. */
export const HANDLE_CLOSERS: Readonly<Record<'NtClose' | 'ZwClose' | 'CloseHandle', ApiFunction>> = family('ntdll', {
  NtClose: { operation: 'close', status: 'ntstatus', parameters: parameters({ Handle: 'key' }) },
  ZwClose: { operation: 'close', status: 'ntstatus', parameters: parameters({ Handle: 'key' }) },
  CloseHandle: { operation: 'close', failure: 'false', parameters: parameters({ hObject: 'key' }) },
});
