/** The syntax of Pascal, as far as the analysis needs it. Names are in lower case. */
import type { Range } from '../../shared/parsing.js';

export type Term = Range & TermShape;

export type TermShape =
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'literal'; readonly value: number | string | null }
  | { readonly kind: 'member'; readonly object: Term; readonly name: string }
  | { readonly kind: 'index'; readonly object: Term; readonly index: Term }
  | { readonly kind: 'call'; readonly callee: Term; readonly arguments: readonly Term[] }
  /** `^` is the dereference that follows its operand. */
  | { readonly kind: 'unary'; readonly operator: string; readonly operand: Term }
  /** `..` is a range in a set or among the labels of a `case`. */
  | { readonly kind: 'binary'; readonly operator: string; readonly left: Term; readonly right: Term }
  | { readonly kind: 'conditional'; readonly test: Term; readonly then: Term; readonly else: Term }
  | { readonly kind: 'set'; readonly items: readonly Term[] }
  | { readonly kind: 'inherited'; readonly name?: string }
  | { readonly kind: 'anonymous'; readonly routine: Routine };

export type Command = Range & CommandShape;

export type CommandShape =
  | { readonly kind: 'call'; readonly call: Term }
  | { readonly kind: 'assign'; readonly target: Term; readonly value: Term }
  | { readonly kind: 'var'; readonly names: readonly string[]; readonly type?: TypeName; readonly value?: Term }
  | { readonly kind: 'block'; readonly body: readonly Command[] }
  | { readonly kind: 'if'; readonly test: Term; readonly then: Command; readonly else?: Command }
  | { readonly kind: 'while' | 'repeat'; readonly test: Term; readonly body: Command }
  | ForCommand
  | { readonly kind: 'case'; readonly subject: Term; readonly arms: readonly CaseArm[]; readonly else: Command }
  | { readonly kind: 'with'; readonly subjects: readonly Term[]; readonly body: Command }
  | { readonly kind: 'finally'; readonly body: Command; readonly finalizer: Command }
  | { readonly kind: 'except'; readonly body: Command; readonly handlers: readonly Handler[] }
  | { readonly kind: 'raise'; readonly value?: Term }
  | { readonly kind: 'goto'; readonly label: string }
  | { readonly kind: 'labelled'; readonly label: string; readonly body: Command };

export interface ForCommand {
  readonly kind: 'for';
  readonly counter: Term & { readonly kind: 'name' };
  readonly declares: boolean;
  /** The first value, or the collection of a `for..in`. */
  readonly from: Term;
  readonly to?: { readonly limit: Term; readonly step: 1 | -1 };
  readonly body: Command;
}

export interface CaseArm {
  readonly labels: readonly Term[];
  readonly body: Command;
}

export interface Handler {
  readonly name?: string;
  readonly body: Command;
}

export type TypeName =
  | { readonly kind: 'named'; readonly name: string }
  | { readonly kind: 'pointer'; readonly to: TypeName }
  /** `bounds` is a range or an index type. A dynamic array has none. */
  | { readonly kind: 'array'; readonly bounds?: Term; readonly of: TypeName }
  | Structure
  | { readonly kind: 'other' };

export interface Structure {
  readonly kind: 'record' | 'class';
  readonly parent?: string;
  readonly members: Declarations;
}

export interface Parameter {
  readonly name: string;
  readonly mode: 'value' | 'const' | 'var';
  readonly type?: TypeName;
  readonly default?: Term;
}

export interface Routine extends Range {
  readonly kind: 'routine';
  readonly name: string;
  readonly nameRange: Range;
  /** The class before the dot in a method's name. */
  readonly owner?: string;
  /** Absent where the heading has no parentheses, which an implementation may leave to the interface. */
  readonly parameters?: readonly Parameter[];
  readonly returns?: TypeName;
  readonly isConstructor?: boolean;
  readonly isVirtual?: boolean;
  /** The name under which a DLL exports it. */
  readonly external?: string;
  readonly locals: Declarations;
  /** Parses the body, which was only skipped. Absent for a mere heading. */
  readonly body?: () => Command;
}

export type Declaration =
  | Routine
  | { readonly kind: 'variable'; readonly type: TypeName; readonly isAlias?: boolean; readonly initial?: Term }
  | { readonly kind: 'constant'; readonly type?: TypeName; readonly value?: Term; readonly nameRange: Range }
  | { readonly kind: 'type'; readonly type: TypeName }
  /** `field` is what it both reads and writes. */
  | { readonly kind: 'property'; readonly type?: TypeName; readonly field?: string };

/** By name. A method's implementation is under `class.method`. Only routines come more than once. */
export type Declarations = Map<string, Declaration[]>;

export const isRoutine = (declaration: Declaration): declaration is Routine => declaration.kind === 'routine';

export function withNested(routine: Routine): Routine[] {
  return [routine, ...routinesIn(routine.locals).flatMap(withNested)];
}

export function childrenOf(command: Command): readonly Command[] {
  switch (command.kind) {
    case 'block':
      return command.body;
    case 'if':
      return command.else ? [command.then, command.else] : [command.then];
    case 'case':
      return [...command.arms.map(({ body }) => body), command.else];
    case 'finally':
      return [command.body, command.finalizer];
    case 'except':
      return [command.body, ...command.handlers.map(({ body }) => body)];
    default:
      return 'body' in command ? [command.body] : [];
  }
}

/** A statement and all those inside it. */
export function commandsIn(command: Command): Command[] {
  const all = [command];
  for (const each of all) for (const child of childrenOf(each)) all.push(child);
  return all;
}

export const routinesIn = (declarations: Declarations): Routine[] =>
  [...declarations.values()].flat().filter(isRoutine);
