import { family, parameters, type Row } from '../api.js';
import { Right, ValueType } from '../constants.js';

const UNFILLED = 'which is still the one that was open before, if any';

const OPENS = {
  operation: 'open',
  failure: 'false',
  ownership: 'scoped',
  chains: true,
  allowsLeadingBackslash: true,
  advice: {
    access: 'Pass it to `Create`, or set `Access`, before `OpenKey`.',
    readOnly: 'Open it with `OpenKeyReadOnly`.',
    create: 'Pass `True` for `CanCreate`.',
    unfilled: UNFILLED,
  },
} as const;

const ON_VALUE = parameters({ Self: 'otherKey', CurrentKey: 'key', Name: 'valueName' });
const ON_KEY = parameters({ Self: 'otherKey', CurrentKey: 'key' });
const BY_PATH = parameters({ Self: 'otherKey', Key: 'text' });
const ON_SUBKEY = parameters({ Self: 'otherKey', Parent: 'key', Key: 'subKey' });

const READS: Row = { operation: 'read', returns: 'value', needs: Right.KEY_QUERY_VALUE, parameters: ON_VALUE };
/** A missing string reads as empty, but any other missing value raises an exception. So does one of another type. */
const demands = (reads: number): Row => ({
  ...READS,
  reads,
  throwsIfMissing: true,
  advice: { missing: 'Ask `ValueExists` first.' },
});
const WRITES: Row = { operation: 'write', needs: Right.KEY_SET_VALUE, parameters: ON_VALUE };
const writesText = (writes: number): Row => ({
  ...WRITES,
  writes,
  advice: { expand: 'Use `WriteExpandString`.' },
  parameters: [...ON_VALUE, ...parameters({ Value: 'value' })],
});
const LISTS = { operation: 'describe', listsNames: true, returns: 'value' } as const;
const CHANGES: Row = { operation: 'other', failure: 'false', changes: true, parameters: BY_PATH };

/**
 * The TRegistry class of Delphi and Free Pascal. The object counts as a key that `Create` opens and `Free` closes;
 * the key that it holds goes with it. Exceptions are left out: they tell nothing that the rules use.
 */
export const TREGISTRY = family(
  'TRegistry',
  {
    Create: {
      operation: 'open',
      returns: 'key',
      parameters: [],
      advice: { leak: 'The object created here is not freed', close: 'Call `Free` in a `finally`.' },
    },
    Free: { operation: 'close', parameters: parameters({ Self: 'key' }) },
    OpenKey: {
      ...OPENS,
      parameters: parameters({
        Self: 'otherKey',
        Parent: 'key',
        Key: 'subKey',
        Access: 'access',
        CurrentKey: 'newKey',
      }),
    },
    OpenKeyReadOnly: {
      ...OPENS,
      grants: Right.KEY_READ,
      advice: { access: 'Open it with `OpenKey`.', unfilled: UNFILLED },
      parameters: parameters({ Self: 'otherKey', Parent: 'key', Key: 'subKey', View: 'view', CurrentKey: 'newKey' }),
    },
    CloseKey: { operation: 'close', idempotent: true, parameters: parameters({ CurrentKey: 'key' }) },
    KeyExists: { operation: 'other', allowsLeadingBackslash: true, parameters: ON_SUBKEY },
    CreateKey: { operation: 'write', allowsLeadingBackslash: true, parameters: ON_SUBKEY },
    ValueExists: READS,
    GetDataSize: READS,
    GetDataType: { ...READS, tellsType: true },
    GetDataAsString: READS,
    ReadString: { ...READS, reads: ValueType.REG_SZ },
    ReadInteger: demands(ValueType.REG_DWORD),
    ReadInt64: demands(ValueType.REG_QWORD),
    ReadUInt: demands(ValueType.REG_DWORD),
    ReadUInt64: demands(ValueType.REG_QWORD),
    ReadBool: demands(ValueType.REG_DWORD),
    ReadFloat: demands(ValueType.REG_BINARY),
    ReadCurrency: demands(ValueType.REG_BINARY),
    ReadDate: demands(ValueType.REG_BINARY),
    ReadTime: demands(ValueType.REG_BINARY),
    ReadDateTime: demands(ValueType.REG_BINARY),
    ReadBinaryData: READS,
    ReadMultiString: READS,
    ReadStringList: READS,
    ReadStringArray: READS,
    WriteString: writesText(ValueType.REG_SZ),
    WriteExpandString: writesText(ValueType.REG_EXPAND_SZ),
    WriteInteger: WRITES,
    WriteInt64: WRITES,
    WriteUInt: WRITES,
    WriteUInt64: WRITES,
    WriteBool: WRITES,
    WriteFloat: WRITES,
    WriteCurrency: WRITES,
    WriteDate: WRITES,
    WriteTime: WRITES,
    WriteDateTime: WRITES,
    WriteBinaryData: WRITES,
    WriteMultiString: WRITES,
    WriteStringList: WRITES,
    WriteStringArray: WRITES,
    RenameValue: WRITES,
    DeleteValue: { ...WRITES, operation: 'delete', failure: 'false', changes: true },
    GetKeyNames: { ...LISTS, entries: 'subkeys', needs: Right.KEY_ENUMERATE_SUB_KEYS, parameters: ON_KEY },
    GetValueNames: { ...LISTS, entries: 'values', needs: Right.KEY_QUERY_VALUE, parameters: ON_KEY },
    HasSubKeys: { operation: 'describe', parameters: ON_KEY },
    GetKeyInfo: {
      operation: 'describe',
      failure: 'false',
      parameters: [...ON_KEY, ...parameters({ Value: 'structOut' })],
    },
    GetDataInfo: {
      operation: 'describe',
      failure: 'false',
      tellsType: true,
      needs: Right.KEY_QUERY_VALUE,
      parameters: [...ON_VALUE, ...parameters({ Value: 'structOut' })],
    },
    DeleteKey: CHANGES,
    SaveKey: CHANGES,
    LoadKey: CHANGES,
    UnLoadKey: CHANGES,
    RestoreKey: CHANGES,
    ReplaceKey: CHANGES,
    MoveKey: { operation: 'other', parameters: BY_PATH },
    RegistryConnect: { operation: 'other', parameters: BY_PATH },
  },
  { failure: 'never', managesBuffers: true, fixedType: true, terminates: true },
);
