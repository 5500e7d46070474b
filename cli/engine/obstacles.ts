/** What keeps a file from being handed to ESLint at all. Each reason completes "This file was not checked: ...". */
import { LIMITS } from '../../analysis/limits.js';
import { isScript, type Kind } from '../files/kinds.js';
import { isBinary, type Piece } from '../files/read.js';

/** ESLint's tree, tokens and scopes for this many words and signs fit a heap of 512 MB. */
const SCRIPT_TOKENS = 500_000;

export const TOO_DEEP = 'it is nested too deeply to be parsed';

function hasMoreTokens(text: string, limit: number): boolean {
  if (text.length <= limit) return false;
  const token = /\w+|\S/g;
  let seen = 0;
  while (seen <= limit && token.test(text)) seen++;
  return seen > limit;
}

export function obstacleIn({ text, whole }: Piece, kind: Kind): string | undefined {
  if (isBinary(text)) return 'it is not text in UTF-8, UTF-16 or a Windows code page';
  if (!whole || text.length > LIMITS.fileSize) return `it is longer than ${grouped(LIMITS.fileSize)} characters`;
  if (isScript(kind) && hasMoreTokens(text, SCRIPT_TOKENS)) return `it has more than ${grouped(SCRIPT_TOKENS)} tokens`;
  return undefined;
}

function grouped(amount: number): string {
  return amount.toLocaleString('en-US');
}
