import { RegQueryValueExW } from './advapi32.js';

const text = (data, bytes) => data.toString('utf16le', 0, bytes).replace(/\0+$/, '');

export function readProduct(key) {
  const data = Buffer.alloc(512);
  const size = [data.length];
  if (RegQueryValueExW(key, 'Vendor', null, null, data, size) !== 0) return null;
  const vendor = text(data, size[0]);
  if (RegQueryValueExW(key, 'Title', null, null, data, size) !== 0) return null;
  return { vendor, title: text(data, size[0]) };
}
