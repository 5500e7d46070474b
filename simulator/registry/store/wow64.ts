/** The 32-bit view of the registry, as on Windows 7 and later ("Registry Keys Affected by WOW64"). */
import { belowClasses, SOFTWARE, splitPath, startsWith, WOW_NODE, type Path } from './layout.js';

const under = (parent: string, names: string[]): string[] => names.map((name) => `${parent}\\${name}`);

/** Everything in HKLM\SOFTWARE is redirected, except these and Classes. */
const SHARED_SOFTWARE = [
  'Clients',
  'Policies',
  'RegisteredApplications',
  ...under('Microsoft', [
    'COM3',
    ...under('Cryptography', ['Calais\\Current', 'Calais\\Readers', 'Services']),
    ...under('CTF', ['SystemShared', 'TIP']),
    'DFS',
    'Driver Signing',
    'EnterpriseCertificates',
    'EventSystem',
    'MSMQ',
    'Non-Driver Signing',
    'Notepad\\DefaultFonts',
    'OLE',
    'RAS',
    'RPC',
    'Shared Tools\\MSInfo',
    'SystemCertificates',
    'TermServLicensing',
    'TransactionServer',
    ...under('Windows\\CurrentVersion', [
      'App Paths',
      'Control Panel\\Cursors\\Schemes',
      ...under('Explorer', ['AutoplayHandlers', 'DriveIcons', 'KindMap']),
      'Group Policy',
      'Policies',
      'PreviewHandlers',
      'Setup',
      'Telephony\\Locations',
    ]),
    ...under('Windows NT\\CurrentVersion', [
      'Console',
      'FontDpi',
      'FontLink',
      'FontMapper',
      'Fonts',
      'FontSubstitutes',
      'Gre_Initialize',
      'Image File Execution Options',
      'Language Pack',
      'NetworkCards',
      'Perflib',
      'Ports',
      'Print',
      'ProfileList',
      'Time Zones',
    ]),
  ]),
].map(splitPath);

/** Everything in the two Classes keys is shared, except these. */
const REDIRECTED_CLASSES = ['CLSID', 'DirectShow', 'Interface', 'Media Type', 'MediaFoundation'].map(splitPath);

/** Where the key that a 32-bit program calls `path` is kept. It may spell out one WOW6432Node; a second is a plain name. */
export function redirect(path: Path): Path {
  const inClasses = belowClasses(path);
  const below = inClasses ?? (startsWith(path, SOFTWARE) ? path.slice(SOFTWARE.length) : undefined);
  if (!below) return path;
  const at = path.length - below.length;
  if (startsWith(below, [WOW_NODE])) {
    return below.length === 1 || startsWith(below, [WOW_NODE, WOW_NODE]) ? path : redirect(path.toSpliced(at, 1));
  }
  const isIn = (keys: readonly Path[]): boolean => keys.some((prefix) => startsWith(below, prefix));
  const redirected = inClasses ? isIn(REDIRECTED_CLASSES) : !isIn(SHARED_SOFTWARE);
  return redirected ? path.toSpliced(at, 0, WOW_NODE) : path;
}
