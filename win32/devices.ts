/** The keys and the registry properties of devices. The keys are ordinary ones, closed by RegCloseKey. */
import { family, parameters, type Row } from './api.js';

const DEVICE = { DeviceInfoSet: 'pointer', DeviceInfoData: 'pointer' } as const;
const DEVICE_KEY = { ...DEVICE, Scope: 'number', HwProfile: 'number', KeyType: 'number' } as const;
const INTERFACE = { DeviceInfoSet: 'pointer', DeviceInterfaceData: 'pointer', Reserved: 'reserved' } as const;
const INF_SECTION = { InfHandle: 'pointer', InfSectionName: 'text' } as const;
const ON_MACHINE = { MachineName: 'machine', Reserved: 'reservedPointer' } as const;
const PROPERTY_READ = {
  Property: 'property',
  PropertyRegDataType: 'typeOut',
  PropertyBuffer: 'buffer',
  PropertyBufferSize: 'bufferCapacity',
  RequiredSize: 'sizeNeeded',
} as const;
const PROPERTY_WRITTEN = { Property: 'property', PropertyBuffer: 'data', PropertyBufferSize: 'dataSize' } as const;

/** Each property has one type, and strings among them are terminated. */
const READS = { operation: 'read', text: 'suffixed', probeFails: true, terminates: true, fixedType: true } as const;
const WRITES = { operation: 'write', text: 'suffixed', changes: true } as const;
const DELETES = { operation: 'delete', changes: true } as const;
const GIVES_KEY = { operation: 'open', failure: 'invalid-handle', returns: 'key' } as const;
const CREATES_KEY = { ...GIVES_KEY, text: 'suffixed', entries: 'subkeys' } as const;

export const SETUPAPI = family(
  'setupapi',
  {
    SetupDiOpenDevRegKey: { ...GIVES_KEY, parameters: parameters({ ...DEVICE_KEY, samDesired: 'access' }) },
    SetupDiCreateDevRegKey: { ...CREATES_KEY, parameters: parameters({ ...DEVICE_KEY, ...INF_SECTION }) },
    SetupDiDeleteDevRegKey: { ...DELETES, parameters: parameters(DEVICE_KEY) },
    SetupDiOpenClassRegKey: { ...GIVES_KEY, parameters: parameters({ ClassGuid: 'pointer', samDesired: 'access' }) },
    SetupDiOpenClassRegKeyEx: {
      ...GIVES_KEY,
      text: 'suffixed',
      parameters: parameters({ ClassGuid: 'pointer', samDesired: 'access', Flags: 'number', ...ON_MACHINE }),
    },
    SetupDiOpenDeviceInterfaceRegKey: { ...GIVES_KEY, parameters: parameters({ ...INTERFACE, samDesired: 'access' }) },
    SetupDiCreateDeviceInterfaceRegKey: {
      ...CREATES_KEY,
      parameters: parameters({ ...INTERFACE, samDesired: 'access', ...INF_SECTION }),
    },
    SetupDiDeleteDeviceInterfaceRegKey: { ...DELETES, parameters: parameters(INTERFACE) },
    SetupDiGetDeviceRegistryProperty: { ...READS, parameters: parameters({ ...DEVICE, ...PROPERTY_READ }) },
    SetupDiSetDeviceRegistryProperty: { ...WRITES, parameters: parameters({ ...DEVICE, ...PROPERTY_WRITTEN }) },
    SetupDiGetClassRegistryProperty: {
      ...READS,
      parameters: parameters({ ClassGuid: 'pointer', ...PROPERTY_READ, ...ON_MACHINE }),
    },
    SetupDiSetClassRegistryProperty: {
      ...WRITES,
      parameters: parameters({ ClassGuid: 'pointer', ...PROPERTY_WRITTEN, ...ON_MACHINE }),
    },
  },
  { failure: 'false', status: 'win32', setsLastError: true },
);

const OPENED = { Disposition: 'number', phkResult: 'newKey', ulFlags: 'number' } as const;
const CONFIG_READ = {
  ulProperty: 'property',
  pulRegDataType: 'typeOut',
  Buffer: 'buffer',
  pulLength: 'bufferSize',
  ulFlags: 'number',
} as const;
const CONFIG_WRITTEN = { ulProperty: 'property', Buffer: 'data', ulLength: 'dataSize', ulFlags: 'number' } as const;

function onMachine(row: Row): Row {
  return { ...row, parameters: [...row.parameters, ...parameters({ hMachine: 'pointer' })] };
}

/** Each of these has a twin, named with `_Ex`, that also takes a machine. */
const LOCAL: Readonly<Record<string, Row>> = {
  CM_Open_DevNode_Key: {
    operation: 'open',
    parameters: parameters({ dnDevNode: 'number', samDesired: 'access', ulHardwareProfile: 'number', ...OPENED }),
  },
  CM_Open_Class_Key: {
    operation: 'open',
    text: 'suffixed',
    parameters: parameters({ ClassGuid: 'pointer', pszClassName: 'text', samDesired: 'access', ...OPENED }),
  },
  CM_Open_Device_Interface_Key: {
    operation: 'open',
    text: 'suffixed',
    parameters: parameters({ pszDeviceInterface: 'text', samDesired: 'access', ...OPENED }),
  },
  CM_Delete_DevNode_Key: {
    ...DELETES,
    parameters: parameters({ dnDevNode: 'number', ulHardwareProfile: 'number', ulFlags: 'number' }),
  },
  CM_Delete_Class_Key: { ...DELETES, parameters: parameters({ ClassGuid: 'pointer', ulFlags: 'number' }) },
  CM_Get_DevNode_Registry_Property: { ...READS, parameters: parameters({ dnDevInst: 'device', ...CONFIG_READ }) },
  CM_Set_DevNode_Registry_Property: { ...WRITES, parameters: parameters({ dnDevInst: 'device', ...CONFIG_WRITTEN }) },
};

export const CFGMGR32 = family(
  'cfgmgr32',
  {
    ...LOCAL,
    ...Object.fromEntries(Object.entries(LOCAL).map(([name, row]) => [`${name}_Ex`, onMachine(row)])),
    CM_Get_Class_Registry_Property: onMachine({
      ...READS,
      parameters: parameters({ ClassGuid: 'pointer', ...CONFIG_READ }),
    }),
    CM_Set_Class_Registry_Property: onMachine({
      ...WRITES,
      parameters: parameters({ ClassGuid: 'pointer', ...CONFIG_WRITTEN }),
    }),
  },
  { status: 'configret' },
);
