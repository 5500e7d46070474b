/** What one path has learnt about its calls and values. It is a list that forks share and only ever extend. */
import type { RegistryCall } from '../calls.js';
import type { Unknown } from './values.js';

export const enum Fact {
  /** The call's status, or the key or result that stands for it, has been tested. */
  Tested = 1,
  /** Something that cannot be followed may have dealt with the call's failure. */
  Excused = 2,
  /** The data is known to end in a terminator, or the program looks into that. */
  Terminated = 4,
  /** One byte of zero has been stored behind wide data. */
  HalfTerminated = 8,
  /** The buffer has a zero beyond the room that the call was given. */
  ZeroBehind = 16,
  /** The last character of the data has been cut off. */
  Cut = 32,
  /** Unseen code was given the name of the entry. */
  NameGivenAway = 64,
  /** The unknown has been compared with another. */
  Compared = 128,
  /** The memory has been read up to a terminator. */
  Scanned = 256,
  /** The call's loop has counted up since the call. */
  Counted = 512,
  /** A comparison with another unknown has put a limit on how large it is. */
  Bounded = 1024,
}

export type Topic = RegistryCall | Unknown;

/** All that is known of one topic. It outdates any earlier entry about the same. */
export interface Learnt {
  readonly about: Topic;
  readonly facts: number;
  /** Why it is `Excused`. */
  readonly excuse: string | undefined;
  /** The outputs that have been used. Paths that differ only in these count as equal. */
  readonly used: readonly string[];
  readonly previous: Learnt | undefined;
}

const NOTHING_USED: readonly string[] = [];

export function entryAbout(list: Learnt | undefined, about: Topic): Learnt | undefined {
  let entry = list;
  while (entry && entry.about !== about) entry = entry.previous;
  return entry;
}

export function extended(
  list: Learnt | undefined,
  about: Topic,
  fact: number,
  excuse?: string,
  output?: string,
): Learnt {
  const old = entryAbout(list, about);
  const used = old?.used ?? NOTHING_USED;
  return {
    about,
    facts: (old?.facts ?? 0) | fact,
    excuse: old?.excuse ?? excuse,
    used: output === undefined ? used : [...used, output],
    previous: old === list ? list?.previous : list,
  };
}

/** The latest entry about each topic that `isLive` accepts. */
export function pruned(list: Learnt | undefined, isLive: (topic: Topic) => boolean): Learnt | undefined {
  const kept: Learnt[] = [];
  let length = 0;
  for (let entry = list; entry; entry = entry.previous, length++) {
    const { about } = entry;
    if (isLive(about) && !kept.some((later) => later.about === about)) kept.push(entry);
  }
  if (kept.length === length) return list;
  return kept.reduceRight<Learnt | undefined>((previous, entry) => ({ ...entry, previous }), undefined);
}
