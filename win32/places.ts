/** Keys whose data Windows itself interprets, and folders whose names matter to that. Paths are without their root. */
import { PredefinedKey } from './constants.js';

/** Whether the values of a key are environment variables: the user's or the machine's. */
export function isEnvironmentKey(root: number | undefined, path: string): boolean {
  if (/(?:^|\\)Control\\+Session Manager\\+Environment\\*$/i.test(path)) return true;
  if (root === PredefinedKey.HKEY_USERS) return /^\\*[^\\]+\\+Environment\\*$/i.test(path);
  return root === PredefinedKey.HKEY_CURRENT_USER && /^\\*Environment\\*$/i.test(path);
}

/** Each value of such a key is a command line that runs at logon. */
export const RUN_KEY = /(?:^|\\)CurrentVersion\\+(?:Policies\\+Explorer\\+)?Run(?:Once)?\\*$/i;

/** The default value of such a key is the command line of a verb. */
export const COMMAND_KEY = /(?:^|\\)command\\*$/i;

/** Environment variables that hold a folder whose path has a space on many machines. */
export const FOLDER_VARIABLE =
  /^(?:(?:LOCAL)?APPDATA|USERPROFILE|HOME(?:PATH)?|TE?MP|(?:Common)?Program(?:Files(?:\(x86\))?|W6432))$/i;

/** What lies under the Windows folder, whose path has no space. */
export const SYSTEM_PROGRAM =
  /\\(?:System32|SysWOW64)\\|\\(?:cmd|[cw]script|explorer|mshta|msiexec|notepad|powershell|regedit|regsvr32|rundll32)\.exe$/i;
