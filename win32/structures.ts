/** Structures of the Windows headers that programs read registry data into. */

export interface Structure {
  /** Its size apart from its strings, where that is the same in 32-bit and 64-bit programs. */
  readonly bytes?: number;
  /** The arrays of characters in it, each with its length. */
  readonly strings?: Readonly<Record<string, number>>;
  /** It comes as A and W, and without a suffix follows `TCHAR`. Any other has wide strings. */
  readonly suffixed?: true;
}

const TIME_ZONE_NAMES = { StandardName: 32, DaylightName: 32 };

export const STRUCTURES: ReadonlyMap<string, Structure> = new Map(
  Object.entries<Structure>({
    POINT: { bytes: 8 },
    SIZE: { bytes: 8 },
    RECT: { bytes: 16 },
    WINDOWPLACEMENT: { bytes: 44 },
    GUID: { bytes: 16 },
    CLSID: { bytes: 16 },
    LARGE_INTEGER: { bytes: 8 },
    ULARGE_INTEGER: { bytes: 8 },
    LUID: { bytes: 8 },
    FILETIME: { bytes: 8 },
    SYSTEMTIME: { bytes: 16 },
    TIME_ZONE_INFORMATION: { bytes: 44, strings: TIME_ZONE_NAMES },
    DYNAMIC_TIME_ZONE_INFORMATION: { bytes: 48, strings: { ...TIME_ZONE_NAMES, TimeZoneKeyName: 128 } },
    LOGFONT: { suffixed: true, bytes: 28, strings: { lfFaceName: 32 } },
    OSVERSIONINFO: { suffixed: true, bytes: 20, strings: { szCSDVersion: 128 } },
    OSVERSIONINFOEX: { suffixed: true, bytes: 28, strings: { szCSDVersion: 128 } },
    WIN32_FIND_DATA: { suffixed: true, strings: { cFileName: 260, cAlternateFileName: 14 } },
    DEVMODE: { suffixed: true, strings: { dmDeviceName: 32, dmFormName: 32 } },
    DISPLAY_DEVICE: {
      suffixed: true,
      bytes: 8,
      strings: { DeviceName: 32, DeviceString: 128, DeviceID: 128, DeviceKey: 128 },
    },
    NOTIFYICONDATA: { suffixed: true, strings: { szTip: 128, szInfo: 256, szInfoTitle: 64 } },
  }),
);
