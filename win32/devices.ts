import { family, parameters } from './api.js';

/** Device keys are ordinary keys, closed by RegCloseKey. */
export const SETUPAPI = family(
  'setupapi',
  {
    SetupDiOpenDevRegKey: {
      operation: 'open',
      parameters: parameters({
        DeviceInfoSet: 'pointer',
        DeviceInfoData: 'pointer',
        Scope: 'number',
        HwProfile: 'number',
        KeyType: 'number',
        samDesired: 'access',
      }),
    },
    SetupDiCreateDevRegKey: {
      operation: 'open',
      text: 'suffixed',
      parameters: parameters({
        DeviceInfoSet: 'pointer',
        DeviceInfoData: 'pointer',
        Scope: 'number',
        HwProfile: 'number',
        KeyType: 'number',
        InfHandle: 'pointer',
        InfSectionName: 'text',
      }),
    },
    SetupDiOpenClassRegKey: {
      operation: 'open',
      parameters: parameters({ ClassGuid: 'pointer', samDesired: 'access' }),
    },
    SetupDiOpenClassRegKeyEx: {
      operation: 'open',
      text: 'suffixed',
      parameters: parameters({
        ClassGuid: 'pointer',
        samDesired: 'access',
        Flags: 'number',
        MachineName: 'machine',
        Reserved: 'reservedPointer',
      }),
    },
    SetupDiOpenDeviceInterfaceRegKey: {
      operation: 'open',
      parameters: parameters({
        DeviceInfoSet: 'pointer',
        DeviceInterfaceData: 'pointer',
        Reserved: 'reserved',
        samDesired: 'access',
      }),
    },
  },
  { failure: 'invalid-handle', returns: 'key' },
);

export const CFGMGR32 = family('cfgmgr32', {
  CM_Open_DevNode_Key: {
    operation: 'open',
    parameters: parameters({
      dnDevNode: 'number',
      samDesired: 'access',
      ulHardwareProfile: 'number',
      Disposition: 'number',
      phkDevice: 'newKey',
      ulFlags: 'number',
    }),
  },
});
