/** The entries that one path has found, written or listed. It is a list that forks share. */
import type { Request } from '../calls.js';

/** Where an entry lies. Names are in lower case, and a piece that is not known is spelled by its identity. */
export interface Address {
  /** The root or the key that came from elsewhere, and each name below it, all with a backslash after them. */
  readonly key: string;
  readonly value: string | undefined;
}

export type Discovery =
  | { readonly kind: 'entry' | 'listing'; readonly address: Address; readonly request: Request }
  /** The program has looked for this name in a listing. */
  | { readonly kind: 'name'; readonly name: string };

export interface Found {
  readonly discovery: Discovery;
  /** The same for equal discoveries. */
  readonly identity: string;
  readonly count: number;
  readonly previous: Found | undefined;
}

export function* discoveriesIn(list: Found | undefined): Generator<Discovery> {
  for (let item = list; item; item = item.previous) yield item.discovery;
}

function identityOf(discovery: Discovery): string {
  if (discovery.kind === 'name') return discovery.name;
  const { kind, address, request } = discovery;
  return [kind, address.key, address.value ?? '\\', kind === 'listing' && request.api.entries].join('\n');
}

export function withDiscovery(list: Found | undefined, discovery: Discovery, identity = identityOf(discovery)): Found {
  for (let item = list; list && item; item = item.previous) if (item.identity === identity) return list;
  return { discovery, identity, count: (list?.count ?? 0) + 1, previous: list };
}

export function without(list: Found | undefined, isGone: (discovery: Discovery) => boolean): Found | undefined {
  const kept = [...discoveriesIn(list)].filter((discovery) => !isGone(discovery));
  if (kept.length === list?.count) return list;
  return kept.reduceRight<Found | undefined>((rest, discovery) => withDiscovery(rest, discovery), undefined);
}

/**
 * For two paths that become one. What either has found counts: they may differ in a condition that the program asks
 * again before it fetches the entry.
 */
export function united(first: Found | undefined, second: Found | undefined): Found | undefined {
  let [all, shared] = [first, first];
  for (let item = second; item; item = item.previous) {
    while (shared && shared.count > item.count) shared = shared.previous;
    if (shared === item) break;
    all = withDiscovery(all, item.discovery, item.identity);
  }
  return all;
}
