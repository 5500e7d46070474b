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
const STARTS_PROGRAM = / (?:exec|execute|execa|spawn|run) /;
const END = /^ c?r?end $/;

export interface Guesses {
  readonly neverReturns: boolean;
  readonly onlyLogs: boolean;
  readonly releases: boolean;
  readonly deletes: boolean;
  /** It may keep or close a key that it is given. */
  readonly keeps: boolean;
  /** If it is given a command, it starts that. */
  readonly startsProgram: boolean;
  /** Its first argument is where it writes. */
  readonly overwrites: boolean;
  /** What it answers, if it is pure. The last two are pure only as methods without arguments. */
  readonly asks: 'yes or no' | 'order' | 'property' | 'end' | undefined;
}

/** The words of a name in any style, in lower case and with a space on each side: " log fatal error ". */
function phraseOf(name: string): string {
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
    startsProgram: STARTS_PROGRAM.test(phrase),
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

/** Whether a parameter such as `regKey` is meant to hold a key. `key` alone has too many meanings. */
export function guessHoldsKey(name: string): boolean {
  return /^ (?:win ?)?(?:reg|reg ?key|registry key) $/.test(phraseOf(name));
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

const GUARD = /\b(Assert|Guard|Requires?|Verify|Should)|NotNull|IfNull|Ensure/;

/** Whether a method, named with its class, does not return when it is given a null. */
export function guessRejectsNull(name: string): boolean {
  return GUARD.test(name);
}

const JUMPS =
  / (?:return|ret|goto|go|throw|bail|exit|leave|abort|die|fatal|panic|fail|raise|break|continue|jump|quit) /;
const CONDITIONAL = / (?:if|on|unless|when) /;
const REQUIRES = /assert| (?:d?check|verify|require|ensure|expect|ok|test) /;
const LOGS = /log|trace|debug|dbg|print| warn| info | verbose | unused | unreferenced /;
const IS_NO_LOGGER = / (?:dialog|logon|login|sprintf?|snprintf?) |s[nc]?w?printf/;
const TRACES_EXIT = /^(?:TRACE|LOG|DBG|DEBUG)_?(?:FUNC\w*)?(?:EXIT|LEAVE)$/i;
const FILLS =
  /^ (?:\w+ )?(?:get|load|read|query|format|fill|init\w*|make|build|copy|generate) |cpy|s[nc]?w?printf| default /;
const SCOPE_GUARD = / (?:scoped? (?:exit|guard|fail|success)|defer|on (?:block|scope) \w+|at scope \w+) /;

/** What the name of a C macro, or of a function that may be one, suggests when its header is out of sight. */
export interface MacroGuesses {
  /** It is a macro even if it is not in upper case. */
  readonly isMacro: boolean;
  /** Whether it leaves the function or the loop. */
  readonly jumps: 'always' | 'sometimes' | undefined;
  /** It is an assertion or a check. */
  readonly requires: boolean;
  /** Given a condition, it leaves when that is true, and not when it is false. */
  readonly leavesIfTrue: boolean;
  /** As the last statement of a block, it reports an error and leaves. */
  readonly reportsError: boolean;
  readonly logs: boolean;
  /** It logs that the function ends, and does not end it. */
  readonly tracesExit: boolean;
  /** It may put something into a buffer that it is given. */
  readonly fills: boolean;
  /** With no result to give, it assigns its argument, or also changes a capacity. */
  readonly allocates: 'block' | 'more' | undefined;
  /** What it is to the statement or block that follows it. */
  readonly heads: 'loop' | 'branch' | 'handler' | 'block' | 'scope guard' | undefined;
  /** It ends a block that another macro began. */
  readonly ends: boolean;
}

function constructIn(phrase: string): MacroGuesses['heads'] {
  if (SCOPE_GUARD.test(phrase)) return 'scope guard';
  if (/ (?:try|finally) /.test(phrase)) return 'block';
  if (/ (?:catch|except) /.test(phrase)) return 'handler';
  if (/for ?each| for /.test(phrase)) return 'loop';
  return /^ (?:if|unless) /.test(phrase) && !JUMPS.test(phrase) ? 'branch' : undefined;
}

export const guessMacro = memoized((name): MacroGuesses => {
  const phrase = phraseOf(name);
  const [jumps, requires, isConditional] = [JUMPS.test(phrase), REQUIRES.test(phrase), CONDITIONAL.test(phrase)];
  const isDenied = / (?:false|not|unless) /.test(phrase) || /^assert|ASSERT/.test(name);
  return {
    isMacro: /^(?:assert|ok)$|^Exit(?:Function|With)/.test(name) || (jumps && isConditional),
    jumps: !jumps ? undefined : isConditional || requires ? 'sometimes' : 'always',
    requires,
    leavesIfTrue:
      (requires && / false /.test(phrase)) ||
      (!isDenied && / (?:if|true|when|on) /.test(phrase) && (jumps || !requires)),
    reportsError: / (?:error|err) /.test(phrase),
    logs: LOGS.test(phrase) && !IS_NO_LOGGER.test(phrase) && !jumps,
    tracesExit: TRACES_EXIT.test(name),
    fills: FILLS.test(phrase),
    allocates: /grow/i.test(name) ? 'more' : /alloc|dup|resize/i.test(name) ? 'block' : undefined,
    heads: constructIn(phrase),
    ends: / end /.test(phrase),
  };
});

/** The level in `LOG(FATAL)` and its like. */
export function guessIsFatalLevel(name: string): boolean {
  return /(?<!NON_?)FATAL/.test(name);
}

/** A method such as `push_back` or `fromUtf16`, which makes a string of the characters that it is given. */
export function guessMakesString(name: string): boolean {
  return /^(?:push_back|emplace_back|AddString|from(?:WCharArray|Utf16|Utf8|Latin1|Local8Bit))$/.test(name);
}

/** A parameter that says where the text beside it ends. */
export function guessIsLength(name: string): boolean {
  return / (?:n|l|c[bc]h?|\w*len|length|size|sz|siz|count|cnt|num|max|chars|bytes|end|last|limit) $| (?:c[bc]h?|len|length|size) /.test(
    phraseOf(name),
  );
}

const WORD_SIZE_TEST =
  /\b(win64\?|is_?(x|win|amd)?64|RUBY_PLATFORM.*64|maxsize\s*[<>]|architecture$|(SIZEOF_VOIDP|ADDRESS_SIZE|c_void_p\s*\)|calcsize\(\s*.P.\s*\)(\s*\*\s*8)?)\s*[=<>!])|64.*RUBY_PLATFORM/i;

/** Whether a name or a comparison in a script tells 32-bit Windows from 64-bit. */
export function guessTestsWordSize(test: string): boolean {
  return WORD_SIZE_TEST.test(test);
}

/** A name such as `isWow64`, `machine` or `IntPtr`, in a condition that may choose between the registry's views. */
export function guessConcernsWordSize(name: string): boolean {
  return /64|32|86|wow|arch|machine|bit|maxsize|calcsize|ptr|pointer/i.test(name);
}

/** As `vi.fn` and `sinon.stub` do. */
export function guessMakesMock(name: string): boolean {
  return /^(?:fn|stub|spy|fake|mock\w*)$/.test(name);
}
