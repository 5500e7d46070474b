import { family, parameters, type Row } from '../api.js';
import { Right } from '../constants.js';

const OPENS = {
  operation: 'open',
  failure: 'false',
  ownership: 'scoped',
  chains: true,
  allowsLeadingBackslash: true,
  advice: { access: 'Pass it to `Create`, or set `Access`, before `OpenKey`.' },
} as const;

const ON_VALUE = parameters({ Self: 'otherKey', CurrentKey: 'key', Name: 'valueName' });
const ON_KEY = parameters({ Self: 'otherKey', CurrentKey: 'key' });
const BY_PATH = parameters({ Self: 'otherKey', Key: 'text' });

const READS: Row = { operation: 'read', returns: 'value', needs: Right.KEY_QUERY_VALUE, parameters: ON_VALUE };
const WRITES: Row = { operation: 'write', needs: Right.KEY_SET_VALUE, parameters: ON_VALUE };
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
      advice: { access: 'Open it with `OpenKey`.' },
      parameters: parameters({ Self: 'otherKey', Parent: 'key', Key: 'subKey', CurrentKey: 'newKey' }),
    },
    CloseKey: { operation: 'close', idempotent: true, parameters: parameters({ CurrentKey: 'key' }) },
    KeyExists: { operation: 'other', parameters: BY_PATH },
    CreateKey: { operation: 'other', parameters: BY_PATH },
    ValueExists: READS,
    GetDataSize: READS,
    GetDataType: READS,
    GetDataAsString: READS,
    ReadString: READS,
    ReadInteger: READS,
    ReadInt64: READS,
    ReadUInt: READS,
    ReadUInt64: READS,
    ReadBool: READS,
    ReadFloat: READS,
    ReadCurrency: READS,
    ReadDate: READS,
    ReadTime: READS,
    ReadDateTime: READS,
    ReadBinaryData: READS,
    ReadMultiString: READS,
    ReadStringList: READS,
    ReadStringArray: READS,
    WriteString: WRITES,
    WriteExpandString: WRITES,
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
    GetKeyNames: { operation: 'describe', needs: Right.KEY_ENUMERATE_SUB_KEYS, parameters: ON_KEY },
    GetValueNames: { operation: 'describe', needs: Right.KEY_QUERY_VALUE, parameters: ON_KEY },
    HasSubKeys: { operation: 'describe', parameters: ON_KEY },
    GetKeyInfo: {
      operation: 'describe',
      failure: 'false',
      parameters: [...ON_KEY, ...parameters({ Value: 'structOut' })],
    },
    GetDataInfo: {
      operation: 'describe',
      failure: 'false',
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
