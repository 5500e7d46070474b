/** Every guess from a name. One is made only when no setting, table, body or prototype has the answer. */
import { memoized } from '../memo.js';
import { satisfying, TRUTHY, type Range } from '../state/ranges.js';

const NEVER_RETURNS = / (?:fatal|fatalx|abort|die|panic|throw|raise|exit|bail|terminate|fail|unreachable|reject) /;
const SOMETIMES = / (?:if|unless|on|when|for) /;
const ONLY_LOGS = / (?:log|warn|trace|debug|dbg)|(?:printf?|log) /;
const RELEASES = /free | (?:release|destroy|delete|dispose|cleanup|clear) /;
const DELETES = / (?:del\w*|remove|purge|erase|clean\w*|clear|destroy|wipe|nuke|uninstall|unregister|rename|move) /;
const OVERWRITES = /cpy| fill /;
const KEEPS =
  / (?:adopt|attach|take|own\w*|set|reset|add|append|push|insert|emplace|store|save|keep|wrap\w*|new|make|create|init\w*|start|spawn|watch|monitor|register|close\w*) /;
const YES_OR_NO = /^ (?:is|has|can|should|needs|supports|contains|includes|equals|startswith|endswith) | with $/;
const ORDER = /cmp[aw]? | compare /;
const GETTER = /^ get (?!next)|^ (?:any|empty|count|size|length) $/;
const END = /^ c?r?end $/;

export interface Guesses {
  readonly neverReturns: boolean;
  readonly onlyLogs: boolean;
  readonly releases: boolean;
  readonly deletes: boolean;
  /** It may keep or close a key that it is given. */
  readonly keeps: boolean;
  /** Its first argument is where it writes. */
  readonly overwrites: boolean;
  /** What it answers, if it is pure. The last two are pure only as methods without arguments. */
  readonly asks: 'yes or no' | 'order' | 'property' | 'end' | undefined;
}

/** The words of a name in any style, in lower case and with a space on each side: " log fatal error ". */
export function phraseOf(name: string): string {
  return ` ${(name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g) ?? []).join(' ').toLowerCase()} `;
}

function answerIn(name: string, phrase: string): Guesses['asks'] {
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
    keeps: KEEPS.test(phrase) || RELEASES.test(phrase),
    overwrites: OVERWRITES.test(phrase),
    asks: answerIn(name, phrase),
  };
});

/** Stands for an error whose name is seen and whose value is not. */
const SOME_ERROR = 0xfff0;

/** The status that a constant from an unseen header stands for. */
export function guessStatus(name: string): number | undefined {
  if (/success|(?:^|_)ok$|no_?error/i.test(name)) return 0;
  return name.startsWith('ERROR_') ? SOME_ERROR : undefined;
}

/** Whether a function such as `hasFailed` is right to return true on a failure. */
export function guessAnswersFailure(name: string): boolean {
  return /fail|error/i.test(name);
}

const CONSTANT = /(?:^|[.:])(?:[A-Z][A-Z\d_]+|k[A-Z]\w*)$/;
const QUALIFIER = /^.*[.:](?=[A-Z]\w*$)/;

/** `MODE_READ`, `kRead` or `Mode.Read`. */
export function guessIsConstant(name: string): boolean {
  return CONSTANT.test(name) || QUALIFIER.test(name);
}

const SUCCESS = /(_|:: ?)(OK|Ok|kOk|SUCCESS|k?Success|NO_?ERROR)$/;
/** S_FALSE is 1, and Py_False is an object. */
const FALSEHOOD = /^(\w+(?<!\bS|_S)_FALSE|False)$/;
const TRUTH = /^(\w+_TRUE|True)$/;
const FAILED_HRESULT = /^([A-Z]+_)?E_[A-Z_\d]+$/;
const FAILURE =
  /^(?!sizeof)(.*_)?(ERR|ERROR|FAIL|FAILED|FAILURE|BAD[A-Z]*|DENIED)(_|$)|(Status|Result|Error|Err)(Code)?::/;

/** The name of a result code, such as `APP_OK`, tells whether it is 0. */
export function guessIsZero(name: string): boolean {
  return SUCCESS.test(name) || FALSEHOOD.test(name);
}

/** What a constant such as `APP_BADFORMAT` or `E_FAIL` can be. */
export function guessRangeOf(name: string): Range | undefined {
  if (FAILED_HRESULT.test(name)) return satisfying('<', 0);
  return TRUTH.test(name) || (FAILURE.test(name) && !/NONE|None/.test(name) && !guessIsZero(name)) ? TRUTHY : undefined;
}

/** `MODE_READ` and `MODE_WRITE`, or `Mode.Read` and `Mode.Write`. */
export function guessAreDifferentConstants(first: string, second: string): boolean {
  if (first === second) return false;
  const qualifier = QUALIFIER.exec(first)?.[0];
  return (
    (CONSTANT.test(first) && CONSTANT.test(second)) ||
    (qualifier !== undefined && qualifier === QUALIFIER.exec(second)?.[0])
  );
}
