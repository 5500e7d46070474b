/** Finds where each slot is read for the last time. Forgetting dead slots is what lets paths merge again. */
import {
  successorsOf,
  type Action,
  type Block,
  type Ending,
  type Handler,
  type Instruction,
  type Operand,
} from './graph.js';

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

/** Lists what `does` reads, and returns the slot that it writes. */
function slotsOf(does: Action | Ending, reads: number[]): number | undefined {
  switch (does.kind) {
    case 'return':
    case 'throw':
      addReads(does.value, reads);
      return undefined;
    case 'store':
      addReads(does.value, reads);
      if (does.target.kind === 'local' && !does.target.local.boxed) return does.target.local.slot;
      addReads(does.target, reads);
      return undefined;
    case 'declare':
      addReads(does.value, reads);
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

/** Turns what is live after an instruction into what is live before it. */
function stepBack(instruction: Instruction, live: Set<number>, handler: Handler | undefined): void {
  const { does } = instruction;
  const reads: number[] = [];
  const writes = slotsOf(does, reads);
  instruction.unread = writes !== undefined && !live.delete(writes);
  if (handler && (does.kind === 'call' || does.kind === 'throw'))
    for (const slot of handler.block.live) if (slot !== handler.exception.slot) live.add(slot);
  instruction.dying = reads.filter((slot) => !live.has(slot));
  for (const slot of reads) live.add(slot);
}

/** Walks a block backwards, and tells whether more is live at its start than was known. */
function update(block: Block): boolean {
  const live = new Set<number>();
  for (const successor of successorsOf(block)) for (const slot of successor.live) live.add(slot);
  if (block.ending) stepBack(block.ending, live, block.handler);
  for (const action of block.actions.toReversed()) stepBack(action, live, block.handler);
  const grew = live.size > block.live.size;
  block.live = live;
  return grew;
}

export function markLiveness(blocks: readonly Block[]): void {
  const backwards = blocks.toReversed();
  for (let again = true; again;) {
    again = false;
    for (const block of backwards) if (update(block) && block.loop?.head === block) again = true;
  }
}
