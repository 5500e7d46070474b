/** Splits a file into its functions and declarations by looking at braces and semicolons alone. */
import type { Range } from '../../shared/parsing.js';
import { isPossible, type Target } from './build.js';
import { Directives } from './directives.js';
import { DIRECTIVE, OPAQUE } from './tokens.js';

export interface Unit extends Range {
  /** Among the units of its file. */
  readonly position: number;
  /** The braces of a function's body, a class's members or an initializer. */
  readonly braces?: Range;
  readonly isFunction: boolean;
  /** It stands in a namespace without a name, which no other file can reach. */
  readonly isInternal: boolean;
  /** The class, struct or union that it stands in. */
  readonly owner?: Compound;
}

/** The definition of a class, struct or union. */
export interface Compound {
  /** From the start of its declaration to its opening brace. */
  readonly head: Range;
  readonly members: Unit[];
  readonly owner?: Compound;
}

export interface Outline {
  readonly directives: Directives;
  readonly units: readonly Unit[];
  readonly compounds: ReadonlyMap<Unit, Compound>;
  readonly namespaces: ReadonlySet<string>;
}

const LANDMARK = new RegExp(`[{};]|${OPAQUE}|${DIRECTIVE}`, 'g');
const NOISE = new RegExp(`${OPAQUE}|${DIRECTIVE}`, 'g');
/** Keeps the patterns that classify a head from taking quadratic time on generated code. */
const LONGEST_HEAD = 8000;
const BLANK = /\s*/y;
/** A closing brace in the first column, followed by something that looks like the next function. */
const NEXT_FUNCTION = /\}[ \t]*\r?\n\s*(?:\w+[\s*&:]+){1,6}\w+\s*\([^;{}]*\)\s*\{/y;

/** An `#if` group that is open. */
interface Group {
  readonly start: number;
  /** How many scopes are around it. Absent inside a function or an initializer. */
  readonly level?: number;
  wasRead: boolean;
  isRead: boolean;
}

type Opening = 'namespace' | 'compound' | 'function' | 'initializer';

/** Its parameters may have defaults, and template arguments two deep. An unmatched `<` among them is a comparison. */
const TEMPLATE_HEAD = /\btemplate\s*<(?:(?:[^<>]|<(?:[^<>]|<[^<>]*>)*>)*|[^>]*)>/g;

/** What a brace opens, judging by the text before it. */
function classify(head: string): Opening {
  if (/\bnamespace\b[\w\s:]*$|\b(?:extern|export)\s*$/.test(head)) return 'namespace';
  let flat = head
    .replace(/^[^]*\b(public|private|protected)\s*:(?!:)/, '')
    .replace(/\boperator\s*(?:\(\)|[^\w\s(]+)/g, 'operator')
    .replace(TEMPLATE_HEAD, '');
  for (let round = 0; round < 8 && flat.includes('('); round++) flat = flat.replace(/\([^()]*\)/g, '@');
  if (/[(=]|\benum\b[^@]*$/.test(flat)) return 'initializer';
  if (/\b(class|struct|union)\b(\s*\w+\s*@(?=\s*\w))?[^@]*$/.test(flat.replace(/<[^]*>/, ''))) return 'compound';
  if (/@[\w\s]*:(?!:)[^]*[\w>]\s*$/.test(flat)) return 'initializer';
  return flat.includes('@') || flat.trim() === '' ? 'function' : 'initializer';
}

class Scanner {
  readonly units: Unit[] = [];
  readonly compounds = new Map<Unit, Compound>();
  readonly namespaces = new Set<string>();
  readonly directives: Directives;
  /** The namespaces and classes that are open. */
  private readonly scopes: { readonly compound?: Compound; readonly isAnonymous?: boolean }[] = [];
  /** Where the unit being read starts, and what is known of it. */
  private start = 0;
  private braces?: Range;
  private compound?: Compound;
  /** The braces that are being skipped. */
  private skipped?: { readonly start: number; readonly isFunction: boolean; depth: number };
  private readonly groups: Group[] = [];
  /** The arms that were passed over in the head of the unit being read. */
  private unread: Range[] = [];

  constructor(
    private readonly text: string,
    private readonly target: Target,
  ) {
    this.directives = new Directives(text);
  }

  scan(): this {
    const { text } = this;
    const landmark = new RegExp(LANDMARK);
    for (let match; (match = landmark.exec(text));) {
      const [at, end] = [match.index, landmark.lastIndex];
      const mark = text[at];
      if (mark === '#') this.directive(at, end);
      else if (this.groups.at(-1)?.isRead === false) continue;
      else if (this.skipped) this.skip(this.skipped, at);
      else if (mark === '/') this.trim(at, end);
      else if (mark === '{') this.open(at);
      else if (mark === '}') this.close(end);
      else if (mark === ';') this.finish(end, false);
    }
    if (this.skipped?.isFunction) this.leave(this.skipped, text.length);
    return this;
  }

  /** Arms that begin between units are all read. Of the others only the first is, since each may open the same braces. */
  private directive(start: number, end: number): void {
    const previous = this.directives.lines.at(-1)?.end ?? 0;
    if (this.groups.at(-1)?.isRead !== false) {
      if (!this.skipped) this.trim(start, end);
    } else if (this.start === previous) this.start = end;
    else if (!this.skipped) this.unread.push({ start: previous, end: start });

    const level = this.skipped ? undefined : this.scopes.length;
    const { keyword, arm } = this.directives.add(start, end);
    if (keyword === 'endif') this.groups.pop();
    else if (keyword.startsWith('if')) this.groups.push({ start, level, wasRead: false, isRead: false });
    const group = this.groups.at(-1);
    if (!group || !/^(if|el)/.test(keyword)) return;
    const isAlternative = level !== undefined && group.level === level && this.start > group.start;
    group.isRead =
      (!group.wasRead || isAlternative) &&
      this.groups.at(-2)?.isRead !== false &&
      isPossible(arm, this.directives, this.target);
    // What the arm before left open is a macro with no semicolon, or the beginning of a head that this arm repeats.
    if (group.isRead && group.wasRead) this.begin(end);
    group.wasRead ||= group.isRead;
  }

  /** A comment or directive before a unit is no part of it. */
  private trim(start: number, end: number): void {
    BLANK.lastIndex = this.start;
    if (BLANK.test(this.text) && BLANK.lastIndex >= start) this.start = end;
  }

  private codeBetween(start: number, end: number): string {
    let [code, from] = ['', start];
    for (const arm of this.unread) {
      if (arm.start < start || arm.end > end) continue;
      code += this.text.slice(from, arm.start);
      from = arm.end;
    }
    return (code + this.text.slice(from, end)).replace(NOISE, ' ').replace(/\s+/g, ' ').slice(-LONGEST_HEAD);
  }

  private open(at: number): void {
    const head = this.codeBetween(this.braces?.end ?? this.start, at);
    const before = this.braces ? this.codeBetween(this.start, this.braces.start) : '';
    const opening = classify(this.braces ? `${before}()${head}` : head);
    if (opening === 'namespace') {
      for (const name of head.split('namespace').at(-1)?.match(/\w+/g) ?? []) this.namespaces.add(name);
      this.scopes.push({ isAnonymous: /\bnamespace\s*$/.test(head) });
      this.begin(at + 1);
    } else if (opening === 'compound') {
      const compound = { head: { start: this.start, end: at }, members: [], owner: this.owner };
      this.scopes.push({ compound });
      this.begin(at + 1);
    } else {
      this.skipped = { start: at, isFunction: opening === 'function', depth: 1 };
    }
  }

  private close(end: number): void {
    const compound = this.scopes.pop()?.compound;
    this.begin(compound?.head.start ?? end);
    this.compound = compound;
    this.braces = compound && { start: compound.head.end, end };
  }

  private skip(skipped: NonNullable<Scanner['skipped']>, at: number): void {
    if (this.text[at] === '{') skipped.depth++;
    else if (this.text[at] === '}' && (--skipped.depth === 0 || this.endsFunction(at))) this.leave(skipped, at + 1);
  }

  /** A brace that was never closed must not swallow the rest of the file. */
  private endsFunction(at: number): boolean {
    NEXT_FUNCTION.lastIndex = at;
    return (
      this.text[at - 1] === '\n' && NEXT_FUNCTION.test(this.text) && !/\belse\b/.test(this.text.slice(at, at + 20))
    );
  }

  private leave({ start, isFunction }: NonNullable<Scanner['skipped']>, end: number): void {
    this.skipped = undefined;
    this.braces = { start: isFunction ? start : (this.braces?.start ?? start), end };
    // No initializer is followed by a function, so this was one itself, with a bracket missing in its head.
    if (isFunction || this.endsFunction(end - 1)) this.finish(end, true);
  }

  private finish(end: number, isFunction: boolean): void {
    const { start, braces, owner, compound } = this;
    const isInternal = this.scopes.some(({ isAnonymous }) => isAnonymous);
    const unit = { position: this.units.length, start, end, braces, isFunction, isInternal, owner };
    this.units.push(unit);
    owner?.members.push(unit);
    if (compound && !isFunction) this.compounds.set(unit, compound);
    this.begin(end);
  }

  private begin(start: number): void {
    this.start = start;
    this.braces = this.compound = undefined;
    if (this.unread.length > 0) this.unread = [];
  }

  private get owner(): Compound | undefined {
    return this.scopes.at(-1)?.compound;
  }
}

export function outline(text: string, target: Target): Outline {
  return new Scanner(text, target).scan();
}
