import type { Site, Source } from './program.js';

const lineStarts = new WeakMap<Source, number[]>();

function lineStartsOf(source: Source): number[] {
  let starts = lineStarts.get(source);
  if (!starts) {
    starts = [0, ...Array.from(source.text.matchAll(/\r\n|[\r\n]/g), (match) => match.index + match[0].length)];
    lineStarts.set(source, starts);
  }
  return starts;
}

/** The line (from 1) and column (from 0) at which a site begins. */
export function positionOf({ source, start }: Site): { line: number; column: number } {
  const starts = lineStartsOf(source);
  let [low, high] = [0, starts.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((starts[middle] ?? 0) <= start) low = middle;
    else high = middle - 1;
  }
  return { line: low + 1, column: start - (starts[low] ?? 0) };
}

export function textOf({ source, start, end }: Site): string {
  return source.text.slice(start, end);
}

/** "line 12", with the file's name when it is not the one that `reader` is in. */
export function describeLine(site: Site, reader: Source): string {
  const file = site.source.path === reader.path ? '' : ` of ${site.source.path.replace(/^.*[\\/]/, '')}`;
  return `line ${String(positionOf(site).line)}${file}`;
}

export function isSameSite(a: Site, b: Site): boolean {
  return a.start === b.start && a.end === b.end && a.source.path === b.source.path;
}

export function contains(outer: Site, inner: Site): boolean {
  return outer.start <= inner.start && inner.end <= outer.end && outer.source.path === inner.source.path;
}
