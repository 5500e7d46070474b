/** One way of building a file: which `#if` arms are compiled, and so which macros are defined. */
import { LimitReached, LIMITS } from '../../../analysis/limits.js';
import { WINDOWS_CONSTANTS } from '../../../win32/constants.js';
import type { Range } from '../../shared/parsing.js';
import type { Arm, Definition, Directives } from './directives.js';
import { closerOf, spell, tokenize, type Token } from './tokens.js';

const ON_WINDOWS = /^(_*WIN32_*|_?WINDOWS|Q_OS_WIN(32)?|XP_WIN|OS_WIN(DOWS)?)$/;
const ELSEWHERE =
  /^(__(linux|unix|APPLE|MACH|ANDROID|\w+BSD|DragonFly|GNU|sun|SVR4|hpux|sgi|OS2|MVS|VMS|BEOS|HAIKU|minix|OHOS|EMSCRIPTEN|wasi|Fuchsia|QNX\w*)(__)?|_AIX|LINUX|Q_OS_(UNIX|LINUX|MAC\w*))$/;

export interface Target {
  readonly isCpp: boolean;
  /** Bytes per `TCHAR`. */
  readonly tchar: 1 | 2;
}

/**
 * A condition that the file does not settle is assumed when it is first met, and then held to, so that two groups
 * that test the same thing agree.
 */
export class Build {
  private readonly assumed = new Map<string, boolean>();
  private readonly compiled = new Map<Arm, boolean>();
  private depth = 0;

  constructor(
    readonly directives: Directives,
    readonly target: Target,
  ) {}

  /** Makes the assumptions under which an arm is compiled, and tells whether earlier ones allow that. */
  prefer(arm: Arm | undefined): boolean {
    if (!arm) return true;
    if (!this.nested(() => this.prefer(arm.outer))) return false;
    for (let earlier = arm.previous; earlier; earlier = earlier.previous) this.holds(earlier, false);
    return this.compiles(arm);
  }

  compiles(arm: Arm | undefined): boolean {
    if (!arm) return true;
    const known = this.compiled.get(arm);
    if (known !== undefined) return known;
    const earlier = [];
    for (let each = arm.previous; each; each = each.previous) earlier.push(each);
    const answer =
      this.nested(() => this.compiles(arm.outer)) &&
      earlier.reverse().every((each) => !this.holds(each, true)) &&
      this.holds(arm, true);
    this.compiled.set(arm, answer);
    return answer;
  }

  /** The `#define` or `#undef` of a name that is in force at an offset. */
  definitionOf(name: string, offset: number): Definition | undefined {
    return this.directives.definitions.get(name)?.findLast((one) => one.end <= offset && this.compiles(one.arm));
  }

  /** The tokens of a range, without directives and the arms that are not compiled. */
  tokensOf(range: Range): Token[] {
    const { directives } = this;
    const parts: Token[][] = [];
    let [start, arm] = [range.start, directives.armAt(range.start)];
    const home = arm;
    for (const line of [...directives.within(range), { start: range.end, end: range.end, arm }]) {
      const isKept = arm === home ? !this.yieldsTo(home, range) : this.compiles(arm);
      if (isKept) parts.push(tokenize(directives.text, { start, end: line.start }));
      [start, arm] = [line.end, line.arm];
    }
    return parts.flat();
  }

  /** A range that begins inside one arm and ends after it may take its beginning from another. */
  private yieldsTo(home: Arm | undefined, range: Range): boolean {
    return home !== undefined && home.end < range.end && !this.compiles(home);
  }

  private nested(step: () => boolean): boolean {
    try {
      if (++this.depth > LIMITS.nesting) throw new LimitReached('its #if lines are nested too deeply');
      return step();
    } finally {
      this.depth--;
    }
  }

  private holds(arm: Arm, wanted: boolean): boolean {
    return !arm.condition || this.evaluate(arm.condition, arm.start, wanted);
  }

  private evaluate(tokens: readonly Token[], offset: number, wanted: boolean): boolean {
    const inner = (part: readonly Token[], wish = wanted) => this.nested(() => this.evaluate(part, offset, wish));
    const alternatives = split(tokens, '||');
    if (alternatives.length > 1) return alternatives.some((part) => inner(part));
    const requirements = split(tokens, '&&');
    if (requirements.length > 1) return requirements.every((part) => inner(part));
    if (tokens[0]?.text === '!') return !inner(tokens.slice(1), !wanted);
    if (tokens[0]?.text === '(' && closerOf(tokens, 0) === tokens.length - 1) return inner(tokens.slice(1, -1));

    const text = spell(tokens).replace(/^defined \( (\w+) \)$/, 'defined $1');
    const known = this.settle(text, offset) ?? this.assumed.get(text) ?? wanted;
    this.assumed.set(text, known);
    return known;
  }

  private settle(test: string, offset: number): boolean | undefined {
    const [, defined, name] = /^(defined )?(\w+)$/.exec(test) ?? [];
    if (name === undefined) return undefined;
    if (/^(\d|true$|false$)/i.test(name) && !defined) return !/^(0+|false)$/i.test(name);
    if (/^_?UNICODE$/.test(name)) return this.target.tchar === 2;
    const definition = this.definitionOf(name, offset);
    if (definition?.removes) return false;
    if (definition && defined) return true;
    if (definition) {
      const value = spell(tokenize(this.directives.text, definition));
      return /^\d+$/.test(value) ? Number(value) !== 0 : undefined;
    }
    if (name === '__cplusplus') return this.target.isCpp;
    if (ON_WINDOWS.test(name) || WINDOWS_CONSTANTS.has(name)) return true;
    return ELSEWHERE.test(name) ? false : undefined;
  }
}

/** Whether some build for Windows compiles the arm. */
export function isPossible(arm: Arm | undefined, directives: Directives, target: Target): boolean {
  return !arm || new Build(directives, target).prefer(arm);
}

function split(tokens: readonly Token[], operator: string): (readonly Token[])[] {
  const parts = [];
  let start = 0;
  for (let at = 0; at < tokens.length; at = closerOf(tokens, at) + 1) {
    if (tokens[at]?.text !== operator) continue;
    parts.push(tokens.slice(start, at));
    start = at + 1;
  }
  return [...parts, tokens.slice(start)];
}
