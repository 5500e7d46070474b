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
/** It begins with a word, which makes a search several times quicker than one that begins with a quote. */
const REG_COMMAND = new RegExp(
  String.raw`(?:reg|REG|Reg)(?:\.(?:exe|EXE)\b| +(?:${OPERATION}|${OPERATION.toUpperCase()}|Query|Add|Delete|\$\{|['"])|(?<alone>(?<=${QUOTE}...)${QUOTE}))`,
  'g',
);
const PACKAGE = new RegExp(`${QUOTE}(?:npm:)?(?:${ROUTE_PACKAGES.join('|')})(?:${QUOTE}|@)`);
/** A part of each name. */
const PACKAGE_MARK = /reg(?:edit|istry[-'"`@]|(?<=winreg))/;
const OTHER_COMMAND = new RegExp(String.raw`(?:setx|SETX|Setx)(?:[. ]|${QUOTE})`);
/** The word "reg" by itself has many meanings, so an operation, a root or a launcher must be there too. */
const ARGUMENT = new RegExp(String.raw`${QUOTE}(?:${OPERATION}${QUOTE}|HK[CLUE])|\b(?:exec(?:File|Sync|a)|spawn)`, 'i');

function mentionsReg(text: string): boolean {
  let isAlone = false;
  for (const { groups } of text.matchAll(REG_COMMAND)) {
    if (groups?.alone === undefined) return true;
    isAlone = true;
  }
  return isAlone && ARGUMENT.test(text);
}

/** Whether source text may hold a command, or an import of a package. */
export function mentionsRoute(text: string): boolean {
  const holds = (mark: string): boolean => text.includes(mark);
  if (mentionsReg(text) || OTHER_COMMAND.test(text) || POWERSHELL_MARKS.some(holds)) return true;
  return (PACKAGE_MARK.test(text) || holds('-edit')) && PACKAGE.test(text);
}
