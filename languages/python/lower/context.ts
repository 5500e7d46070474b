import type { Expression, Statement } from '../../../analysis/form/program.js';
import type { Lowering } from '../../shared/scripting/lowering.js';
import type { PythonFile } from './file.js';
import type { PythonScope } from './scope.js';

/** Where in the program a piece of syntax is being lowered. */
export interface PythonContext {
  readonly file: PythonFile;
  readonly lowering: Lowering;
  readonly scope: PythonScope;
  /** The labels that `break` and `continue` aim at. */
  readonly loop?: { readonly exit: string; readonly next: string };
  /** The function is a `@contextmanager`, lowered as far as its `yield`. What it does after that is left out. */
  readonly stopsAtYield?: boolean;
  /** The code is a generator's, lowered in place: what its `yield` runs, and the label that its `return` aims at. */
  readonly consumer?: { readonly take: (item: Expression) => Statement; readonly done: string };
  /** What a bare `raise` throws. */
  readonly exception?: Expression;
}
