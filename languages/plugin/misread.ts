/** ESLint reads and writes every file as UTF-8. This makes up for it where a file is not. */
import fs from 'node:fs';
import type { Processor } from '@eslint/core';
import { decode } from '../../project/encoding.js';

/** The true text of the file, if `text` is what comes of wrongly reading it as UTF-8. */
export function rereadIfMisread(text: string, path: string): string | undefined {
  if (!text.includes('\uFFFD') && !text.includes('\0')) return undefined;
  let bytes: Buffer;
  try {
    bytes = fs.readFileSync(path);
  } catch {
    return undefined;
  }
  // Otherwise the text comes from an editor, which has decoded it and will save it.
  const read = bytes.toString();
  if (read !== text && read !== `\uFEFF${text}`) return undefined;
  const decoded = decode(bytes);
  return decoded.encoding === 'utf-8' && decoded.encode ? undefined : decoded.text;
}

const misread = new Set<string>();

/** Our rules offer no fix for a misread file, but ESLint has fixes of its own, as for an unused directive. */
export const keepEncoding: Processor<string> = {
  meta: { name: 'keep-encoding' },
  supportsAutofix: true,
  preprocess(text, path) {
    if (rereadIfMisread(text, path) === undefined) misread.delete(path);
    else misread.add(path);
    return [text];
  },
  postprocess(lists, path) {
    const messages = lists.flat();
    if (!misread.delete(path)) return messages;
    for (const message of messages) {
      delete message.fix;
      delete message.suggestions;
    }
    return messages;
  },
};
