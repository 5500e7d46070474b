import os from 'node:os';
import path from 'node:path';
import type { Registry } from '../../registry/index.js';
import type { Trace } from '../../trace.js';

/**
 * Whether a text begins with a folder whose name each computer chooses for itself, and so may hold a space there:
 * that of Node, of the program, of the user or of temporary files.
 */
export function startsWithHostFolder(text: string, trace: Trace, registry: Registry): boolean {
  const folders = [
    ...[process.execPath, ...trace.frames.map(({ file }) => file)].map((file) => path.dirname(file)),
    process.cwd(),
    os.homedir(),
    os.tmpdir(),
    registry.expand('%USERPROFILE%'),
  ];
  return folders.some(
    (folder) => folder.length > 'C:\\'.length && text.startsWith(folder) && /^$|^[\\/]/.test(text.slice(folder.length)),
  );
}
