/** The one stretch of text in which two versions of a file differ. */

export interface Change {
  readonly start: number;
  /** Where it ends in the earlier text, and in the later one. */
  readonly oldEnd: number;
  readonly newEnd: number;
}

/** Nothing if the texts are the same. */
export function changeBetween(before: string, after: string): Change | undefined {
  if (before === after) return undefined;
  const shorter = Math.min(before.length, after.length);
  let [start, tail] = [0, 0];
  while (start < shorter && before.charCodeAt(start) === after.charCodeAt(start)) start++;
  while (
    tail < shorter - start &&
    before.charCodeAt(before.length - 1 - tail) === after.charCodeAt(after.length - 1 - tail)
  )
    tail++;
  return { start, oldEnd: before.length - tail, newEnd: after.length - tail };
}

/** Where an offset of the earlier text lies in the later one. One inside the change stays inside it. */
export function shifted(offset: number, { start, oldEnd, newEnd }: Change): number {
  return offset <= start ? offset : Math.max(start, offset + newEnd - oldEnd);
}
