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
const POWERSHELL_MARKS = ['::SetEnvironmentVariable', '-ItemProperty'];

/** A string, or a piece of a template, that names such a command or its program. */
export const COMMAND = new RegExp(
  String.raw`(?:^|[\s"'&|;\\/]|system32)(?:reg(?:\.exe\b|"?\s*$|"?\s+${OPERATION}\b)|setx(?:\.exe)?(?:$|["\s]))|${POWERSHELL_MARKS.join('|')}`,
  'i',
);

export const SETS_CODE_PAGE = /\bchcp\b|::OutputEncoding/i;

const QUOTE = '[\'"`]';
const REG_COMMAND = new RegExp(
  String.raw`(?:reg|REG|Reg)(?:\.(?:exe|EXE)\b| +(?:${OPERATION}|${OPERATION.toUpperCase()}|Query|Add|Delete|\$\{|['"])|(?<alone>(?<=${QUOTE}...)${QUOTE}))`,
  'y',
);
const PACKAGE = new RegExp(`${QUOTE}(?:npm:)?(?:${ROUTE_PACKAGES.join('|')})(?:${QUOTE}|@)`);
/** A part of each name. */
const PACKAGE_MARK = /reg(?:edit|istry[-'"`@]|(?<=winreg))|rage-edit/y;
const OTHER_COMMAND = new RegExp(String.raw`(?:setx|SETX|Setx)(?:[. ]|${QUOTE})`, 'y');
/** The word "reg" by itself has many meanings, so an operation, a root or a launcher must be there too. */
const ARGUMENT = new RegExp(String.raw`${QUOTE}(?:${OPERATION}${QUOTE}|HK[CLUE])|\b(?:exec(?:File|Sync|a)|spawn)`, 'i');

/**
 * Where words may begin that end in a rare letter. Every script is searched, and looking for one letter takes a tenth
 * of the time that a regular expression does.
 */
function startsOfWords(text: string, length: number, before: string, last: string): number[] {
  const starts: number[] = [];
  for (let at = text.indexOf(last, length - 1); at >= 0; at = text.indexOf(last, at + 1)) {
    if (before.includes(text.charAt(at - 1))) starts.push(at + 1 - length);
  }
  return starts;
}

function matchesAt(starts: readonly number[], pattern: RegExp, text: string): RegExpExecArray[] {
  return starts.flatMap((start) => {
    pattern.lastIndex = start;
    const match = pattern.exec(text);
    return match ? [match] : [];
  });
}

/** Whether source text may hold a command, or an import of a package. */
export function mentionsRoute(text: string): boolean {
  const regs = [...startsOfWords(text, 3, 'ea', 'g'), ...startsOfWords(text, 3, 'E', 'G')];
  const commands = matchesAt(regs, REG_COMMAND, text);
  if (commands.some(({ groups }) => groups?.alone === undefined)) return true;
  if (commands.length > 0 && ARGUMENT.test(text)) return true;
  if (matchesAt(regs, PACKAGE_MARK, text).length > 0 && PACKAGE.test(text)) return true;
  const setxs = [...startsOfWords(text, 4, 't', 'x'), ...startsOfWords(text, 4, 'T', 'X')];
  return matchesAt(setxs, OTHER_COMMAND, text).length > 0 || POWERSHELL_MARKS.some((mark) => text.includes(mark));
}
