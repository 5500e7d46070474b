/** Keys that can never be found, because of how their path or their root is spelled. */
import type { Spelling } from '../../win32/api.js';
import { HIVES } from '../../win32/commands/reg.js';
import { PredefinedKey } from '../../win32/constants.js';
import type { Request } from '../calls.js';
import type { Cursor } from '../interpret/cursor.js';
import type { Subscriber } from '../interpret/events.js';
import { hasTakenPathBefore } from '../interpret/location.js';
import { report, reportIfAlways } from '../reporting/drafts.js';
import { hasHole, spell, withEllipses } from '../state/spelling.js';
import { LOST_BACKSLASH, type Value } from '../state/values.js';

const SHORT_NAMES = Object.keys(HIVES);
const LONG_NAMES = Object.keys(PredefinedKey);
const ROOTS = {
  short: { names: SHORT_NAMES, wanted: 'a short name such as HKCU' },
  long: { names: LONG_NAMES, wanted: 'a long name such as HKEY_CURRENT_USER' },
  any: { names: [...SHORT_NAMES, ...LONG_NAMES], wanted: 'a name such as HKCU, followed by a backslash' },
  number: { names: [], wanted: 'a number such as HK.CU' },
} satisfies Record<Spelling['hives'], { names: string[]; wanted: string }>;

/** What `\a`, `\b`, `\t`, `\n`, `\v`, `\f` and `\r` turn into. */
const ESCAPES = 'abtnvfr';
const FIRST_ESCAPE = 7;
const SWALLOWED = new RegExp(String.raw`${LOST_BACKSLASH}[^]?|(?<=\S)[\x07-\x0d](?=\S)`);

/** The escape as the program wrote it. */
function swallowedIn(text: string): string | undefined {
  const found = SWALLOWED.exec(text)?.[0];
  if (found === undefined) return undefined;
  return `\\${found.startsWith(LOST_BACKSLASH) ? withEllipses(found) : ESCAPES.charAt(found.charCodeAt(0) - FIRST_ESCAPE)}`;
}

/** What is given for a root, if that is certain not to be one. */
function wrongRoot(given: Value, isPath: boolean, { hives }: Spelling, isCommand: boolean): string | undefined {
  if (given.kind === 'pointer') return isPath ? 'an object' : undefined;
  const isString = given.kind === 'text' || (given.kind === 'constant' && typeof given.value === 'string');
  if (!isString) return undefined;
  // reg.exe skips spaces before a key.
  const text = isCommand ? spell(given).trimStart() : spell(given);
  const root = isPath ? (/^(?:\\\\[^\\]*\\?)?([^\\]*)/.exec(text)?.[1] ?? '') : text;
  const names: readonly string[] = ROOTS[hives].names;
  return root === '' || hasHole(root) || names.includes(isPath ? root.toUpperCase() : root) ? undefined : `'${root}'`;
}

function checkRoot(cursor: Cursor, request: Request, spelling: Spelling): void {
  const [hive, keyPath] = [request.argument('hive'), request.argument('keyPath')];
  const given = hive ?? keyPath;
  if (!given || request.native.command?.form === 'unclear') return;
  const root = wrongRoot(given, !hive, spelling, request.native.command !== undefined);
  reportIfAlways(cursor, request, 'unknownRoot', root !== undefined && { root, wanted: ROOTS[spelling.hives].wanted });
  const subKey = hive && request.subject.get('subKey');
  if (!subKey || subKey.kind === 'pointer') return;
  const path = spell(subKey);
  const repeatsRoot = ROOTS.any.names.includes(/^\\?(\w+)\\/.exec(path)?.[1] ?? '');
  reportIfAlways(cursor, request, 'rootInSubKey', repeatsRoot && {});
  const isJoined = spelling.leadingBackslash === true && !repeatsRoot && /^[\w/]/.test(path);
  reportIfAlways(cursor, request, 'missingBackslash', isJoined && {}, {
    evidence: { argument: request.siteOf('subKey') },
  });
}

function checkPath(cursor: Cursor, request: Request): void {
  const { spelling } = request.api;
  const given = request.argument('keyPath') ?? request.subject.get('subKey');
  if (!given || hasTakenPathBefore(request)) return;
  const escape = swallowedIn(spell(given)) ?? swallowedIn(request.native.command?.words[0]?.text ?? '');
  if (escape !== undefined) report(cursor, request, 'lostBackslash', { escape });
  else if (spelling) checkRoot(cursor, request, spelling);
}

export const keyPathsCheck: Subscriber = { calling: checkPath };
