/** A function as blocks of simple instructions. Only calls and branches can split a path; operands never do. */
import type { Contract } from '../contracts/contract.js';
import type { FunctionDefinition, Operator, Site, Variable } from '../form/program.js';
import type { Model } from '../machine.js';
import type { Value } from '../state/values.js';

export interface Local {
  readonly slot: number;
  /** Absent for a temporary. */
  readonly variable?: Variable;
  /** Its address is taken or a closure captures it, so its slot points to the memory that holds its value. */
  boxed: boolean;
  captured: boolean;
  /** How many instructions give it a value. */
  stores: number;
  /** The latest of them gives it the value of an external name. */
  isNamedConstant: boolean;
}

export type Target =
  | { readonly kind: 'local'; readonly local: Local }
  | { readonly kind: 'outer'; readonly variable: Variable }
  | { readonly kind: 'member'; readonly object: Operand; readonly name: string }
  | { readonly kind: 'element'; readonly object: Operand; readonly index: Operand };

export type Operand =
  | Target
  | { readonly kind: 'value'; readonly value: Value }
  | { readonly kind: 'external'; readonly path: string }
  | { readonly kind: 'this' }
  | { readonly kind: 'closure'; readonly definition: FunctionDefinition; captures: readonly Capture[] }
  | { readonly kind: 'address'; readonly target: Target; readonly bytes?: Operand; readonly width?: number }
  | { readonly kind: 'binary'; readonly operator: Operator; readonly left: Operand; readonly right: Operand }
  | { readonly kind: 'not' | 'isNull'; readonly operand: Operand }
  | { readonly kind: 'unknown'; readonly operands: readonly Operand[] }
  | { readonly kind: 'list'; readonly operands: readonly Operand[] }
  | {
      readonly kind: 'record';
      readonly operands: readonly Operand[];
      readonly names: readonly string[];
      readonly sites: ReadonlyMap<string, Site | undefined>;
      readonly partial: boolean;
    };

/** A variable that a closure uses, with its slot if the function that makes the closure owns it. */
export interface Capture {
  readonly variable: Variable;
  readonly local?: Local;
}

export interface CallInstruction {
  readonly kind: 'call';
  readonly result: Local;
  readonly callee: Operand | Model;
  readonly operands: readonly Operand[];
  readonly argumentSites: readonly Site[];
  readonly argumentNames: readonly (string | undefined)[];
  readonly site: Site;
  readonly constructs: boolean;
  readonly contract: Contract | undefined;
}

export type Jump = 'return' | 'throw' | 'continue' | 'break' | 'goto';

export type Action =
  | { readonly kind: 'store'; readonly target: Target; readonly value: Operand }
  | { readonly kind: 'declare'; readonly local: Local; readonly value: Operand }
  | { readonly kind: 'note'; readonly jump: Jump; readonly site: Site }
  | CallInstruction;

export type Ending =
  | { readonly kind: 'jump'; readonly to: Block }
  | { readonly kind: 'branch'; readonly test: Operand; readonly to: Block; readonly otherwise: Block }
  /** Takes an item from `collection`, counting in `position`. */
  | {
      readonly kind: 'next';
      readonly collection: Local;
      readonly position: Local;
      readonly item: Local;
      readonly to: Block;
      readonly otherwise: Block;
    }
  | { readonly kind: 'return' | 'throw'; readonly value: Operand }
  | { readonly kind: 'stop' };

/** An action or ending in its place. It is also the identity of that place in the program. */
export interface Instruction<Does extends Action | Ending = Action | Ending> {
  readonly does: Does;
  /** The same for all parts of one statement, such as the tests of one condition. */
  readonly statement: object;
  /** The nearest known site. */
  readonly site: Site;
  /** Slots that are read here for the last time. */
  dying: readonly number[];
  /** The slot that is written here is never read. */
  unread: boolean;
}

export interface Handler {
  readonly block: Block;
  readonly exception: Local;
  /** It or one around it catches, as opposed to only cleaning up. */
  readonly catches: boolean;
  /** It or one around it may be there to catch the use of a null. */
  readonly expectsNull: boolean;
}

export interface Loop {
  readonly head: Block;
  readonly outer?: Loop;
}

export interface Block {
  /** Blocks are in source order, so only a loop jumps backwards. */
  order: number;
  readonly actions: Instruction<Action>[];
  ending?: Instruction<Ending>;
  handler?: Handler;
  /** The slots that may still be read. */
  live: ReadonlySet<number>;
  predecessors: Block[];
  loop?: Loop;
  /** One of its successors lies outside its loop. */
  leavesLoop: boolean;
}

export interface Graph {
  readonly blocks: readonly Block[];
  readonly parameters: readonly Local[];
  readonly hasRest: boolean;
  readonly size: number;
  readonly returnsValue: boolean;
}

export function successorsOf(block: Block): Block[] {
  const ending = block.ending?.does;
  if (ending?.kind === 'jump') return [ending.to];
  return ending?.kind === 'branch' || ending?.kind === 'next' ? [ending.to, ending.otherwise] : [];
}
