/** Where Wine's reg.exe is known to differ from that of Windows, which the simulator follows. */

/** Wine words its messages in its own way, and prints all of them on standard output. Each row is one meaning. */
const MESSAGES = {
  done: /(?:reg: )?The operation completed successfully\.?\r\n/,
  missing: /ERROR: The system was unable to find .*\r\n|reg: Unable to find the specified registry .*\r\n/,
  badKey: /ERROR: Invalid key name.*\r\n.*\r\n|reg: Invalid (?:system|registry) key\r\n/,
  badSyntax:
    /ERROR: Invalid syntax.*\r\n.*\r\n|reg: (?:Invalid (?:syntax|command line)|Unsupported registry data type).*\r\n/,
  badData: /ERROR: Invalid value specified.*\r\n.*\r\n|reg: The option \[\/d\] must be .*\r\n/,
  sameKey: /ERROR: The registry entry cannot be copied .*\r\n|reg: The source and destination .*\r\n/,
  noFile: /ERROR: Error opening the file.*\r\n|reg: The file .* was not found.*\r\n/,
  badFile: /ERROR: The specified file is not a registry file.*\r\n/,
  matches: /End of search: (\d+) .*\r\n|Search complete\. .* (\d+)\r\n/,
};

/** The text with each message replaced by its meaning. */
export function messagesIn(text) {
  return Object.entries(MESSAGES).reduce(
    (result, [meaning, wording]) => result.replace(wording, meaning === 'matches' ? '<$1$2 matches>' : `<${meaning}>`),
    text,
  );
}

const operationOf = (line) => /\w+/.exec(line)[0].toLowerCase();

/** `amend` gives the parts of Wine's outcome that Windows would give otherwise. All the rest must still agree. */
export const DIFFERENCES = [
  {
    title: 'Windows reports the success of copy, export and import',
    amend: ({ status, text }, line) =>
      status === 0 && text === '' && ['copy', 'export', 'import'].includes(operationOf(line)) && { text: '<done>' },
  },
  {
    title: 'Windows says that a file is no registry file',
    amend: ({ status, text }, line) =>
      status === 1 && text === '' && operationOf(line) === 'import' && { text: '<badFile>' },
  },
  {
    title: 'Windows exits with 1 when a search finds nothing',
    amend: ({ text }) => text.endsWith('<0 matches>') && { status: 1 },
  },
  {
    title: 'Windows prints the number in a REG_QWORD',
    amend({ text, keys }, line) {
      let values = [];
      const amended = text.split('\r\n').map((row) => {
        if (row.startsWith('HKEY_')) values = valuesAt(keys, row, /reg:32/i.test(line));
        const name = /^ {4}(.*) {4}REG_QWORD {4}\(null\)$/.exec(row)?.[1];
        const hex = values.find(([other]) => printed(other || '(Default)').toLowerCase() === name?.toLowerCase())?.[2];
        return hex ? row.replace('(null)', `0x${Buffer.from(hex, 'hex').readBigUInt64LE().toString(16)}`) : row;
      });
      return { text: amended.join('\r\n') };
    },
  },
];

/** In code page 437, read as Latin-1. */
const printed = (name) => name.replaceAll('é', '\x82');

function valuesAt(keys, printedPath, is32) {
  const path = printedPath
    .replace('HKEY_CURRENT_USER', 'HKCU')
    .replace('HKEY_LOCAL_MACHINE\\SOFTWARE', is32 ? 'HKLM\\SOFTWARE\\WOW6432Node' : 'HKLM\\SOFTWARE');
  return Object.entries(keys).find(([key]) => printed(key).toLowerCase() === path.toLowerCase())?.[1] ?? [];
}
