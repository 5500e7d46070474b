import type { Sub, Term } from './tree.js';

/** Every term and command of a sub, with those of the anonymous subs in it. */
export function termsIn({ parameters, body }: Sub): Term[] {
  const nodes: unknown[] = [parameters, body];
  for (const node of nodes) {
    for (const child of Object.values(node ?? {})) if (typeof child === 'object') nodes.push(child);
  }
  return nodes.filter((node): node is Term => typeof node === 'object' && node !== null && 'kind' in node);
}
