/** `#if` can cut through any construct, so a file is parsed once for each of a few builds that cover its arms. */
import type { Range } from '../../shared/parsing.js';
import { TOKENS } from './lexical.js';

export interface Configuration {
  /** The file with its directives and inactive arms blanked out. */
  readonly text: string;
  /** The arms that no earlier configuration had. */
  readonly fresh: readonly Range[];
}

type Symbols = ReadonlyMap<string, boolean>;

interface Arm {
  readonly start: number;
  end: number;
  /** What must hold for the arm to be compiled, the arms around it included. */
  readonly condition: string;
  /** It holds `#error`, so no build has it. */
  fails?: boolean;
}

const MOST_CONFIGURATIONS = 8;
const MOST_SYMBOLS = 8;
const LONGEST_CONDITION = 1000;

/** `omitted` holds the arms that some build compiles and that none of the configurations does. */
export function configurationsOf(text: string): { configurations: Configuration[]; omitted: Range[] } {
  if (!/^[ \t]*#/m.test(text)) return { configurations: [{ text, fresh: [] }], omitted: [] };
  const { arms, directives, defined } = scanDirectives(text);
  const required = arms.filter((arm) => arm.fails).map((arm) => `!(${arm.condition})`);
  const configurations: Configuration[] = [];
  const possible = arms.filter((arm) => !arm.fails && satisfy(arm.condition, defined));
  let left = possible;
  do {
    // A build that defines nothing may not exist, so every choice gets one of its arms where it can.
    const wishes = [...left, ...possible].map((arm) => arm.condition).toSpliced(1, 0, ...required);
    const symbols = wishes.reduce((chosen, wish) => satisfy(wish, chosen) ?? chosen, defined);
    const inactive = new Set(arms.filter((arm) => !holds(arm.condition, symbols)));
    const fresh = left.filter((arm) => !inactive.has(arm));
    configurations.push({ text: blank(text, [...directives, ...inactive]), fresh });
    left = left.filter((arm) => inactive.has(arm));
  } while (left.length > 0 && configurations.length < MOST_CONFIGURATIONS);
  return { configurations, omitted: left };
}

function scanDirectives(text: string): { arms: Arm[]; directives: Range[]; defined: Symbols } {
  const arms: Arm[] = [];
  const directives: Range[] = [];
  const defined = new Map([
    ['true', true],
    ['false', false],
  ]);
  /** For each open `#if`: its current arm, and what holds when no arm so far was taken. */
  const open: { arm: Arm; otherwise: string }[] = [];
  for (const { 0: line, index: start } of text.matchAll(TOKENS)) {
    const [, keyword, rest = ''] = /^[ \t]*#\s*(\w*)([^/]*)/.exec(line) ?? [];
    if (keyword === undefined) continue;
    const end = start + line.length;
    directives.push({ start, end });
    if (open.length === 0 && (keyword === 'define' || keyword === 'undef'))
      defined.set(rest.trim(), keyword === 'define');
    const current = open.at(-1);
    if (current && keyword === 'error') current.arm.fails = true;
    const previous = /^(elif|else|endif)$/.test(keyword) ? open.pop() : undefined;
    if (previous) previous.arm.end = start;
    if (keyword === 'if' || (previous && keyword !== 'endif')) {
      const outer = (previous?.otherwise ?? open.at(-1)?.arm.condition ?? 'true').slice(0, LONGEST_CONDITION);
      const test = keyword === 'else' ? 'true' : rest.slice(0, LONGEST_CONDITION);
      const arm = { start: end, end: text.length, condition: `${outer} && (${test})` };
      arms.push(arm);
      open.push({ arm, otherwise: `${outer} && !(${test})` });
    }
  }
  return { arms, directives, defined };
}

/** Adds to `chosen` so that the condition holds. */
function satisfy(condition: string, chosen: Symbols): Symbols | undefined {
  const free = [...new Set(condition.match(/\w+/g))].filter((name) => !chosen.has(name));
  // The arm's own symbols come last. Any beyond the limit stay undefined.
  const varied = free.slice(-MOST_SYMBOLS);
  for (let bits = 0; bits < 2 ** varied.length; bits++) {
    const trial = new Map(
      free.map((name) => [name, varied.includes(name) && (bits >> varied.indexOf(name)) % 2 === 1]),
    );
    if (holds(condition, chosen, trial)) return free.length === 0 ? chosen : new Map([...chosen, ...trial]);
  }
  return undefined;
}

function holds(condition: string, symbols: Symbols, more?: Symbols): boolean {
  const tokens = condition.match(/\w+|&&|\|\||[=!]=|[!()]/g) ?? [];
  let next = 0;
  const accept = (token: string) => tokens[next] === token && ++next > 0;
  const primary = (): boolean => {
    if (accept('!')) return !primary();
    if (accept('(')) return [any(), accept(')')][0] === true;
    const name = tokens[next++] ?? '';
    return symbols.get(name) ?? more?.get(name) ?? false;
  };
  const comparison = () => {
    const left = primary();
    return accept('==') ? left === primary() : accept('!=') ? left !== primary() : left;
  };
  const all = () => {
    let result = comparison();
    while (accept('&&')) result = comparison() && result;
    return result;
  };
  const any = () => {
    let result = all();
    while (accept('||')) result = all() || result;
    return result;
  };
  return any();
}

function blank(text: string, ranges: readonly Range[]): string {
  let result = '';
  for (const { start, end } of ranges.toSorted((a, b) => a.start - b.start)) {
    result += text.slice(result.length, start);
    result += text.slice(result.length, end).replace(/[^\r\n]/g, ' ');
  }
  return result + text.slice(result.length);
}
