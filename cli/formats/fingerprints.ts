/** What lets a service recognise a report again in a later run. */
import { createRequire } from 'node:module';
import type { Report } from '../result.js';
import { linesOf } from './format.js';

/** Tells equal values apart by how often each has occurred so far. */
function occurrenceCounter(): (value: string) => string {
  const seen = new Map<string, number>();
  return (value) => {
    const occurrence = (seen.get(value) ?? 0) + 1;
    seen.set(value, occurrence);
    return String(occurrence);
  };
}

/** Names each report by its file, fault and code, so that it keeps its identity when lines move or are indented. */
export function codeFingerprinter(name: string, text = ''): (report: Report) => string {
  // It is slow to load, and most formats do without it.
  const { createHash } = createRequire(import.meta.url)('node:crypto') as typeof import('node:crypto');
  const lines = linesOf(text);
  const occurrenceOf = occurrenceCounter();
  return ({ ruleId, messageId, line, endLine = line }) => {
    const code = lines
      .slice(line - 1, endLine)
      .join('')
      .replace(/\s+/g, '');
    const hash = createHash('sha256')
      .update(JSON.stringify([name, ruleId, messageId, code]))
      .digest('hex')
      .slice(0, 32);
    return `${hash}:${occurrenceOf(hash)}`;
  };
}

const LINE_HASH = { characters: 100, base: 37n, endOfFile: '\uFFFF' };

/**
 * GitHub's `primaryLocationLineHash`: a polynomial hash of the first 100 characters from the start of the line that
 * are neither spaces nor tabs. Its upload action works out the same value where a log has none, so alerts that came in
 * that way keep their identity.
 */
export function lineHasher(text = ''): (line: number) => string {
  const lines = linesOf(text).map((line) => line.replace(/[ \t]+/g, ''));
  const squeezed = lines.join('\n') + LINE_HASH.endOfFile + '\0'.repeat(LINE_HASH.characters);
  const occurrenceOf = occurrenceCounter();
  let start = 0;
  const windows = lines.map((line) => {
    const characters = squeezed.slice(start, start + LINE_HASH.characters);
    start += line.length + 1;
    return { characters, occurrence: occurrenceOf(characters) };
  });
  return (line) => {
    const { characters = '', occurrence = '1' } = windows[line - 1] ?? {};
    const hash = characters.split('').reduce((sum, each) => sum * LINE_HASH.base + BigInt(each.charCodeAt(0)), 0n);
    return `${BigInt.asUintN(64, hash).toString(16)}:${occurrence}`;
  };
}
