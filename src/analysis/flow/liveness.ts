/** Finds where each slot is read for the last time. Forgetting dead slots is what lets paths merge again. */
import { successorsOf, type Action, type Block, type Ending, type Instruction, type Operand } from './graph.js';

function addReads(operand: Operand, reads: number[]): void {
  switch (operand.kind) {
    case 'local':
      reads.push(operand.local.slot);
      return;
    case 'member':
      return addReads(operand.object, reads);
    case 'element':
      addReads(operand.object, reads);
      return addReads(operand.index, reads);
    case 'binary':
      addReads(operand.left, reads);
      return addReads(operand.right, reads);
    case 'not':
    case 'isNull':
      return addReads(operand.operand, reads);
    case 'address':
      if (operand.bytes) addReads(operand.bytes, reads);
      return addReads(operand.target, reads);
    case 'closure':
      for (const { local } of operand.captures) if (local) reads.push(local.slot);
      return;
    case 'unknown':
    case 'list':
    case 'record':
      for (const each of operand.operands) addReads(each, reads);
      return;
    default:
  }
}

interface Access {
  readonly instruction: Instruction;
  readonly reads: number[];
  readonly writes?: number;
}

/** Lists what `does` reads, and returns the slot that it writes. */
function slotsOf(does: Action | Ending, reads: number[]): number | undefined {
  if ('value' in does) addReads(does.value, reads);
  switch (does.kind) {
    case 'store':
      if (does.target.kind === 'local' && !does.target.local.boxed) return does.target.local.slot;
      addReads(does.target, reads);
      return undefined;
    case 'declare':
      // A closure made earlier may already share the variable's memory.
      if (!does.local.captured) return does.local.slot;
      reads.push(does.local.slot);
      return undefined;
    case 'call':
      if (typeof does.callee !== 'function') addReads(does.callee, reads);
      for (const operand of does.operands) addReads(operand, reads);
      return does.result.slot;
    case 'branch':
      addReads(does.test, reads);
      return undefined;
    case 'next':
      reads.push(does.collection.slot, does.position.slot);
      return does.item.slot;
    default:
      return undefined;
  }
}

function accessesOf(block: Block): Access[] {
  const instructions = block.ending ? [...block.actions, block.ending] : block.actions;
  return instructions
    .map((instruction): Access => {
      const reads: number[] = [];
      return { instruction, reads, writes: slotsOf(instruction.does, reads) };
    })
    .reverse();
}

/** Walks a block backwards, and tells whether more is live at its start than was known. */
function update(block: Block, accesses: readonly Access[]): boolean {
  const live = new Set<number>();
  for (const successor of successorsOf(block)) for (const slot of successor.live) live.add(slot);
  const forHandler = [...(block.handler?.block.live ?? [])].filter((slot) => slot !== block.handler?.exception.slot);
  for (const { instruction, reads, writes } of accesses) {
    const { kind } = instruction.does;
    instruction.unread = writes !== undefined && !live.delete(writes);
    if (kind === 'call' || kind === 'throw') for (const slot of forHandler) live.add(slot);
    instruction.dying = reads.filter((slot) => !live.has(slot));
    for (const slot of reads) live.add(slot);
  }
  const grew = live.size > block.live.size;
  block.live = live;
  return grew;
}

export function markLiveness(blocks: readonly Block[]): void {
  const backwards = blocks.map((block) => ({ block, accesses: accessesOf(block) })).reverse();
  for (let again = true; again;) {
    again = false;
    for (const { block, accesses } of backwards) {
      if (update(block, accesses) && block.loop?.head === block) again = true;
    }
  }
}
