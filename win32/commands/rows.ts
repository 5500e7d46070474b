/** A command is a registry call in another spelling. Its status is the exit code: success or not, and no more. */
import { family, parameters, type Row } from '../api.js';
import { ValueType } from '../constants.js';
import { SETX_LIMIT } from './reg.js';

const KEY = { path: 'keyPath', root: 'key', subKey: 'subKey', view: 'view' } as const;
const ON_KEY = parameters(KEY);
const ON_VALUE = parameters({ ...KEY, name: 'valueName' });
const WRITE: Row = {
  operation: 'write',
  writes: ValueType.REG_SZ,
  parameters: parameters({ ...KEY, name: 'valueName', type: 'valueType', data: 'value' }),
};
const OTHER: Row = { operation: 'other', parameters: ON_KEY };

const SHARED: Partial<Row> = { failure: 'false', managesBuffers: true, fixedType: true, allowsLeadingBackslash: true };

export const REG_EXE = family(
  'reg.exe',
  {
    'reg query': {
      operation: 'read',
      parameters: ON_VALUE,
      reading: { translated: true, codePage: true, unexpanded: true, dword: 'text' },
    },
    'reg add': { ...WRITE, changes: true },
    'reg delete': { operation: 'delete', changes: true, parameters: ON_VALUE },
    'reg copy': { ...OTHER, changes: true },
    'reg import': { ...OTHER, changes: true },
    'reg export': OTHER,
    /** Any other operation, or one that is not known. */
    reg: OTHER,
    setx: { ...WRITE, changes: true, cutsAt: SETX_LIMIT },
  },
  {
    ...SHARED,
    reading: { translated: true },
    spelling: { hives: 'any' },
    advice: { expand: 'Pass `/t REG_EXPAND_SZ`.', view32: '`/reg:32`', view64: '`/reg:64`' },
  },
);

const EXPAND_STRING = { expand: 'Write it with `Set-ItemProperty -Type ExpandString`.' };

/** A script goes on after most errors, so its exit code tells little of these. */
export const POWERSHELL = family(
  'powershell',
  {
    SetEnvironmentVariable: { ...WRITE, advice: EXPAND_STRING },
    'Get-ItemProperty': { operation: 'read', parameters: ON_VALUE },
    'Get-ItemPropertyValue': { operation: 'read', parameters: ON_VALUE },
    'Remove-ItemProperty': { operation: 'delete', parameters: ON_VALUE },
    'New-ItemProperty': { ...WRITE, advice: EXPAND_STRING },
    /** Without a type it keeps the one that the value has. */
    'Set-ItemProperty': { ...WRITE, writes: undefined, advice: EXPAND_STRING },
  },
  SHARED,
);
