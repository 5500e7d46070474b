/** What the formats have in common. */
import path from 'node:path';
import type { FileResult, Totals } from '../result.js';
import { unicodeEscape, UNPRINTABLE } from '../terminal.js';

/** A format is written as the run goes: `head`, then `file` for each file, then `tail`. */
export interface Format {
  readonly head: string;
  /** What `file` returns is whole lines, which can go to a terminal between lines of progress. */
  readonly writesLines: boolean;
  file(result: FileResult): string;
  tail(totals: Totals): string;
}

/** The path from the working folder, if the file is inside it. */
export function pathInside(file: string, cwd: string): string | undefined {
  const relative = path.relative(cwd, file);
  return path.isAbsolute(relative) || relative.split(path.sep)[0] === '..' ? undefined : relative || '.';
}

export function displayPath(file: string, cwd: string): string {
  return pathInside(file, cwd) ?? file;
}

/** JSON leaves some characters as they are that a terminal would act on. */
export function toJson(value: unknown): string {
  return JSON.stringify(value).replace(UNPRINTABLE, unicodeEscape);
}

/** Puts a comma before every item but the first. */
export function listWriter(): (item: string) => string {
  let isFirst = true;
  return (item) => {
    const separator = isFirst ? '' : ',';
    isFirst = false;
    return separator + item;
  };
}
