/** Tells from text alone whether a script may take one of these routes. Most code that starts programs does not. */

export const ROUTE_PACKAGES = [
  'winreg',
  'winreglib',
  'regedit',
  'regedit-rs',
  'registry-js',
  'rage-edit',
  'windows-native-registry',
  '@vscode/windows-registry',
];

const OPERATION = '(?:query|add|delete|copy|import|export)';

/** A string, or a piece of a template, that names such a command or its program. */
export const COMMAND = new RegExp(
  String.raw`(?:^|[\s"'&|;\\/]|system32)(?:reg(?:\.exe\b|"?\s*$|"?\s+${OPERATION}\b)|setx(?:\.exe)?(?:$|["\s]))|::SetEnvironmentVariable|-ItemProperty`,
  'i',
);

export const SETS_CODE_PAGE = /\bchcp\b|::OutputEncoding/i;

const QUOTE = '[\'"`]';
const REG_COMMAND = new RegExp(
  String.raw`(?:reg|REG|Reg)(?:\.(?:exe|EXE)\b| +(?:${OPERATION}|${OPERATION.toUpperCase()}|Query|Add|Delete|\$\{|['"])|(?<alone>(?<=${QUOTE}...)${QUOTE}))`,
  'y',
);
const PACKAGE = new RegExp(`${QUOTE}(?:npm:)?(?:${ROUTE_PACKAGES.join('|')})(?:${QUOTE}|@)`);
/** With `rage-edit`, a part of each name. */
const PACKAGE_MARK = /reg(?:edit|istry[-'"`@]|(?<=winreg))/y;
const OTHER_COMMAND = new RegExp(String.raw`(?:setx|SETX|Setx)(?:[. ]|${QUOTE})`, 'y');
/** The word "reg" by itself has many meanings, so an operation, a root or a launcher must be there too. */
const ARGUMENT = new RegExp(String.raw`${QUOTE}(?:${OPERATION}${QUOTE}|HK[CLUE])|\b(?:exec(?:File|Sync|a)|spawn)`, 'i');

/**
 * Where a word may stand, in lower case, in upper case or with a capital. Every script is searched, and looking for the
 * word's last letter, which must be a rare one, takes a tenth of the time that a regular expression does.
 */
function placesOf(word: string, text: string): number[] {
  const places: number[] = [];
  const last = word.length - 1;
  for (const spelling of [word, word.toUpperCase()]) {
    const [before, letter] = [spelling.charCodeAt(last - 1), spelling.charAt(last)];
    for (let at = text.indexOf(letter, last); at >= 0; at = text.indexOf(letter, at + 1)) {
      if (text.charCodeAt(at - 1) === before) places.push(at - last);
    }
  }
  return places;
}

function matchAt(place: number, pattern: RegExp, text: string): RegExpExecArray | null {
  pattern.lastIndex = place;
  return pattern.exec(text);
}

function mentionsReg(text: string): boolean {
  let isAlone = false;
  let mayImport = placesOf('rag', text).some((place) => text.startsWith('rage-edit', place));
  for (const place of placesOf('reg', text)) {
    const command = matchAt(place, REG_COMMAND, text);
    if (command && command.groups?.alone === undefined) return true;
    isAlone ||= command !== null;
    mayImport ||= matchAt(place, PACKAGE_MARK, text) !== null;
  }
  return (isAlone && ARGUMENT.test(text)) || (mayImport && PACKAGE.test(text));
}

/** Whether source text may hold a command, or an import of a package. */
export function mentionsRoute(text: string): boolean {
  if (mentionsReg(text) || placesOf('setx', text).some((place) => matchAt(place, OTHER_COMMAND, text))) return true;
  return text.includes('::SetEnvironmentVariable') || (text.includes('ItemProperty') && text.includes('-ItemProperty'));
}
