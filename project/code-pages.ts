/**
 * Tells which Windows code page a file is in. In the East Asian ones the second byte of a character can be a backslash,
 * which, read by itself, would escape the quote or the line end after it.
 */

export type CodePage = 'shift_jis' | 'gbk' | 'big5' | 'windows-1252' | 'mostly-utf-8';

/** The patterns apply to bytes, read as Latin-1. */
interface Layout {
  readonly name: CodePage;
  /** The bytes of one character outside ASCII. */
  readonly character: RegExp;
}

interface EastAsianLayout extends Layout {
  /** The characters of which everyday text mostly consists. */
  readonly common: RegExp;
}

const PAIR = /[\x81-\xFE][\x40-\x7E\x80-\xFE]|[\x80-\xFF]/g;

const WESTERN: Layout = { name: 'windows-1252', character: /[\x80-\xFF]/g };
const MOSTLY_UTF_8: Layout = {
  name: 'mostly-utf-8',
  character: /[\xC2-\xDF][\x80-\xBF]|[\xE0-\xEF][\x80-\xBF]{2}|[\xF0-\xF4][\x80-\xBF]{3}|[\x80-\xFF]/g,
};
const EAST_ASIAN: readonly EastAsianLayout[] = [
  {
    name: 'shift_jis',
    character: /[\x81-\x9F\xE0-\xFC][\x40-\x7E\x80-\xFC]|[\x80-\xFF]/g,
    common: /^[\x81-\x83\x88-\x98]/,
  },
  { name: 'gbk', character: PAIR, common: /^[\xA1-\xA3\xB0-\xD7][\xA1-\xFE]/ },
  { name: 'big5', character: PAIR, common: /^[\xA1-\xC6][\x40-\x7E\xA1-\xFE]/ },
];

/** Bytes 0x80 to 0x9F. The rest is Latin-1, for which some versions of Node take the whole encoding. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';
const HALF_WIDTH_KANA = /[\xA1-\xDF]/;
const LETTER = /[a-z]/i;
const NOT_ASCII = /[\x80-\xFF]/;
/** What follows a backslash that would be out of place: the end of the line, or of a string. */
const CLOSING = /^(?:[\r\n]|["'][\r\n;,) ])/;

/** How much one character speaks for a code page. */
const EVIDENCE = { hidesBackslash: 6, common: 2, kana: 0, rare: -1, accent: -2, broken: -4 };
const SAMPLE_CHARACTERS = 2000;

function evidenceOf({ 0: character, index, input }: RegExpExecArray, { name, common }: EastAsianLayout): number {
  const second = character[1];
  if (!second) return name === 'shift_jis' && HALF_WIDTH_KANA.test(character) ? EVIDENCE.kana : EVIDENCE.broken;
  const before = input.slice(Math.max(0, index - 2), index);
  const after = input.slice(index + 2, index + 4);
  // An accented letter in a Western word also makes a pair with the byte after it.
  const standsAlone = !NOT_ASCII.test(before + second + after.charAt(0));
  if (standsAlone && (/[a-z]$/i.test(before) || (LETTER.test(second) && LETTER.test(after.charAt(0))))) {
    return EVIDENCE.accent;
  }
  const frequency = common.test(character) ? EVIDENCE.common : EVIDENCE.rare;
  return frequency + (second === '\\' && CLOSING.test(after) ? EVIDENCE.hidesBackslash : 0);
}

/** As after an edit in an editor that knew no better. Text in a code page is valid UTF-8 only here and there. */
function isMostlyUtf8(bytes: string): boolean {
  const sequences = bytes.match(MOSTLY_UTF_8.character) ?? [];
  return 2 * sequences.filter(({ length }) => length > 1).length >= sequences.length;
}

function layoutOf(bytes: string): Layout {
  if (isMostlyUtf8(bytes)) return MOSTLY_UTF_8;
  let best = { layout: WESTERN, score: 0 };
  for (const layout of EAST_ASIAN) {
    let [score, seen] = [0, 0];
    for (const match of bytes.matchAll(layout.character)) {
      score += evidenceOf(match, layout);
      if (++seen === SAMPLE_CHARACTERS) break;
    }
    if (score > best.score) best = { layout, score };
  }
  return best.layout;
}

function fromWindows1252(bytes: string): string {
  return bytes.replace(/[\x80-\x9F]/g, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80));
}

/** What is not valid in the code page, such as a Western name in a Japanese file, is read as Windows-1252. */
function characterDecoder({ name }: Layout): (bytes: string) => string {
  if (name === WESTERN.name) return fromWindows1252;
  const decoder = new TextDecoder(name === MOSTLY_UTF_8.name ? 'utf-8' : name);
  return (bytes) => {
    const character = decoder.decode(Buffer.from(bytes, 'latin1'));
    return character.includes('\uFFFD') ? fromWindows1252(bytes) : character;
  };
}

/** A file in any other code page is misspelt, but is written back as it was. */
export function decodeCodePage(content: Buffer): {
  text: string;
  encoding: CodePage;
  encode?: (text: string) => Uint8Array;
} {
  const bytes = content.toString('latin1');
  const layout = layoutOf(bytes);
  const decodeCharacter = characterDecoder(layout);
  const characters = new Map<string, string>();
  const text = bytes.replace(layout.character, (sequence) => {
    const character = characters.get(sequence) ?? decodeCharacter(sequence);
    characters.set(sequence, character);
    return character;
  });

  // Node has no encoders, but a fix adds no character that the file lacks.
  const sequences = new Map(Array.from(characters, ([sequence, character]) => [character, sequence]));
  const toBytes = (edited: string) => edited.replace(/\P{ASCII}/gu, (each) => sequences.get(each) ?? each);
  const encode = (edited: string) => Buffer.from(toBytes(edited), 'latin1');
  return { text, encoding: layout.name, encode: toBytes(text) === bytes ? encode : undefined };
}
