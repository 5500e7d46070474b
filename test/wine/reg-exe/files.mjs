import fs from 'node:fs';
import path from 'node:path';

/** The keys that the command lines can change. */
export const ROOTS = ['HKCU\\Software\\Sim', 'HKLM\\SOFTWARE\\Sim', 'HKLM\\SOFTWARE\\WOW6432Node\\Sim'];

const HEADER = 'Windows Registry Editor Version 5.00\r\n\r\n';
const KEY = 'HKEY_CURRENT_USER\\Software\\Sim';
/** What the command lines import. */
export const FILES = {
  'values.reg': `${HEADER}[${KEY}\\A]\r\n@="default"\r\n"a"=dword:0000002a\r\n"b"=hex(7):78,00,00,00,00,00\r\n"say \\"hi\\""="C:\\\\"\r\n`,
  'remove.reg': `${HEADER}[-${KEY}\\A\\B]\r\n\r\n[${KEY}]\r\n"a"=-\r\n"b"=hex(b):01,00,00,00,02,00,00,00\r\n`,
  'machine.reg': `${HEADER}[HKEY_LOCAL_MACHINE\\SOFTWARE\\Sim\\A]\r\n"a"=hex(2):25,00,00,00\r\n`,
  'other.txt': 'This is no registry file.\r\n',
};

export function writeFiles(folder) {
  for (const [name, text] of Object.entries(FILES))
    fs.writeFileSync(path.join(folder, name), `\ufeff${text}`, 'utf16le');
}
