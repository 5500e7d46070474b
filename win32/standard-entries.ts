/**
 * The keys and values that every Windows has. A key implies those above it.
 *
 * Those of the user, and those under SYSTEM, are in all of the six user hives and four system hives of real machines
 * that the regipy and Registry parsers keep as test data (github.com/mkorman90/regipy, github.com/EricZimmerman/Registry).
 * The others are set up by Wine as well: see its wine.inf, wineboot.c and advapi32/tests/crypt.c.
 */
import { PredefinedKey } from './constants.js';

/** Each key, with slashes, and the names of its values, with commas between them. */
type Listing = Readonly<Record<string, string>>;

const WINDOWS = 'Software/Microsoft/Windows/CurrentVersion';
const WINDOWS_NT = 'Software/Microsoft/Windows NT/CurrentVersion';
const CONTROL = 'System/CurrentControlSet/Control';
const SERVICES = 'System/CurrentControlSet/Services';

const USER: Listing = {
  'AppEvents/EventLabels': '',
  'AppEvents/Schemes': '',
  Console: 'CursorSize,FontSize,HistoryBufferSize,InsertMode,PopupColors,QuickEdit,ScreenColors',
  'Control Panel/Accessibility': '',
  'Control Panel/Colors': 'Background,ButtonFace,Hilight,HilightText,Menu,Window,WindowText',
  'Control Panel/Cursors': 'Arrow,Hand,Wait',
  'Control Panel/Desktop':
    'CursorBlinkRate,DragFullWindows,FontSmoothing,MenuShowDelay,TileWallpaper,WallpaperStyle,WheelScrollLines',
  'Control Panel/Desktop/WindowMetrics': '',
  'Control Panel/International':
    'Locale,LocaleName,sCurrency,sDecimal,sList,sLongDate,sShortDate,sThousand,sTimeFormat',
  'Control Panel/International/Geo': 'Nation',
  'Control Panel/Keyboard': 'InitialKeyboardIndicators,KeyboardDelay,KeyboardSpeed',
  'Control Panel/Mouse': 'DoubleClickSpeed,MouseHoverTime,MouseSensitivity,MouseSpeed,SwapMouseButtons',
  'Control Panel/Sound': 'Beep,ExtendedSounds',
  Environment: 'TEMP,TMP',
  'Keyboard Layout/Preload': '1',
  'Keyboard Layout/Substitutes': '',
  'Software/Microsoft/Windows/DWM': '',
  [`${WINDOWS}/Explorer/Advanced`]: '',
  [`${WINDOWS}/Explorer/Shell Folders`]: '',
  [`${WINDOWS}/Explorer/User Shell Folders`]: 'AppData,Desktop,Local AppData,Personal,Programs,Start Menu,Startup',
  [`${WINDOWS}/Internet Settings/Connections`]: '',
  [`${WINDOWS}/Themes`]: '',
  [`${WINDOWS_NT}/Windows`]: '',
  'Software/Policies/Microsoft/Windows': '',
};

const MACHINE: Listing = {
  'Hardware/Description/System/CentralProcessor/0': 'Identifier,ProcessorNameString,VendorIdentifier,~MHz',
  'Software/Microsoft/Cryptography': 'MachineGuid',
  [WINDOWS]: 'CommonFilesDir,ProgramFilesDir',
  [`${WINDOWS}/App Paths`]: '',
  [`${WINDOWS}/Policies/System`]: '',
  [`${WINDOWS}/Run`]: '',
  [`${WINDOWS}/Shell Extensions/Approved`]: '',
  [`${WINDOWS}/Uninstall`]: '',
  [WINDOWS_NT]: 'CurrentBuild,CurrentBuildNumber,CurrentVersion,InstallDate,ProductName,SystemRoot',
  [`${WINDOWS_NT}/Image File Execution Options`]: '',
  [`${WINDOWS_NT}/Winlogon`]: 'Shell',
  'Software/Policies': '',
  [`${CONTROL}/Class/{4D36E968-E325-11CE-BFC1-08002BE10318}`]: '',
  [`${CONTROL}/Class/{4D36E972-E325-11CE-BFC1-08002BE10318}`]: '',
  [`${CONTROL}/ComputerName/ComputerName`]: 'ComputerName',
  [`${CONTROL}/CrashControl`]: 'AutoReboot,CrashDumpEnabled,DumpFile,MinidumpDir',
  [`${CONTROL}/DeviceClasses`]: '',
  [`${CONTROL}/FileSystem`]: '',
  [`${CONTROL}/GraphicsDrivers`]: '',
  [`${CONTROL}/Keyboard Layout`]: '',
  [`${CONTROL}/Keyboard Layouts`]: '',
  [`${CONTROL}/Lsa`]: 'Authentication Packages,Notification Packages',
  [`${CONTROL}/Network/{4D36E972-E325-11CE-BFC1-08002BE10318}`]: '',
  [`${CONTROL}/Nls/CodePage`]: '',
  [`${CONTROL}/Nls/Language`]: 'Default,InstallLanguage',
  [`${CONTROL}/Power/PowerSettings`]: '',
  [`${CONTROL}/PriorityControl`]: 'Win32PrioritySeparation',
  [`${CONTROL}/ProductOptions`]: 'ProductSuite,ProductType',
  [`${CONTROL}/Session Manager`]: 'BootExecute',
  [`${CONTROL}/Session Manager/Environment`]: 'ComSpec,OS,Path,PATHEXT,PROCESSOR_ARCHITECTURE,TEMP,TMP,windir',
  [`${CONTROL}/Session Manager/Memory Management`]: 'PagingFiles',
  [`${CONTROL}/Session Manager/Power`]: '',
  [`${CONTROL}/Terminal Server`]: 'fDenyTSConnections',
  [`${CONTROL}/TimeZoneInformation`]: 'Bias,TimeZoneKeyName',
  [`${CONTROL}/Video`]: '',
  [`${CONTROL}/Windows`]: '',
  [`${SERVICES}/EventLog/Application`]: '',
  [`${SERVICES}/EventLog/Security`]: '',
  [`${SERVICES}/EventLog/System`]: '',
  [`${SERVICES}/LanmanServer/Parameters`]: '',
  [`${SERVICES}/SharedAccess/Parameters/FirewallPolicy`]: '',
  [`${SERVICES}/Tcpip/Parameters`]: 'DataBasePath,Hostname',
  [`${SERVICES}/Tcpip6/Parameters/Interfaces`]: '',
  'System/Select': 'Current',
  'System/Setup': 'SystemSetupInProgress',
};

const CLASSES: Listing = {
  '*/shellex/ContextMenuHandlers': '',
  '.lnk': '',
  'exefile/shell/open/command': '',
  'Folder/shell': '',
  'Folder/shellex/ContextMenuHandlers': '',
  lnkfile: '',
};

/** Keys without which Windows does not run, under whichever root has them. */
const ESSENTIAL_KEYS = [
  'AppID',
  'Applications',
  'CLSID',
  'Interface',
  'TypeLib',
  'Environment',
  'Control Panel/Desktop',
  'Hardware/Description/System/CentralProcessor/0',
  'Software/Classes/CLSID',
  'Software/Microsoft/Cryptography',
  `${WINDOWS}/Explorer`,
  `${WINDOWS}/PropertySystem/PropertyHandlers`,
  `${WINDOWS_NT}/Fonts`,
  `${WINDOWS_NT}/FontSubstitutes`,
  `${WINDOWS_NT}/ProfileList`,
  `${WINDOWS_NT}/Winlogon`,
  `${CONTROL}/Class`,
  `${CONTROL}/Session Manager/Environment`,
  'System/CurrentControlSet/Enum',
  `${SERVICES}/EventLog`,
  `${SERVICES}/Tcpip/Parameters/Interfaces`,
].map((path) => normalized(path.replaceAll('/', '\\')));

function normalized(path: string): string {
  return `\\${path.toLowerCase()}\\`.replace(/\\+/g, '\\');
}

function table(listing: Listing): [path: string, values: string[]][] {
  return Object.entries(listing).map(([path, values]) => [
    normalized(path.replaceAll('/', '\\')),
    values.toLowerCase().split(',').filter(Boolean),
  ]);
}

const STANDARD_KEYS = new Map([
  [PredefinedKey.HKEY_CURRENT_USER, table(USER)],
  [PredefinedKey.HKEY_LOCAL_MACHINE, table(MACHINE)],
  [PredefinedKey.HKEY_CLASSES_ROOT, table(CLASSES)],
] as [number, ReturnType<typeof table>][]);

/** `path` is relative to a predefined key. */
export function isEssentialKey(path: string): boolean {
  const wanted = normalized(path);
  return ESSENTIAL_KEYS.some((key) => key.startsWith(wanted));
}

/** Whether every Windows has this key, or this value of it. Unlike an essential key, it can be deleted. */
export function isStandardEntry(root: number, path: string, value?: string): boolean {
  const wanted = normalized(path);
  const keys = STANDARD_KEYS.get(root) ?? [];
  if (value === undefined) return isEssentialKey(path) || keys.some(([key]) => key.startsWith(wanted));
  return keys.some(([key, values]) => key === wanted && values.includes(value.toLowerCase()));
}

/** Keys that Windows reads, and that are there only once somebody has set a policy or a feature in them. */
const CREATED_ON_DEMAND = /\\(policies|featurecontrol)\\./;
/** The policy keys of the machine that some versions of Windows come with. They are not among those checked above. */
const PRESET_POLICIES = Object.entries({
  [`${WINDOWS}/Policies`]: 'ActiveDesktop,Attachments,DataCollection,Explorer,Ext,NonEnum,System/Audit,System/UIPI',
  'Software/Policies/Microsoft':
    'Cryptography/Configuration/SSL/00010002,Peernet,SystemCertificates,TPM,Windows Defender,Windows NT/Terminal Services/Client',
  'Software/Policies/Microsoft/Windows':
    'Appx,BITS,CurrentVersion/Internet Settings,DataCollection,IPSec,Network Connections,NetworkProvider/HardenedPaths,Safer/CodeIdentifiers,SettingSync,System,WcmSvc',
}).flatMap(([parent, keys]) => keys.split(',').map((key) => normalized(`${parent}/${key}`.replaceAll('/', '\\'))));
/** Windows has more keys in these trees than any table could list, and other programs fill `Classes`. */
const PROGRAMS_OWN = /^\\software\\(?!(wow6432node\\)?(microsoft|classes|clients|registeredapplications)\\)./;

/** Whether Windows may come with a key that is not a standard one. Its drivers fill `SYSTEM` with more than can be listed. */
export function mayComeWithWindows(root: number, path: string): boolean {
  if (root !== PredefinedKey.HKEY_LOCAL_MACHINE) return false;
  const key = normalized(path);
  if (CREATED_ON_DEMAND.test(key)) return PRESET_POLICIES.some((preset) => preset.startsWith(key));
  return key.startsWith('\\system\\');
}

/** Whether a key is missing until a program creates it. An installer may have done so, except for each user. */
export function isMissingAtFirst(root: number, path: string): boolean {
  if (isStandardEntry(root, path) || mayComeWithWindows(root, path)) return false;
  const key = normalized(path);
  return CREATED_ON_DEMAND.test(key) || (root === PredefinedKey.HKEY_CURRENT_USER && PROGRAMS_OWN.test(key));
}
