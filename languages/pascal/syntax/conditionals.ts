/**
 * `{$IFDEF}` arms can cut through any construct, so a file is parsed once for each build: one choice of its
 * conditional symbols. Arms for other operating systems are in no build.
 */
import type { Token } from './tokens.js';

/** What a build takes each condition to be. The key is a symbol, or the text of an `{$IF}`. */
export type Choices = ReadonlyMap<string, boolean>;

/** An arm that a build leaves out and another could take. */
export interface Arm {
  readonly start: number;
  readonly end: number;
  /** The choices that lead into it. */
  readonly needs: Choices;
}

export interface Build {
  readonly tokens: readonly Token[];
  readonly skipped: readonly Arm[];
  /** The directives in force, other than conditions. */
  readonly directives: readonly string[];
}

const WINDOWS = /^(?:ms)?windows$/;
const OTHER_SYSTEMS = /^(?:linux|unix|posix|darwin|macos|ios|android|bsd|freebsd|haiku|os2|msdos|kylix|clr)$/;
const BITS_32 = /^(?:win32|cpu32(?:bits)?|cpux86|cpui?386)$/;
const BITS_64 = /^(?:win64|cpu64(?:bits)?|cpux64|cpux86_64|cpuamd64)$/;
const DIRECTIVE = /^(\w*)\s*([^]*)$/;
const SYMBOL_TEST = /^(not\s*)?\(?\s*defined\s*\(\s*(\w+)\s*\)\s*\)?$/;

interface OpenConditional {
  /** The choices that lead past the earlier arms. Absent when there are none. */
  rest?: Choices;
  /** Those that lead into the current arm. */
  needs?: Choices;
  taken: boolean;
  active: boolean;
  start: number;
}

/** `given` holds symbols that are not open to choice. */
export function selectBuild(all: readonly Token[], choices: Choices, given: Choices): Build {
  const tokens: Token[] = [];
  const skipped: Arm[] = [];
  const directives: string[] = [];
  const defined = new Map(given);
  const outermost: OpenConditional = { needs: new Map(), taken: true, active: true, start: 0 };
  const enclosing: OpenConditional[] = [];
  let current = outermost;

  const known = (symbol: string): boolean | undefined =>
    defined.get(symbol) ?? (WINDOWS.test(symbol) || (OTHER_SYSTEMS.test(symbol) ? false : undefined));

  const is64 = [...choices].some(([symbol, value]) => (value ? BITS_64 : BITS_32).test(symbol));

  const enter = (test: string | undefined, start: number): void => {
    const [, not, symbol] = SYMBOL_TEST.exec(test ?? '') ?? [];
    const condition = symbol ?? test ?? '';
    const fixed = test === undefined || (symbol ? known(symbol) : decide(test, known));
    const assume = (value: boolean): Choices | undefined => {
      const certain = fixed ?? current.rest?.get(condition);
      if (certain !== undefined) return certain === value ? current.rest : undefined;
      return current.rest && new Map(current.rest).set(condition, value);
    };
    const holds = (fixed ?? choices.get(condition) ?? (is64 ? BITS_64 : BITS_32).test(condition)) === !not;
    current.needs = assume(!not);
    current.rest = assume(Boolean(not));
    current.active = holds && !current.taken;
    current.taken ||= holds;
    current.start = start;
  };

  for (const token of all) {
    if (token.kind !== 'directive') {
      if (current.active) tokens.push(token);
      continue;
    }
    const [, name = '', rest = ''] = DIRECTIVE.exec(token.text) ?? [];
    const symbol = /^\w*/.exec(rest)?.[0] ?? '';
    if (/^if(n?def|opt)?$/.test(name)) {
      enclosing.push(current);
      current = { rest: current.needs, taken: !current.active, active: false, start: token.end };
      enter(name.endsWith('def') ? `${name === 'ifndef' ? 'not ' : ''}defined(${symbol})` : rest, token.end);
    } else if (/^(else|elseif|endif|ifend)$/.test(name) && current !== outermost) {
      if (!current.active && current.needs)
        skipped.push({ start: current.start, end: token.start, needs: current.needs });
      if (name.startsWith('else')) enter(name === 'else' ? undefined : rest, token.end);
      else current = enclosing.pop() ?? outermost;
    } else if (current.active) {
      directives.push(token.text);
      if (name === 'define' || name === 'undef') defined.set(symbol, name === 'define');
    }
  }
  return { tokens, skipped, directives };
}

/** The value of `defined(A) or defined(B)`, or of such a chain with `and`, where the known symbols settle it. */
function decide(test: string, known: (symbol: string) => boolean | undefined): boolean | undefined {
  if (/^(false|0)$/.test(test)) return false;
  const isAny = /\bor\b/.test(test);
  if ((isAny && /\band\b/.test(test)) || /\bnot\s*\(/.test(test)) return undefined;
  const values = test.split(/\b(?:or|and)\b/).map((term) => {
    const [, not, symbol] = SYMBOL_TEST.exec(term.trim()) ?? [];
    const value = symbol === undefined ? undefined : known(symbol);
    return value === undefined ? undefined : value === !not;
  });
  if (values.includes(isAny)) return isAny;
  return values.includes(undefined) ? undefined : !isAny;
}

/** Choices that lead into the first of the arms, and into as many of the others as agree with it. */
export function choicesFor(arms: readonly Arm[]): { choices: Choices; entered: Set<Arm> } {
  const choices = new Map<string, boolean>();
  const entered = arms.filter(({ needs }) => {
    if ([...needs].some(([condition, value]) => choices.get(condition) === !value)) return false;
    for (const [condition, value] of needs) choices.set(condition, value);
    return true;
  });
  return { choices, entered: new Set(entered) };
}
