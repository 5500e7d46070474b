import { ADVAPI32 } from './advapi32.js';
import type { ApiFunction } from './api.js';

const DESKTOP_TWINS = [
  'RegOpenKeyEx',
  'RegCreateKeyEx',
  'RegCloseKey',
  'RegEnumKeyEx',
  'RegEnumValue',
  'RegQueryInfoKey',
  'RegQueryValueEx',
  'RegSetValueEx',
  'RegDeleteKey',
  'RegDeleteValue',
] as const;

/** Windows CE takes the desktop's parameters, always wide, and ignores access masks. */
export const RAPI: readonly ApiFunction[] = DESKTOP_TWINS.map((name) => ({
  ...ADVAPI32[name],
  name: `Ce${name}`,
  library: 'rapi',
  text: 'wide',
  closedBy: 'CeRegCloseKey',
  needs: undefined,
  ignoresAccess: true,
  allowsLeadingBackslash: true,
}));
