/** Between stored data and the text that reg.exe takes and prints. */
import { nameIn, ValueType } from '../../../../win32/constants.js';
import type { RawValue } from '../../../registry/index.js';
import { asBuffer, beforeTerminator, UTF16 } from '../../../registry/text.js';

/** What stands between the strings of a REG_MULTI_SZ, unless the command names another character. */
const SEPARATOR = '\\0';

export function typeName(type: number): string {
  return nameIn(ValueType, type) ?? 'REG_NONE';
}

/** The bytes that `reg add` stores for `/d`. Undefined if the text does not suit the type. */
export function parseData(type: number, text: string | undefined, separator = SEPARATOR): Uint8Array | undefined {
  switch (type) {
    case ValueType.REG_DWORD:
    case ValueType.REG_DWORD_BIG_ENDIAN:
      // reg.exe stores both with the low byte first.
      return text === undefined ? undefined : parseInteger(text, 4);
    case ValueType.REG_QWORD:
      return parseInteger(text ?? '', 8);
    case ValueType.REG_BINARY:
      return parseBytes(text ?? '');
    case ValueType.REG_MULTI_SZ:
      return parseStrings(text ?? '', separator);
    default:
      return UTF16.encode(`${text ?? ''}\0`);
  }
}

function parseInteger(text: string, size: 4 | 8): Uint8Array | undefined {
  const signed = size === 8 && /^-\d+$/.test(text);
  if (!signed && !/^(?:0x[\da-f]+|[ \t]*\+?\d+|)$/i.test(text)) return undefined;
  const integer = BigInt(text);
  if ((signed ? -integer : integer) >> BigInt(8 * size) !== 0n) return undefined;
  return new Uint8Array(BigUint64Array.of(integer).buffer, 0, size);
}

function parseBytes(text: string): Uint8Array | undefined {
  return /^[\da-f]*$/i.test(text) ? Buffer.from(text.length % 2 ? `0${text}` : text, 'hex') : undefined;
}

/** One separator may end the text, but no string may be empty. */
function parseStrings(text: string, separator: string): Uint8Array | undefined {
  const strings = text.split(separator);
  if (strings.at(-1) === '') strings.pop();
  return strings.includes('') && text !== separator ? undefined : UTF16.encode([...strings, '\0'].join('\0'));
}

export function formatData({ type, data }: RawValue, separator = SEPARATOR): string {
  const bytes = asBuffer(data);
  switch (type) {
    case ValueType.REG_SZ:
    case ValueType.REG_EXPAND_SZ:
    case ValueType.REG_LINK:
      return beforeTerminator(UTF16.decode(data));
    case ValueType.REG_MULTI_SZ:
      return UTF16.decode(data)
        .replace(/\0+$/, '')
        .replaceAll('\0', () => separator);
    case ValueType.REG_DWORD:
    case ValueType.REG_DWORD_BIG_ENDIAN:
      return `0x${Buffer.concat([bytes], 4).readUInt32LE().toString(16)}`;
    case ValueType.REG_QWORD:
      return `0x${Buffer.concat([bytes], 8).readBigUInt64LE().toString(16)}`;
    default:
      return bytes.toString('hex').toUpperCase();
  }
}
