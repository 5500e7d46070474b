/** The offline registry library, which works on hive files. Its keys have no access masks. */
import { ADVAPI32 } from './advapi32.js';
import { family, parameters, type ApiFunction, type Row } from './api.js';

/** A row like that of a `Reg` function, which takes no reserved arguments. */
function like({ operation, entries, changes, parameters: all }: ApiFunction): Row {
  return { operation, entries, changes, parameters: all.filter(({ role }) => !role.startsWith('reserved')) };
}

export const OFFREG = family(
  'offreg',
  {
    OROpenHive: {
      operation: 'open',
      closedBy: 'ORCloseHive',
      parameters: parameters({ lpHivePath: 'text', phkResult: 'newKey' }),
    },
    ORCreateHive: { operation: 'open', closedBy: 'ORCloseHive', parameters: parameters({ phkResult: 'newKey' }) },
    ORCloseHive: like(ADVAPI32.RegCloseKey),
    ORSaveHive: {
      operation: 'other',
      changes: true,
      parameters: parameters({
        Handle: 'key',
        lpHivePath: 'text',
        dwOsMajorVersion: 'number',
        dwOsMinorVersion: 'number',
      }),
    },
    OROpenKey: like(ADVAPI32.RegOpenKey),
    ORCreateKey: {
      operation: 'open',
      entries: 'subkeys',
      parameters: parameters({
        Handle: 'key',
        lpSubKey: 'subKey',
        lpClass: 'text',
        dwOptions: 'options',
        pSecurityDescriptor: 'pointer',
        phkResult: 'newKey',
        pdwDisposition: 'numberOut',
      }),
    },
    ORCloseKey: like(ADVAPI32.RegCloseKey),
    ORDeleteKey: like(ADVAPI32.RegDeleteKey),
    ORDeleteValue: like(ADVAPI32.RegDeleteValue),
    ORQueryInfoKey: like(ADVAPI32.RegQueryInfoKey),
    OREnumKey: like(ADVAPI32.RegEnumKeyEx),
    OREnumValue: like(ADVAPI32.RegEnumValue),
    ORSetValue: like(ADVAPI32.RegSetValueEx),
    ORGetValue: {
      operation: 'read',
      terminates: true,
      parameters: ADVAPI32.RegGetValue.parameters.filter(({ role }) => role !== 'restriction'),
    },
  },
  { text: 'wide', closedBy: 'ORCloseKey', ignoresAccess: true },
);
