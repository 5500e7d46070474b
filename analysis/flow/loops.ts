import { successorsOf, type Block, type Loop } from './graph.js';

/** The blocks from which a jump back to `head` can be reached without leaving the stretch after it. */
function bodyOf(head: Block, latches: readonly Block[]): Set<Block> {
  const last = Math.max(...latches.map((latch) => latch.order));
  const body = new Set([head, ...latches]);
  for (const block of body) {
    if (block === head) continue;
    for (const before of block.predecessors) if (before.order > head.order && before.order <= last) body.add(before);
  }
  return body;
}

export function isInside(block: Block, loop: Loop | undefined): boolean {
  for (let each = block.loop; each; each = each.outer) if (each === loop) return true;
  return false;
}

/** Links blocks to their predecessors and loops. A backward `goto` makes a loop like any other. */
export function markLoops(blocks: readonly Block[]): void {
  for (const block of blocks) {
    for (const successor of successorsOf(block)) successor.predecessors.push(block);
    block.handler?.block.predecessors.push(block);
  }
  for (const head of blocks) {
    const latches = head.predecessors.filter((block) => block.order >= head.order);
    if (latches.length === 0) continue;
    const loop: Loop = { head, outer: head.loop };
    const body = bodyOf(head, latches);
    for (const block of body) {
      block.loop = loop;
      block.leavesLoop = successorsOf(block).some((successor) => !body.has(successor));
    }
  }
}
