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
const POWERSHELL = String.raw`::SetEnvironmentVariable|-ItemProperty`;

/** A string, or a piece of a template, that names such a command or its program. */
export const COMMAND = new RegExp(
  String.raw`(?:^|[\s"'&|;\\/]|system32)(?:reg(?:\.exe\b|"?\s*$|"?\s+${OPERATION}\b)|setx(?:\.exe)?(?:$|["\s]))|${POWERSHELL}`,
  'i',
);

export const SETS_CODE_PAGE = /\bchcp\b|::OutputEncoding/i;

/** Such a string in source text, or an import of a package. */
const MENTION = new RegExp(
  [
    String.raw`(?:reg|REG|Reg)(?:\.(?:exe|EXE)\b| +(?:${OPERATION}|${OPERATION.toUpperCase()}|Query|Add|Delete|\$\{|['"]))`,
    String.raw`['"\x60](?:npm:)?(?:${ROUTE_PACKAGES.join('|')})['"\x60@]`,
    String.raw`(?:setx|SETX|Setx)[.'"\x60 ]`,
    POWERSHELL,
    String.raw`['"\x60](?:reg|REG|Reg)(?<alone>['"\x60])`,
  ].join('|'),
  'g',
);
/** The word "reg" by itself has many meanings, so an operation or a root must be there too. */
const ARGUMENT = new RegExp(String.raw`['"\x60](?:${OPERATION}['"\x60]|HK[CLUE])|\b(?:exec|spawn)`, 'i');

export function mentionsRoute(text: string): boolean {
  let isAlone = false;
  MENTION.lastIndex = 0;
  for (let match = MENTION.exec(text); match; match = MENTION.exec(text)) {
    if (match.groups?.alone === undefined) return true;
    isAlone = true;
  }
  return isAlone && ARGUMENT.test(text);
}
