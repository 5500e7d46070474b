/** A file's functions, macros and key holders as units of the call graph, from their tokens alone. */
import type { Sharing, Unit as GraphUnit } from '../../../project/call-graph.js';
import { findFunction } from '../../../win32/functions.js';
import { readCompoundHead, readFunctionHead, splitParameters, type FunctionHead } from './heads.js';
import { expandMacros } from './macros.js';
import { withoutNoise } from './noise.js';
import type { Compound, Unit } from './outline.js';
import type { Sketch } from './sketch.js';
import { spell, spellingsIn, type Token } from './tokens.js';
import { isKeyHolder, isKeyType } from './words.js';

export interface CodeUnit extends GraphUnit {
  /** Other files cannot name it. */
  readonly isPrivate: boolean;
  /** Absent for a macro or a variable. */
  readonly function?: Unit;
}

/** The classes in which a member of a variable, or of `this`, is looked for: its own and the bases of that. */
export type ClassesOf = (className: string | undefined, variable: string, within: Unit) => readonly string[];

const RAW_MEMORY = /\b(void|byte) (const )?\*|\b(L?PC?(BYTE|VOID)|HANDLE)\b/i;
const SCALAR_MEMORY =
  /(char|char_t|word|long|int\w*|size_t|str|string\w?|bool|>) (\w+ )?[*&[]|\bL?P((T|W|OLE)?STR|DWORD|U?LONG|[TWU]?CHAR)\b/i;
const STATUS = /\b(LONG|LSTATUS|long|int|DWORD)$/;

const isWord = (spelling: string | undefined): spelling is string => /^[A-Za-z_]\w*$/.test(spelling ?? '');

/** Whether a parameter or result is memory for a value's data, as opposed to a name or a struct. */
function isBuffer(declaration: readonly Token[]): boolean {
  const spelling = spell(declaration);
  return RAW_MEMORY.test(spelling) || (SCALAR_MEMORY.test(spelling) && !/\bconst\b/.test(spelling));
}

function classesNamed(className: string | undefined): string[] {
  return className === undefined ? [] : [className];
}

/** One function's tokens, and what they tell. */
class FunctionScan {
  private readonly head: FunctionHead;
  private readonly tokens: readonly string[];
  private readonly className?: string;

  constructor(
    private readonly sketch: Sketch,
    private readonly unit: Unit,
    private readonly classesOf: ClassesOf,
  ) {
    const build = sketch.buildFor(unit.start);
    const range = { start: unit.start, end: unit.braces?.start ?? unit.end };
    this.head = readFunctionHead(withoutNoise(expandMacros(build.tokensOf(range), build)));
    this.tokens = spellingsIn(sketch.source.text, unit);
    const { qualifier = '' } = this.head;
    this.className = unit.owner
      ? nameOf(unit.owner, sketch)
      : sketch.outline.namespaces.has(qualifier)
        ? undefined
        : this.head.qualifier;
  }

  /** A function that is no seed shares data only with the callees that it hands its buffers to, or returns from. */
  units(): CodeUnit[] {
    const { head, className, tokens } = this;
    const isSeed = tokens.some(
      (word, at) => namesRegistry(word, this.sketch) || (word === 'wil' && tokens[at + 2] === 'reg'),
    );
    const shares = this.sharing(isSeed);
    const isPrivate = !this.unit.owner && head.returns.some(({ text }) => text === 'static');
    const isDestructor = head.name.startsWith('~');
    const member = className === undefined || className === head.name ? head.name : `${className}::${head.name}`;
    const names = isDestructor ? [] : [member];
    const own = { names, isSeed, isPrivate, function: this.unit };
    if (isSeed) return [{ ...own, shares, uses: [] }];
    const all = new Set(tokens.flatMap((_, at) => this.namesAt(at)));
    if (shares !== 'data') return [{ ...own, shares, uses: all }];
    return [
      { ...own, shares, uses: new Set(this.calleesGivenData().flatMap((at) => this.namesAt(at))) },
      { ...own, shares: 'nothing', uses: all },
    ];
  }

  private sharing(isSeed: boolean): Sharing {
    const { name, returns, parameters } = this.head;
    if ([...returns, ...parameters].some(({ text }) => isKeyType(text)) || name.startsWith('~')) return 'key';
    if (isSeed && this.usesOuterKey()) return 'key';
    const hasBuffer = [returns, ...splitParameters(parameters)].some(isBuffer);
    return hasBuffer || STATUS.test(spell(returns)) || (!isSeed && name === this.className) ? 'data' : 'nothing';
  }

  /** Whether it works on a key in a field or a global, or leaves one there. */
  private usesOuterKey(): boolean {
    const { tokens } = this;
    const locals = new Set<string>();
    let isDeclaring = false;
    return tokens.some((word, at) => {
      isDeclaring = isKeyType(word) || (isDeclaring && !/^[;{)]$/.test(word));
      if (isDeclaring && isWord(word)) locals.add(word);
      if (word === '=' && tokens[at + 2] === ';' && locals.has(tokens[at + 1] ?? ''))
        return !locals.has(tokens[at - 1] ?? '');
      const api =
        tokens[at + 1] === '(' ? findFunction(this.sketch.functionPointers.get(word) ?? word)?.api : undefined;
      return argumentsAt(tokens, api ? at + 1 : -1).some((argument, position) => {
        const name = argument.findLast(isWord) ?? 'HKEY_';
        return (
          /^(key|newKey)$/.test(api?.parameters[position]?.role ?? '') && !name.startsWith('HKEY_') && !locals.has(name)
        );
      });
    });
  }

  /** The positions of the names of those callees. A constructor shares its object with all of them. */
  private calleesGivenData(): number[] {
    const { tokens, head } = this;
    const buffers = splitParameters(head.parameters)
      .filter(isBuffer)
      .flatMap((parameter) => parameter.findLast(({ kind }) => kind === 'word')?.text ?? []);
    return tokens.flatMap((word, at) => {
      if (!isWord(word) || tokens[at + 1] !== '(') return [];
      const isReturned = tokens.slice(Math.max(0, at - 3), at).includes('return');
      const isGiven =
        buffers.length > 0 &&
        argumentsAt(tokens, at + 1)
          .flat()
          .some((name) => buffers.includes(name));
      return isReturned || isGiven || head.name === this.className ? at : [];
    });
  }

  /** The names that the word at a position may stand for. */
  private namesAt(at: number): string[] {
    const { tokens, className, unit } = this;
    const [word, before, owner] = [tokens[at], tokens[at - 1], tokens[at - 2]];
    if (!isWord(word)) return [];
    const inClasses = (classes: readonly string[]): string[] => classes.map((name) => `${name}::${word}`);
    if (before === '::' && isWord(owner)) return [word, ...inClasses([owner])];
    if ((before !== '.' && before !== '->') || owner === 'this') {
      return className === undefined ? [word] : [word, ...inClasses(this.classesOf(className, 'this', unit))];
    }
    return isWord(owner) ? inClasses(this.classesOf(this.declaredType(owner), owner, unit)) : [];
  }

  /** The word before a variable's first mention, if that is its declaration. */
  private declaredType(variable: string): string | undefined {
    let at = this.tokens.indexOf(variable) - 1;
    while (/^([*&>]|const)$/.test(this.tokens[at] ?? '')) at--;
    const word = this.tokens[at];
    return isWord(word) && !/^(return|else|auto)$/.test(word) ? word : undefined;
  }
}

function nameOf(compound: Compound, sketch: Sketch): string | undefined {
  return readCompoundHead(withoutNoise(sketch.buildFor(compound.head.start).tokensOf(compound.head))).name;
}

export function namesRegistry(word: string, sketch: Sketch): boolean {
  return findFunction(word) !== undefined || isKeyHolder(word) || sketch.functionPointers.has(word);
}

/** The arguments of the list that opens at a position. */
export function argumentsAt(tokens: readonly string[], open: number): string[][] {
  const list: string[][] = [];
  for (let at = open + 1, depth = 1, token; open >= 0 && (token = tokens[at]); at++) {
    if (/^[([{]$/.test(token)) depth++;
    else if (/^[)\]}]$/.test(token) && --depth === 0) break;
    if (at === open + 1) list.push([]);
    if (token === ',' && depth === 1) list.push([]);
    else list.at(-1)?.push(token);
  }
  return list;
}

/** A variable, field or type that is declared as an object that holds a key. */
function holderUnits(sketch: Sketch, unit: Unit, isPrivate: boolean): CodeUnit[] {
  const tokens = unit.braces ? [] : spellingsIn(sketch.source.text, unit);
  if (!tokens.some(isKeyHolder) || tokens.includes('(')) return [];
  const prefix = unit.owner ? `${nameOf(unit.owner, sketch) ?? ''}::` : '';
  const names = tokens.filter((word, at) => isWord(word) && !isKeyHolder(word) && /^[,;=]$/.test(tokens[at + 1] ?? ''));
  return [{ names: names.map((name) => prefix + name), uses: [], isSeed: true, shares: 'key', isPrivate }];
}

export function unitsOf(sketch: Sketch, isHeader: boolean, classesOf: ClassesOf = classesNamed): CodeUnit[] {
  const { units, directives } = sketch.outline;
  const macros = [...directives.definitions.values()].flat().map((macro): CodeUnit => {
    const uses = spellingsIn(macro.text.slice(macro.start, macro.end).replaceAll('#', ' '), {
      start: 0,
      end: Infinity,
    }).filter(isWord);
    const isSeed = uses.some((word) => namesRegistry(word, sketch));
    return { names: [macro.name], uses, isSeed, shares: 'key', isPrivate: !isHeader };
  });
  return macros.concat(
    units.flatMap((unit) =>
      unit.isFunction ? new FunctionScan(sketch, unit, classesOf).units() : holderUnits(sketch, unit, !isHeader),
    ),
  );
}
