/** Windows splits a stored command line at its first space, unless the program's path is in quotes. */
import { COMMAND_KEY, FOLDER_VARIABLE, RUN_KEY, SYSTEM_PROGRAM } from '../../win32/places.js';
import type { Request } from '../calls.js';
import type { Cursor } from '../interpret/cursor.js';
import type { Subscriber } from '../interpret/events.js';
import { keyPathOf } from '../interpret/location.js';
import { dataWritten } from '../interpret/written.js';
import { reportIfAlways } from '../reporting/drafts.js';
import { HOLE, OTHER_HOLE, PATH_HOLE, spell, withoutMarks } from '../state/spelling.js';
import { isNullPointer } from '../state/values.js';

const STARTS_WITH_PATH = new RegExp(`^${PATH_HOLE}`);
/** A drive, a variable or an unknown folder, then more folders, and the name of a program. */
const PROGRAM = new RegExp(
  String.raw`^(?<start>[a-z]:|%(?<variable>[^%]+)%|${OTHER_HOLE})(?<folders>[^":]*?[\\/])[^":\\/]*?\.(?:exe|com|bat|cmd)(?!\S)`,
  'i',
);
const STARTS_WITH_HOLE = new RegExp(String.raw`^${HOLE}[\\/]`);

function startsWithUnquotedPath(command: string): boolean {
  if (STARTS_WITH_PATH.test(command)) return true;
  const match = PROGRAM.exec(command);
  const { variable = '', folders = '' } = match?.groups ?? {};
  if (!match || !/^[\\/]/.test(folders) || / [/-]/.test(folders)) return false;
  if (folders.includes(' ') || FOLDER_VARIABLE.test(variable)) return true;
  return STARTS_WITH_HOLE.test(command) && !SYSTEM_PROGRAM.test(match[0]);
}

function kindOfKey(request: Request): 'a Run key' | 'a `command` key' | undefined {
  const path = spell(keyPathOf(request));
  if (RUN_KEY.test(path)) return 'a Run key';
  const name = request.subject.get('valueName');
  const isDefault = !name || isNullPointer(name) || spell(name) === '';
  return isDefault && COMMAND_KEY.test(path) ? 'a `command` key' : undefined;
}

function checkCommand(cursor: Cursor, request: Request): void {
  // The quotes may have been there, and lost to the shell.
  if (request.api.operation !== 'write' || request.faulty.includes('value')) return;
  const data = dataWritten(cursor, request);
  const key = data && kindOfKey(request);
  if (!key) return;
  const evidence = { argument: request.siteOf('data') ?? request.siteOf('value') };
  const isUnquoted = startsWithUnquotedPath(withoutMarks(spell(data)));
  reportIfAlways(cursor, request, 'unquotedProgram', isUnquoted && { key }, { evidence });
}

export const unquotedCommandCheck: Subscriber = { calling: checkCommand };
