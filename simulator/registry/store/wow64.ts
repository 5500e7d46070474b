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

/** Where the key that a 32-bit program calls `path` is kept. */
export function redirect(path: Path): Path {
  const inClasses = belowClasses(path);
  if (inClasses) {
    const redirected = REDIRECTED_CLASSES.some((prefix) => startsWith(inClasses, prefix));
    return redirected ? path.toSpliced(-inClasses.length, 0, WOW_NODE) : path;
  }
  if (!startsWith(path, SOFTWARE)) return path;
  const inSoftware = path.slice(SOFTWARE.length);
  if (startsWith(inSoftware, [WOW_NODE])) return redirect(path.toSpliced(SOFTWARE.length, 1));
  const shared = SHARED_SOFTWARE.some((prefix) => startsWith(inSoftware, prefix));
  return shared ? path : path.toSpliced(SOFTWARE.length, 0, WOW_NODE);
}
