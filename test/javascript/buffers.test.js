import { describe } from 'vitest';
import { programs } from './support.js';

/** Reads a string into a buffer that it fills exactly, and then decodes it in the given way. */
const reading = (decoding, rule) => `
  function f(key) {
    const size = [0];
    if (query(key, 'A', null, null, null, size) !== 0) return null;
    const data = Buffer.alloc(size[0]);
    if (query(key, 'A', null, null, data, size) !== 0) return null;${rule ? ` // expect: ${rule}` : ''}
    ${decoding}
  }`;

/** Writes `data`, which is built from `text` in the given way. */
const writing = (encoding, rule, size = 'data.byteLength') => `
  function f(key, name) {
    const text = name + '.txt';
    ${encoding}
    return set(key, 'A', 0, REG_SZ, data, ${size});${rule ? ` // expect: ${rule}` : ''}
  }`;

describe('decoding', () => {
  programs({
    'a terminator that is stripped': reading(String.raw`return data.toString('utf16le').replace(/\0+$/, '');`),
    'a terminator that is split off': reading(String.raw`return data.toString('ucs2').split('\u0000')[0];`),
    'a terminator that is tested in the text': reading(
      String.raw`const text = data.toString('utf16le', 0, size[0]); return text.endsWith('\0') ? text.slice(0, -1) : text;`,
    ),
    'a terminator that is tested by its code': reading(
      `const text = data.toString('utf16le', 0, size[0]); return text.charCodeAt(text.length - 1) === 0 ? text.slice(0, -1) : text;`,
    ),
    'a terminator that is tested by its index': reading(
      String.raw`const text = data.toString('utf16le', 0, size[0]); return text[text.length - 1] === '\0' ? text.slice(0, -1) : text;`,
    ),
    'a terminator that is tested in the bytes': reading(
      `let end = size[0]; if (end >= 2 && data.readUInt16LE(end - 2) === 0) end -= 2; return data.toString('utf16le', 0, end);`,
    ),
    'terminators that are trimmed in a loop': reading(
      `let end = size[0]; while (end >= 2 && data[end - 1] === 0 && data[end - 2] === 0) end -= 2; return data.subarray(0, end).toString('utf16le');`,
    ),
    'a blind slice': reading(`return data.toString('utf16le', 0, size[0]).slice(0, -1);`, 'require-terminator'),
    'a blind slice of the whole': reading(`return data.toString('utf16le').slice(0, -1);`, 'require-terminator'),
    'a blind substring': reading(
      `const text = data.toString('utf16le', 0, size[0]); return text.substring(0, text.length - 1);`,
      'require-terminator',
    ),
    'a blind cut that is kept from going negative': reading(
      `return data.toString('utf16le', 0, Math.max(0, size[0] - 2));`,
      'require-terminator',
    ),
    'a blind subarray': reading(
      `return new TextDecoder('utf-16le').decode(data.subarray(0, size[0] - 2));`,
      'require-terminator',
    ),
    'a blind negative end': reading(`return data.slice(0, -2).toString('utf16le');`, 'require-terminator'),
    'a scan by koffi': reading(`return koffi.decode(data, 'char16_t', -1);`, 'require-terminator'),
    'wide data as UTF-8': reading(`return data.toString('utf8', 0, size[0]);`, 'no-value-mismatch'),
    'wide data in the default encoding': reading(`return new TextDecoder().decode(data);`, 'no-value-mismatch'),
    'bytes as hex, or as a copy': reading(
      `return [data.toString('hex'), Buffer.from(data), new Uint8Array(data), [...data]];`,
    ),
    'a zeroed buffer is read to its end at most': `
      function f(key) {
        const data = Buffer.alloc(512);
        return query(key, 'A', null, null, data, [512]) ? null : data.toString('utf16le').split('\\0')[0];
      }`,
    'returned bytes as wide units': `
      function f(key) {
        const data = new Uint16Array(256), size = [data.byteLength];
        if (query(key, 'A', null, null, data, size) !== 0) return null; // expect: no-wrong-size
        return String.fromCharCode(...data.subarray(0, size[0]));
      }`,
    'a copy outlives a failed read': `
      function f(key) {
        const data = Buffer.alloc(64);
        if (query(key, 'A', null, null, data, [64]) !== 0) return null;
        const first = Buffer.from(data);
        return query(key, 'B', null, null, data, [64]) === 0 ? data : first;
      }`,
  });
});

describe('encoding', () => {
  const UNITS = 'for (let i = 0; i < text.length; i++) data[i] = text.charCodeAt(i);';
  programs({
    'with a terminator': writing(String.raw`const data = Buffer.from(text + '\0', 'utf16le');`),
    'without one': writing(`const data = Buffer.from(text, 'utf16le');`, 'require-terminator'),
    'in the default encoding': writing(String.raw`const data = Buffer.from(text + '\0');`, 'no-value-mismatch'),
    'by TextEncoder': writing(String.raw`const data = new TextEncoder().encode(text + '\0');`, 'no-value-mismatch'),
    'joined to a terminator': writing(`const data = Buffer.concat([Buffer.from(text, 'utf16le'), Buffer.alloc(2)]);`),
    'written with room to spare': writing(
      `const data = Buffer.alloc(text.length * 2 + 2); data.write(text, 0, 'utf16le');`,
    ),
    'written without': writing(
      `const data = Buffer.alloc(text.length * 2); data.write(text, 'utf16le');`,
      'require-terminator',
    ),
    'unit by unit': writing(`const data = new Uint16Array(text.length + 1); ${UNITS}`),
    'copied with room to spare': writing(
      `const raw = Buffer.from(text, 'utf16le'); const data = Buffer.alloc(raw.length + 2); raw.copy(data);`,
    ),
    'with characters for its size': writing(
      String.raw`const data = Buffer.from(text + '\0', 'utf16le');`,
      'no-wrong-size',
      'text.length + 1',
    ),
    'from a buffer of the caller': `function f(key, data) { return set(key, 'A', 0, REG_SZ, data, data.length); }`,
    'a number of the wrong size': `
      function f(key, value) {
        const data = Uint16Array.of(value);
        return set(key, 'A', 0, REG_DWORD, data, data.byteLength); // expect: no-value-mismatch
      }`,
  });
});

describe('cells', () => {
  const twice = (declaration, reset = '') => `
    function f(key) {
      const data = Buffer.alloc(64);
      ${declaration}
      if (query(key, 'A', null, null, data, size) !== 0) return false;
      ${reset}
      return query(key, 'B', null, null, data, size) === 0;${reset ? '' : ' // expect: no-stale-size'}
    }`;
  const CELLS = {
    'a Buffer': ['const size = Buffer.alloc(4); size.writeInt32LE(64);', 'size.writeUint32LE(64, 0);'],
    'a typed array': ['const size = Uint32Array.from([64]);', 'size.fill(64);'],
    'a typed array that is set': ['const size = new Int32Array([64]);', 'size.set([64]);'],
    'a DataView': [
      'const size = new Uint8Array(4), view = new DataView(size.buffer); view.setUint32(0, 64, true);',
      'view.setUint32(0, 64, true);',
    ],
    'an ArrayBuffer': [
      'const size = new ArrayBuffer(4); new Uint32Array(size)[0] = 64;',
      'new Uint32Array(size)[0] = 64;',
    ],
    'bytes in an array': ['const size = Buffer.from([64, 0, 0, 0]);', 'size.writeUIntLE(64, 0, 4);'],
    'a destructured array': ['const size = [64];', '[size[0]] = [64];'],
    'part of a larger buffer': [
      'const cells = Buffer.alloc(8), size = cells.subarray(4); cells.writeUInt32LE(64, 4);',
      'cells.writeUInt32LE(64, 4);',
    ],
  };
  for (const [name, [declaration, reset]] of Object.entries(CELLS)) {
    programs({ [`${name} goes stale`]: twice(declaration), [`${name} is reset`]: twice(declaration, reset) });
  }
  programs({
    'a handle needs eight bytes': `
      function f() {
        const out = Buffer.alloc(4);
        if (open(HKCU, 'A', 0, KEY_READ, out) === 0) close(out.readUInt32LE()); // expect: valid-binding
      }`,
    'a handle joined from two halves': `
      function f() {
        const out = Buffer.alloc(8);
        if (open(HKCU, 'A', 0, KEY_READ, out) === 0) close(out.readUInt32LE(0) + out.readUInt32LE(4) * 2 ** 32);
      }`,
    'a size clamped to its buffer': `
      function f(key) {
        const data = Buffer.alloc(64), size = [0];
        if (query(key, 'A', null, null, null, size) !== 0) return false;
        size[0] = Math.min(size[0], data.length);
        return query(key, 'A', null, null, data, size) === 0;
      }`,
    'a buffer rounded up': `
      function f(key) {
        const size = [0];
        if (query(key, 'A', null, null, null, size) !== 0) return false;
        const data = new Uint16Array(Math.ceil(size[0] / 2) + 1);
        return query(key, 'A', null, null, data, size) === 0;
      }`,
  });
});
