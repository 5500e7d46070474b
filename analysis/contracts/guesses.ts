/** What a function's name suggests when its code cannot be seen. A guess is used only to stay quiet. */
import { memoized } from '../memo.js';

const NEVER_RETURNS = / (?:fatal|fatalx|abort|die|panic|throw|raise|exit|bail|terminate|fail|unreachable|reject) /;
const SOMETIMES = / (?:if|unless|on|when|for) /;
const ONLY_LOGS = / (?:log|warn|trace|debug|dbg)|(?:printf?|log) /;
const RELEASES = /free | (?:release|destroy|delete|dispose|cleanup|clear) /;
const DELETES = / (?:del\w*|remove|purge|erase|clean\w*|clear|destroy|wipe|nuke|uninstall|unregister|rename|move) /;
const OVERWRITES = /cpy| fill /;
const YES_OR_NO = /^ (?:is|has|can|should|needs|supports|contains|includes|equals|startswith|endswith) | with $/;
const ORDER = /cmp[aw]? | compare /;
const GETTER = /^ get (?!next)|^ (?:any|empty|count|size|length) $/;
const END = /^ c?r?end $/;

export interface Guesses {
  readonly neverReturns: boolean;
  readonly onlyLogs: boolean;
  readonly releases: boolean;
  readonly deletes: boolean;
  /** Its first argument is where it writes. */
  readonly overwrites: boolean;
  /** What it answers, if it is a question. The last two are questions only as methods without arguments. */
  readonly asks: 'yes or no' | 'order' | 'property' | 'end' | undefined;
}

/** The words of a name in any style, in lower case and with a space on each side: " log fatal error ". */
export function phraseOf(name: string): string {
  return ` ${(name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g) ?? []).join(' ').toLowerCase()} `;
}

function questionIn(name: string, phrase: string): Guesses['asks'] {
  if (name.endsWith('?') || YES_OR_NO.test(phrase)) return 'yes or no';
  if (ORDER.test(phrase)) return 'order';
  if (END.test(phrase)) return 'end';
  return GETTER.test(phrase) ? 'property' : undefined;
}

export const guessFromName = memoized((name): Guesses => {
  const phrase = phraseOf(name);
  return {
    neverReturns: NEVER_RETURNS.test(phrase) && !SOMETIMES.test(phrase),
    onlyLogs: ONLY_LOGS.test(phrase),
    releases: RELEASES.test(phrase),
    deletes: DELETES.test(phrase),
    overwrites: OVERWRITES.test(phrase),
    asks: questionIn(name, phrase),
  };
});
