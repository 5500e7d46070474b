import type { Word } from '../../win32/commands/command-line.js';
import type { Arguments } from '../../win32/commands/switches.js';

/** One start of reg.exe or setx, as its call spells it. All text here is spelled with holes. */
export interface ToolCommand {
  /** The program's own word comes first. */
  readonly words: readonly Word[];
  readonly arguments: Arguments;
  /** The operand that is a key. */
  readonly key?: string;
  /** The program listed the words, or a shell split them from a line. It is `unclear` if they may yet change. */
  readonly form: 'list' | 'line' | 'unclear';
  /** It will ask before it overwrites or deletes, and nothing is there to answer. */
  readonly asksInVain: boolean;
}
