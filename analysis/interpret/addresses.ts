/** Spells the place of an entry, so that two calls can be seen to mean the same one by whatever keys they reach it. */
import { predefinedKeyOf } from '../../win32/constants.js';
import type { Request } from '../calls.js';
import type { Address } from '../state/found.js';
import { isNullPointer, numberOf, type Value } from '../state/values.js';
import { openOf } from './location.js';
import { piecesOf } from './text.js';

/** No name can hold it. */
const UNKNOWN = '\0';

function spellPiece(piece: Value): string {
  if (piece.kind === 'constant') return String(piece.value).replace(/\0+$/, '').toLowerCase();
  if (piece.kind === 'external') return UNKNOWN + piece.path + UNKNOWN;
  if (piece.kind === 'text') return spellPiece(piece.identity);
  if (piece.kind === 'linear') return [spellPiece(piece.of), piece.scale, piece.offset].join();
  if (piece.kind === 'pointer') return spellPiece(piece.object) + piece.field;
  return UNKNOWN + String(piece.kind === 'unknown' ? piece.id : '') + UNKNOWN;
}

export function spellName(name: Value | undefined): string {
  return name && !isNullPointer(name) ? piecesOf(name).map(spellPiece).join('') : '';
}

export function isSpelledOut(name: string): boolean {
  return !name.includes(UNKNOWN);
}

function spellKey(key: Value | undefined): string {
  const open = openOf(key);
  if (open) return addressOf(open).key;
  return `${predefinedKeyOf(numberOf(key) ?? 0)?.toString() ?? (key ? spellPiece(key) : UNKNOWN)}\\`;
}

const addresses = new WeakMap<Request, Address>();

/** The key that a call opens or works on, and the value if it names one. */
export function addressOf(request: Request): Address {
  let address = addresses.get(request);
  if (!address) {
    const { subject, roles } = request;
    const machine = request.has('machine') ? spellName(request.argument('machine')) + UNKNOWN : '';
    const key = `${machine}${spellKey(subject.get('key'))}${spellName(subject.get('subKey'))}\\`.replace(/\\+/g, '\\');
    const value = roles.includes('valueName') ? spellName(subject.get('valueName')) : undefined;
    addresses.set(request, (address = { key, value }));
  }
  return address;
}

/** The entry without which a call fails. A read with a default needs only its key. */
export function entryNeededBy(request: Request): Address {
  const address = addressOf(request);
  return request.has('fallback') ? { key: address.key, value: undefined } : address;
}

/** Whether `entry` is there whenever `other` is: it is the same, or a key above it. */
export function holds(entry: Address, other: Address): boolean {
  return entry.value === undefined
    ? other.key.startsWith(entry.key)
    : entry.value === other.value && entry.key === other.key;
}

/** The key that holds an entry, and the entry's name there. */
export function splitAddress({ key, value }: Address): { parent: string; name: string } {
  if (value !== undefined) return { parent: key, name: value };
  const cut = key.lastIndexOf('\\', key.length - 2) + 1;
  return { parent: key.slice(0, cut), name: key.slice(cut, -1) };
}

/** The root and path of a key, where both are known. */
export function knownPathOf({ key }: Address): { root: number; path: string } | undefined {
  const cut = key.indexOf('\\');
  return isSpelledOut(key) ? { root: Number(key.slice(0, cut)), path: key.slice(cut + 1) } : undefined;
}
