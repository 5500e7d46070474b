/** Whose job it was to close a key: the function that opened it, or the caller to which a helper returned it. */
import { isSamePlace, type StackFrame, type Trace } from '../trace.js';

/** Enough to have seen each of a program's helpers at work. */
const REMEMBERED_KEYS = 256;

/** The guess for a function of which nothing else is known. */
const NAME_OF_OPENER = /open|create|connect|acquire|key|handle/i;

export interface KeyHistory {
  readonly opened: Trace;
  readonly lastUse: Trace | undefined;
  /** False if the program never took the handle out of its cell, and so cannot have returned it. */
  readonly wasTaken: boolean;
}

export class Owners {
  readonly #closed: { readonly opened: Trace; readonly closed: Trace }[] = [];

  noteClosed(opened: Trace, closed: Trace): void {
    if (this.#closed.length < REMEMBERED_KEYS) this.#closed.push({ opened, closed });
  }

  /** The line at which the owner received the key. */
  ownerOf({ opened, lastUse, wasTaken }: KeyHistory): StackFrame {
    // A use by the line that opened it, as the parent of the next key, says nothing of who held it in between.
    if (lastUse && !isSamePlace(opened.frameSharedWith(lastUse), lastUse.frameSharedWith(opened))) {
      return opened.frameSharedWith(lastUse);
    }
    return (wasTaken && opened.userFrames.find((frame) => !this.#handsOn(frame))) || opened.caller;
  }

  /** Goes by what became of another key that was opened at this line. */
  #handsOn(frame: StackFrame): boolean {
    for (const { opened, closed } of this.#closed) {
      const depth = opened.userFrames.findIndex((other) => isSamePlace(other, frame));
      if (depth >= 0) return opened.userFrames.indexOf(opened.frameSharedWith(closed)) > depth;
    }
    return NAME_OF_OPENER.test(frame.functionName);
  }
}
