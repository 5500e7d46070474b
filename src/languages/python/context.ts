import type { Expression } from '../../analysis/program.js';
import type { Lowering } from '../shared/scripting/lowering.js';
import type { PythonFile } from './file.js';
import type { Scope } from './scope.js';

/** Where in the program a piece of syntax is being lowered. */
export interface Context {
  readonly file: PythonFile;
  readonly lowering: Lowering;
  readonly scope: Scope;
  /** The labels that `break` and `continue` aim at. */
  readonly loop?: { readonly exit: string; readonly next: string };
  /** The function is a `@contextmanager`, lowered as far as its `yield`. What it does after that is left out. */
  readonly stopsAtYield?: boolean;
  /** What a bare `raise` throws. */
  readonly exception?: Expression;
}
