/** Reads and rewrites source files. */
import fs from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { LIMITS } from '../../analysis/limits.js';
import { decode, type Decoded } from '../../project/encoding.js';

export interface Piece extends Decoded {
  /** The file is small enough for this to be all of it. */
  readonly whole: boolean;
}

/** Enough for the longest file that is analysed, in UTF-16 with its byte order mark. */
const PIECE_BYTES = 2 * LIMITS.fileSize + 4;
/** Pieces overlap, so that no name is lost in a cut. */
const OVERLAP_BYTES = 1024;

/** One buffer serves every file. The system backs only the part of it that is used. */
const buffer = Buffer.allocUnsafeSlow(PIECE_BYTES);

function fill(descriptor: number, position: number): Buffer {
  let length = 0;
  for (let got = 1; got > 0 && length < buffer.length; length += got) {
    got = fs.readSync(descriptor, buffer, length, buffer.length - length, position + length);
  }
  return buffer.subarray(0, length);
}

/** The first piece of the file that is wanted. A file of any size takes the same memory. */
export function findPiece(file: string, wanted: (piece: Piece) => boolean): Piece | undefined {
  const descriptor = fs.openSync(file, 'r');
  try {
    for (let position = 0; ; position += PIECE_BYTES - OVERLAP_BYTES) {
      const bytes = fill(descriptor, position);
      const isLast = bytes.length < PIECE_BYTES;
      const { text, encoding, encode } = decode(bytes);
      const piece = { text, encoding, encode, whole: isLast && position === 0 };
      if (wanted(piece)) return piece;
      if (isLast || isBinary(text)) return undefined;
    }
  } finally {
    fs.closeSync(descriptor);
  }
}

export async function readStandardInput(): Promise<Piece> {
  return { ...decode(Buffer.concat((await process.stdin.toArray()) as Buffer[])), whole: true };
}

/** The file's text as far as it is ASCII, which is quicker than decoding it. Nothing for a very long file. */
export function skim(file: string): string | undefined {
  const descriptor = fs.openSync(file, 'r');
  try {
    const bytes = fill(descriptor, 0);
    if (bytes.length === PIECE_BYTES) return undefined;
    const text = bytes.toString('latin1');
    return text.includes('\0') ? decode(bytes).text : text;
  } finally {
    fs.closeSync(descriptor);
  }
}

/** A stray NUL in a string does not make a program binary, but a crowd of control characters does. */
export function isBinary(text: string): boolean {
  const sample = text.slice(0, 4096);
  return sample.includes('\0') && (sample.match(/[^\P{Cc}\s]/gu)?.length ?? 0) > Math.max(2, sample.length / 50);
}

/** Writes in place, which keeps links, owner and permissions. The file grows first, so a full disk leaves it intact. */
export function rewrite(file: string, bytes: Uint8Array): void {
  const descriptor = fs.openSync(file, 'r+');
  const writeFrom = (start: number) => {
    for (let at = start; at < bytes.length;) at += fs.writeSync(descriptor, bytes, at, bytes.length - at, at);
  };
  try {
    const { size } = fs.fstatSync(descriptor);
    try {
      writeFrom(size);
    } catch (error) {
      fs.ftruncateSync(descriptor, size);
      throw error;
    }
    writeFrom(0);
    fs.ftruncateSync(descriptor, bytes.length);
  } finally {
    fs.closeSync(descriptor);
  }
}

export function isSystemError(error: unknown): error is Error & { errno: number } {
  return error instanceof Error && 'errno' in error;
}

/** Such as "permission denied". */
export function reasonOf(error: unknown): string {
  const known = isSystemError(error) ? getSystemErrorMap().get(error.errno)?.[1] : undefined;
  return known ?? (error instanceof Error ? error.message : String(error));
}
