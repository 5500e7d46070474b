/**
 * Rewrites tokens so that a grammar reads them as a compiler with the headers would. The grammar knows neither which
 * names are types nor what the macros of other files stand for.
 */
import { LimitReached, LIMITS } from '../../../analysis/limits.js';
import { guessMacro } from '../../../analysis/contracts/guesses.js';
import { NATIVE_NAME_PATTERN } from '../../../win32/functions.js';
import { withoutNoise } from './noise.js';
import { closerOf, deepestNesting, invent, spell, splitAtCommas, type Token } from './tokens.js';
import { isBuiltInType, isUpperCase, STATEMENT_KEYWORDS, TYPE_KEYWORDS } from './words.js';

export interface Knowledge {
  readonly text: string;
  readonly isCpp: boolean;
  isType(name: string): boolean;
}

/** Names that stand for constructs that the grammar lacks or misreads. */
export const SIZE_OF = '__size_of';
export const AT_SCOPE_EXIT = '__at_scope_exit';

const NEW_MACRO = /^(gcnew|(\w+_)?NEW(_\w+)?|\w+_new|New)$/;

class Repair {
  private readonly output: Token[] = [];
  /** What to add after the token at a position. */
  private readonly after = new Map<number, string>();
  /** For each open parenthesis, the word before it. */
  private readonly parentheses: string[] = [];
  /** The word before the parenthesis that was closed last. */
  private closed = '';
  private at = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly known: Knowledge,
    private readonly distrustsMacros: boolean,
  ) {}

  run(): Token[] {
    for (let token; (token = this.tokens[this.at]); this.at++) {
      if (token.kind === 'string') this.joinStrings(token);
      else if (token.kind === 'word') this.word(token);
      else this.mark(token);
      const addition = this.after.get(this.at);
      if (addition) this.add(addition, this.tokens[this.at] ?? token);
    }
    return this.output;
  }

  private textAt(offset: number): string {
    return this.tokens[this.at + offset]?.text ?? '';
  }

  private get previous(): string {
    return this.output.at(-1)?.text ?? ';';
  }

  private add(text: string, place: Token): void {
    this.output.push(...invent(text, place));
  }

  private addAfter(at: number, text: string): void {
    this.after.set(at, `${text} ${this.after.get(at) ?? ''}`);
  }

  private mark(token: Token): void {
    if (token.text === '[' && this.previous === 'delete') return void this.at++;
    // Since C++23, a lambda needs no parameter list before the type of its result.
    if (token.text === '->' && this.previous === ']' && /^[&=[]$/.test(this.output.at(-2)?.text ?? ''))
      this.add('()', token);
    // A pointer to a member reads as well as a member.
    if (token.text === '->*') return this.add('->', token);
    if (token.text === '*' && this.previous === '.') return;
    if (token.text === '}' && this.previous === ':') this.add(';', token);
    if (token.text === '^' && this.isManagedHandle()) return this.add('*', token);
    const isCast = token.text === '(' && this.isDoubtfulCast();
    const isGroup = token.text === '(' && /^([^\w)\]>]+|return)$/.test(this.previous);
    if (token.text === '(') this.parentheses.push(this.previous);
    else if (token.text === ')') this.closed = this.parentheses.pop() ?? '';
    this.output.push(token);
    if (isCast) this.add('const', token);
    else if (isGroup && this.known.isCpp && this.beginsWithAssignment()) this.add('0,', token);
  }

  /** `String^ name` in C++/CLI. */
  private isManagedHandle(): boolean {
    const isDeclared = /^[A-Z>]/.test(this.previous) && !isUpperCase(this.previous) && this.textAt(2) === '=';
    if (/^(RegistryKey|String|Object)$/.test(this.previous)) return this.known.isCpp;
    return this.known.isCpp && (isDeclared || /^[)>,%]$/.test(this.textAt(1)) || this.output.at(-2)?.text === '::');
  }

  /** The C++ grammar misreads `(size = 4, &size)`, unless something else comes first. */
  private beginsWithAssignment(): boolean {
    if (!this.tokens.slice(this.at + 2, this.at + 8).some(({ text }) => /^[-+|&]?=$/.test(text))) return false;
    const parts = splitAtCommas(this.tokens.slice(this.at + 1, closerOf(this.tokens, this.at)));
    return parts.length > 1 && this.tokens[this.at + 2]?.kind === 'mark';
  }

  /** `(LPBYTE)&v` also reads as a bitwise and, and `(DWORD)(n)` as a call. */
  private isDoubtfulCast(): boolean {
    const [name, next] = [this.textAt(1), this.textAt(3)];
    if (this.textAt(2) !== ')' || !/^([&*(+-]|\+\+|--|::)$/.test(next)) return false;
    if (/^[\w\]]/.test(this.previous) && !/^(return|else|case)$/.test(this.previous)) return false;
    if (this.known.isType(name)) return true;
    const isTypeLike = /^(L?P[A-Z\d_]{2,}|\w+_t)$/.test(name);
    const isArgument = /^[(,]$/.test(this.previous) && /^(\w+[,)]|\(.)/.test(this.textAt(4) + this.textAt(5));
    return next === '(' ? /^[A-Z]|_t$/.test(name) : next === '&' && isTypeLike && isArgument;
  }

  /** A run of literals becomes one, and a run with an unknown macro in it becomes a constant named after it. */
  private joinStrings(first: Token): void {
    const parts = [];
    let last = this.at;
    for (let at = last, token; (token = this.tokens[at]); at++) {
      if (token.kind === 'word' && STATEMENT_KEYWORDS.has(token.text)) break;
      if (token.kind !== 'string' && token.kind !== 'word') break;
      parts.push(token);
      if (token.kind === 'word' && this.tokens[at + 1]?.text === '(') at = closerOf(this.tokens, at + 1);
      last = at;
    }
    this.at = last;
    const whole = { ...first, end: Math.max(first.end, this.tokens[last]?.end ?? 0) };
    if (parts.every((part) => part.kind === 'string')) this.output.push(...parts);
    else this.add(`__TEXT_${Buffer.from(spell(parts)).toString('hex').toUpperCase()}`, whole);
  }

  private word(token: Token): void {
    const { text } = token;
    const hasArguments = this.textAt(1) === '(';
    const last = hasArguments ? closerOf(this.tokens, this.at + 1) : this.at;
    if (text === 'sizeof') return this.sizeOf(token, last);
    if (/^_?_asm(__)?$/.test(text)) return this.assembly(token);
    if (/^(try|finally|except)$/.test(text) && this.isStructuredHandling(last)) {
      return void this.output.push({ ...token, text: `__${text}` });
    }
    if (text === 'operator' && /^(\.|->|::)$/.test(this.previous)) return this.operatorName(token);
    if (this.known.isCpp && NEW_MACRO.test(text) && this.tokens[this.at + 1]?.kind === 'word')
      return this.add('new', token);
    if (text === 'typeid' && hasArguments) return this.typeId(token, last);
    if (/^(if|while)$/.test(this.previous) && hasArguments && isUpperCase(text)) return this.bareCondition(token, last);
    if (STATEMENT_KEYWORDS.has(text) || TYPE_KEYWORDS.has(text)) return void this.output.push(token);

    const following = this.tokens[last + 1];
    const begins = this.beginsStatement();
    if (!begins && /^[(,=?:]$|^return$/.test(this.previous) && this.isTextMacro(token, following)) {
      return this.joinStrings(token);
    }
    if (begins && this.statementMacro(token, last)) return;
    const isDeclared = /^\w|^>>?$/.test(this.previous) && !STATEMENT_KEYWORDS.has(this.previous);
    this.output.push(token);
    if (hasArguments && this.initializesPointer(last)) this.add('=', token);
    else if (hasArguments && isDeclared) this.constructorArguments(last);
    else if (hasArguments && !this.known.isType(text)) this.macroArguments(token, last);
  }

  /** The grammar takes no type as an argument. */
  private typeId(token: Token, close: number): void {
    this.add('__typeid()', token);
    this.at = close;
  }

  /** `if UNLIKELY (test)`, where the macro brings the parentheses and only hints at the outcome. */
  private bareCondition(token: Token, close: number): void {
    if (token.text.endsWith('LIKELY')) return;
    this.add('(', token);
    this.output.push(token);
    this.addAfter(close, ')');
  }

  /** The grammar takes `this->operator+=(1)` for a syntax error. */
  private operatorName(token: Token): void {
    const open = this.tokens.findIndex(({ text }, at) => text === '(' && at > this.at + 1);
    this.add('__operator', token);
    this.at = Math.max(this.at, open - 1);
  }

  private isTextMacro(token: Token, following: Token | undefined): boolean {
    if (following?.kind === 'string') return true;
    return [token, following].every((part) => part && isUpperCase(part.text) && !this.known.isType(part.text));
  }

  private isStructuredHandling(last: number): boolean {
    if (this.tokens[last + 1]?.text !== '{') return false;
    if (this.textAt(0) !== 'try') return this.previous === '}';
    return /^_*(finally|except)$/.test(this.tokens[closerOf(this.tokens, last + 1) + 1]?.text ?? '');
  }

  private beginsStatement(): boolean {
    if (this.previous === ')') return /^(if|while|for)$/.test(this.closed);
    if (this.previous === ':') return !this.output.slice(-12).some((token) => token.text === '?');
    return /^([;{}]|else|do)$/.test(this.previous) && !/^(for|if)$/.test(this.parentheses.at(-1) ?? '');
  }

  /** A macro that heads a block, or that brings its own semicolon. Tells whether it was dealt with. */
  private statementMacro(token: Token, last: number): boolean {
    const [end, following] = [this.tokens[last], this.tokens[last + 1]];
    if (!end || !following || this.known.isType(token.text) || NATIVE_NAME_PATTERN.test(token.text)) return false;
    const hasArguments = last > this.at;
    const { heads, ends } = guessMacro(token.text);
    const isLoop = hasArguments && heads === 'loop' && /^[\w{]/.test(following.text);
    const isBranch = hasArguments && heads === 'branch' && following.kind === 'word';
    if (token.text.startsWith('CATCH_') && this.followsTry() && following.text !== '{') {
      this.add('catch (...) { abort(); }', token);
      this.at = last;
      return true;
    }
    if (heads === 'scope guard' && (following.text === '{' || hasArguments)) {
      this.add(`if (${AT_SCOPE_EXIT})`, token);
      if (following.text === '{') this.at = last;
      else this.add(`__unseen(${namesIn(this.tokens.slice(this.at + 2, (this.at = last)))});`, token);
      return true;
    }
    if (
      isLoop ||
      isBranch ||
      (following.text === '{' && (hasArguments || (/^[A-Z_]/.test(token.text) && this.isInBlock())))
    ) {
      const test = heads === 'handler' ? '0' : `__unseen(${namesIn(this.tokens.slice(this.at + 2, last))})`;
      if (heads !== 'block') this.add(`${isLoop ? 'while' : 'if'} (${test})`, token);
      this.at = last;
      return true;
    }
    const endsLine = end.from !== undefined || /[\r\n]/.test(this.known.text.slice(end.end, following.start));
    const isMacro = isUpperCase(token.text) || (hasArguments && /^[A-Z_]/.test(token.text)) || ends;
    const closesBlock = following.text === '}' && this.isInBlock();
    const precedesStatement = following.kind === 'word' || following.text === '::';
    const isApart = endsLine || STATEMENT_KEYWORDS.has(following.text) || this.tokens[last + 2]?.text === ':';
    if (isMacro && (closesBlock || (precedesStatement && isApart))) {
      if (hasArguments || !this.isLoneName(last + 1)) this.addAfter(last, ';');
    }
    return false;
  }

  private followsTry(): boolean {
    return this.tokens.some(({ text }, at) => text === 'try' && closerOf(this.tokens, at + 1) === this.at - 1);
  }

  private isLoneName(at: number): boolean {
    return /^[;,[]$/.test(this.tokens[at + 1]?.text ?? '') && !STATEMENT_KEYWORDS.has(this.tokens[at]?.text ?? '');
  }

  /** As opposed to an initializer list. */
  private isInBlock(): boolean {
    if (this.previous !== '{') return true;
    const before = this.output.at(-2)?.text ?? '';
    return /^([);}]|else|do|_*try|__finally)$/.test(before) && this.parentheses.length === 0;
  }

  /** Whether the statement is `Type *name(value);`, which the grammar cannot read. */
  private initializesPointer(close: number): boolean {
    if (!this.known.isCpp || this.output.at(-2)?.text !== '*' || this.tokens[close + 1]?.text !== ';') return false;
    const [value, ...others] = splitAtCommas(this.tokens.slice(this.at + 2, close));
    if (!value || others.length > 0 || !cannotBeParameter(value)) return false;
    const start = this.output.findLastIndex(({ kind, text }) => kind !== 'word' && text !== '*' && text !== '::');
    const isStatementStart = /^[;{}]$/.test(this.output[start]?.text ?? ';');
    return isStatementStart && this.output.slice(start + 1).every(({ text }) => !STATEMENT_KEYWORDS.has(text));
  }

  /** `Buffer name(size)` also reads as the declaration of a function. */
  private constructorArguments(close: number): void {
    const [first = []] = splitAtCommas(this.tokens.slice(this.at + 2, close));
    const [start, open] = [first[0], this.tokens[this.at + 1]];
    if (!this.known.isCpp || !open || !start || !/^[\w:]/.test(start.text) || this.isTypeName(first)) return;
    if (TYPE_KEYWORDS.has(start.text) || (this.known.isType(start.text) && first[1]?.text !== '(')) return;
    this.addAfter(this.at + 1, '(');
    this.addAfter(this.at + 1 + first.length, ')');
  }

  /** Macros take types, statements and nothing at all as arguments. Only the names in those are kept. */
  private macroArguments(name: Token, close: number): void {
    const args = splitAtCommas(this.tokens.slice(this.at + 2, close));
    const isOdd = (part: readonly Token[]): boolean =>
      part.length === 0
        ? args.length > 1
        : this.isTypeName(part) || ((isUpperCase(name.text) || part[0]?.text !== '{') && isStatement(part));
    const end = this.tokens[close];
    // `Result (*)(Argument)` is the type of a function.
    if (this.textAt(2) === '*' && this.textAt(3) === ')') return;
    if (!end || !(args.some(isOdd) || (this.distrustsMacros && isUpperCase(name.text) && !isKnownMacro(name.text))))
      return;
    if (args.some((part) => part.some((token) => NATIVE_NAME_PATTERN.test(token.text)))) return;
    this.add(`(${args.map((part) => namesIn(part) || '0').join(',')})`, { ...name, end: end.end });
    this.at = close;
  }

  /** Whether the tokens can only be a type. A lone name reads as an expression too. */
  private isTypeName(tokens: readonly Token[]): boolean {
    const [first = '', second] = tokens.map((token) => token.text);
    return (
      ((TYPE_KEYWORDS.has(first) || isBuiltInType(first)) && second !== '(' && second !== '{') ||
      /^[*&>]$/.test(tokens.at(-1)?.text ?? '')
    );
  }

  /** `sizeof(a) * n` also reads as the size of a cast, and `sizeof(a[0])` as that of an array type. */
  private sizeOf(token: Token, close: number): void {
    if (close === this.at) return void this.output.push(token);
    const following = this.tokens[close + 1]?.text ?? '';
    if (/^(\[|->|\.)$/.test(following)) return void this.output.push(token);
    if (!this.isTypeName(this.tokens.slice(this.at + 2, close)))
      return void this.output.push({ ...token, text: SIZE_OF });
    this.add('(', token);
    this.output.push(token);
    this.addAfter(close, ')');
  }

  private assembly(token: Token): void {
    let last = this.at + (/volatile/.test(this.textAt(1)) ? 2 : 1);
    if (/^[{(]$/.test(this.tokens[last]?.text ?? '')) last = closerOf(this.tokens, last);
    else while (!/^[;}]?$/.test(this.tokens[last + 1]?.text ?? '') && this.isOnLine(token, last + 1)) last++;
    this.add(';', token);
    this.at = last;
  }

  private isOnLine(token: Token, at: number): boolean {
    return !this.known.text.slice(token.start, this.tokens[at]?.start).includes('\n');
  }
}

function isKnownMacro(name: string): boolean {
  return /^(SUCCEEDED|FAILED|_*HRESULT_FROM_WIN32|_?ARRAYSIZE)$/.test(name);
}

function cannotBeParameter(tokens: readonly Token[]): boolean {
  const spellings = tokens.map(({ text }) => text);
  if (spellings.includes('=')) return false;
  const isLiteral = tokens[0]?.kind === 'string' || /^(\d|&$|NULL$|nullptr$)/.test(spellings[0] ?? '');
  return (
    isLiteral || spellings.some((text) => /^(\?|\.|->|new|this|(static|reinterpret|const|dynamic)_cast)$/.test(text))
  );
}

function isStatement(tokens: readonly Token[]): boolean {
  if (/^(return|goto|break|continue|if|\{|[=!<>]=|<)$/.test(tokens[0]?.text ?? '')) return true;
  for (let at = 0; at < tokens.length; at = closerOf(tokens, at) + 1) if (tokens[at]?.text === ';') return true;
  return false;
}

/** The variables that some tokens may mention, as a list of arguments. */
function namesIn(tokens: readonly Token[]): string {
  const isName = ({ kind, text }: Token, at: number): boolean =>
    kind === 'word' &&
    !TYPE_KEYWORDS.has(text) &&
    !STATEMENT_KEYWORDS.has(text) &&
    !/^(auto|class|static)$/.test(text) &&
    !/^(\.|->)$/.test(tokens[at - 1]?.text ?? '');
  return [...new Set(tokens.filter(isName).map((token) => token.text))].join(',');
}

/** With `distrustsMacros`, only the names are kept of what any macro of another file is given. */
export function repair(tokens: readonly Token[], known: Knowledge, distrustsMacros = false): Token[] {
  if (deepestNesting(tokens) > LIMITS.nesting) throw new LimitReached('it is nested too deeply');
  return new Repair(withoutNoise(tokens), known, distrustsMacros).run();
}
