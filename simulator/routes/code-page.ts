import { OEM_CODE_PAGES } from '../../win32/commands/code-pages.js';
import { ansiEncoding, type Encoding } from '../registry/text.js';

const ASCII = String.fromCharCode(...Array(128).keys());

/** Undefined for a number that is no code page, or one that is not simulated. What a page lacks becomes `?`. */
export function consoleEncoding(codePage: number): Encoding | undefined {
  const upperHalf = OEM_CODE_PAGES.get(codePage);
  if (upperHalf) return tableEncoding(ASCII + upperHalf);
  try {
    return ansiEncoding(codePage);
  } catch {
    return undefined;
  }
}

function tableEncoding(characters: string): Encoding {
  const substitute = (unit: string): string => {
    const byte = characters.indexOf(unit);
    return byte < 0 ? '?' : String.fromCharCode(byte);
  };
  return {
    width: 1,
    encode: (text) => Buffer.from(text.replace(/[\u0080-\uffff]/g, substitute), 'latin1'),
    decode: (bytes) => Array.from(bytes, (byte) => characters[byte]).join(''),
  };
}
