import type { Site } from '../form/program.js';
import { contains } from '../form/sites.js';
import { successorsOf, type Block, type Graph } from './graph.js';

/** Whether a function can end without coming to the call at `site`, even if no call throws. */
export function isAvoidable({ blocks }: Graph, site: Site): boolean {
  const makesCall = ({ actions }: Block) =>
    actions.some(({ does }) => does.kind === 'call' && contains(does.site, site));
  const reached = new Set(blocks.slice(0, 1));
  for (const block of reached) {
    if (makesCall(block)) continue;
    const successors = successorsOf(block);
    if (successors.length === 0) return true;
    for (const next of successors) reached.add(next);
  }
  return false;
}
