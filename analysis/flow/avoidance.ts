/** What decides whether a function comes to one of its calls, and the names that those calls use. */
import type { Site } from '../form/program.js';
import { contains } from '../form/sites.js';
import { successorsOf, type Block, type CallInstruction, type Graph, type Operand } from './graph.js';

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

function namesIn(operand: Operand): string[] {
  switch (operand.kind) {
    case 'local':
      return [operand.local.variable?.name ?? ''];
    case 'outer':
      return [operand.variable.name];
    case 'external':
      return [operand.path];
    case 'member':
      return [operand.name, ...namesIn(operand.object)];
    case 'binary':
      return [operand.left, operand.right].flatMap(namesIn);
    case 'not':
      return namesIn(operand.operand);
    default:
      return [];
  }
}

/** The variables, members and callees that the conditions of a function name. */
export function namesTested({ blocks }: Graph): string[] {
  return blocks.flatMap(({ actions, ending }) => {
    if (ending?.does.kind !== 'branch') return [];
    const calls = actions.flatMap(({ does, statement }) =>
      does.kind === 'call' && statement === ending.statement ? does : [],
    );
    const parts = calls.flatMap(({ callee, operands }) => (typeof callee === 'function' ? operands : [callee]));
    return [ending.does.test, ...parts].flatMap(namesIn);
  });
}

/** The names in a call's receiver and arguments. */
export function namesGivenTo({ callee, operands }: CallInstruction): string[] {
  const receiver = typeof callee !== 'function' && callee.kind === 'member' ? [callee.object] : [];
  return [...receiver, ...operands].flatMap(namesIn).filter(Boolean);
}
