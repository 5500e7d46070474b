/** A shell splits its line at each space outside quotes, and a quote inside quotes ends them. */
import type { Role } from '../../win32/api.js';
import { splitCommandLine, type Word } from '../../win32/commands/command-line.js';
import type { Request } from '../calls.js';
import type { Cursor } from '../interpret/cursor.js';
import type { Subscriber } from '../interpret/events.js';
import { acquit, report } from '../reporting/drafts.js';
import type { ToolCommand } from '../state/command.js';
import { hasHole, OTHER_HOLE, PATH_HOLE, spell, withEllipses } from '../state/spelling.js';

const HOLDS_PATH = new RegExp(PATH_HOLE);
const HOLDS_UNKNOWN_TEXT = new RegExp(OTHER_HOLE);
const FAULTS = ['quotesInQuotes', 'escapedQuote', 'pathOutsideQuotes', 'spaceOutsideQuotes'] as const;

interface Trouble {
  readonly fault: (typeof FAULTS)[number];
  readonly word: string;
}

/** `""a b" c"`. Three quotes in a row are a way to escape one. */
function nestsQuotes({ written, bare }: Word): boolean {
  const quotes = written.replace(/\\./g, '').split('"').length - 1;
  return written.startsWith('"') && quotes >= 4 && bare !== '' && !written.includes('"""');
}

/** `"C:\Acme\" /f`, where the last quote is escaped and the switches after it become part of the text. */
function swallowsSwitches({ written }: Word): boolean {
  return /^"[^"]*[^\\"]\\" +\/\w+(?: [^"]*)?$/.test(written);
}

function troubleIn({ words: [, ...words], arguments: { stray }, key }: ToolCommand): Trouble | undefined {
  const nested = words.find(nestsQuotes);
  if (nested) return { fault: 'quotesInQuotes', word: nested.written };
  const open = words.find(swallowsSwitches);
  if (open) return { fault: 'escapedQuote', word: open.written };
  // Programs join the paths of keys with the same functions as those of files.
  const path = words.find(({ text, bare }) => HOLDS_PATH.test(bare) && text !== key);
  if (path) return { fault: 'pathOutsideQuotes', word: path.written };
  const [leftOver] = stray;
  const isText = leftOver !== undefined && !hasHole(leftOver.charAt(0)) && !/^[/-]\w{1,2}$|^\/reg:/i.test(leftOver);
  return isText ? { fault: 'spaceOutsideQuotes', word: leftOver } : undefined;
}

function checkLine(cursor: Cursor, request: Request, command: ToolCommand): void {
  const trouble = troubleIn(command);
  if (trouble) {
    request.faulty = [...request.faulty, 'keyPath', 'value'];
    return report(cursor, request, trouble.fault, { word: withEllipses(trouble.word) });
  }
  for (const fault of FAULTS) acquit(request.summary, fault, 'on some path all is quoted');
  if (command.words.slice(1).some(({ text }) => HOLDS_UNKNOWN_TEXT.test(text)))
    report(cursor, request, 'unknownTextInShell', {}, { option: 'pedantic' });
}

function isSplit(request: Request, role: Role): boolean {
  const given = request.argument(role);
  const [, word, other] = given ? splitCommandLine(`reg ${spell(given)}`) : [];
  return other !== undefined || HOLDS_PATH.test(word?.bare ?? '');
}

function checkJoined(cursor: Cursor, request: Request): void {
  const role = (['valueName', 'value'] as const).find((each) => isSplit(request, each));
  if (!role) return acquit(request.summary, 'spaceForWinreg', 'on some path there is no space');
  request.faulty = [...request.faulty, 'value'];
  report(cursor, request, 'spaceForWinreg', { part: role === 'value' ? 'data' : 'name' });
}

function checkQuoting(cursor: Cursor, request: Request): void {
  const { command } = request.native;
  if (command?.form === 'line') checkLine(cursor, request, command);
  else if (request.api.spelling?.unquoted) checkJoined(cursor, request);
}

export const shellQuotingCheck: Subscriber = { calling: checkQuoting };
