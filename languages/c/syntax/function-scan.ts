/** What a function's tokens tell of its place in the call graph: what it names, and what it shares with its callers. */
import type { Unit as GraphUnit } from '../../../project/call-graph.js';
import { findFunction } from '../../../win32/functions.js';
import { readCompoundHead, readFunctionHead, splitParameters, type FunctionHead } from './heads.js';
import { expandMacros } from './macros.js';
import { withoutNoise } from './noise.js';
import type { Compound, Unit } from './outline.js';
import type { Sketch } from './sketch.js';
import { argumentsAt, isWord, spell, spellingsIn, type Token } from './tokens.js';
import { isKeyHolder, isKeyType } from './words.js';

/**
 * Its names and uses are `function`, `Class::member`, and `.variable::member` for an object of a class that the
 * function does not state. One that is only lent a key has `BORROWS` after its name, and so has each use by a function
 * that has a key to lend.
 */
export interface CodeUnit extends GraphUnit {
  readonly uses: readonly string[];
  /** Other files cannot name it. */
  readonly isPrivate: boolean;
  /** Absent for a macro or a variable. */
  readonly function?: Unit;
}

export const BORROWS = ' HKEY';

const RAW_MEMORY = /\b(void|byte) (const )?\*|\b(L?PC?(BYTE|VOID)|HANDLE)\b/i;
const SCALAR_MEMORY =
  /(char|char_t|word|long|int\w*|size_t|str|string\w?|bool|>) (\w+ )?[*&[]|\bL?P((T|W|OLE)?STR|DWORD|U?LONG|[TWU]?CHAR)\b/i;
const STATUS = /\b(LONG|LSTATUS|long|int|DWORD)$/;
const WRITTEN = /^(data|dataSize|type)$/;

/** Whether a parameter or result is memory for a value's data, as opposed to a name or a struct. */
function isBuffer(declaration: readonly Token[]): boolean {
  const spelling = spell(declaration);
  return RAW_MEMORY.test(spelling) || (SCALAR_MEMORY.test(spelling) && !/\bconst\b/.test(spelling));
}

function nameIn(parameter: readonly Token[]): string {
  const end = parameter.findIndex(({ text }) => text === '=' || text === '[');
  return parameter.slice(0, end < 0 ? undefined : end).findLast(({ kind }) => kind === 'word')?.text ?? '';
}

export function classNameOf({ head }: Compound, sketch: Sketch): string | undefined {
  return readCompoundHead(withoutNoise(sketch.buildFor(head.start).tokensOf(head))).name;
}

export function namesRegistry(word: string, sketch: Sketch): boolean {
  return findFunction(word) !== undefined || isKeyHolder(word) || sketch.functionPointers.has(word);
}

export class FunctionScan {
  private readonly head: FunctionHead;
  private readonly parameters: readonly Token[][];
  private readonly tokens: readonly string[];
  private readonly className?: string;
  private readonly hasKey: boolean;

  constructor(
    private readonly sketch: Sketch,
    private readonly unit: Unit,
  ) {
    const build = sketch.buildFor(unit.start);
    const range = { start: unit.start, end: unit.braces?.start ?? unit.end };
    this.head = readFunctionHead(withoutNoise(expandMacros(build.tokensOf(range), build)));
    this.parameters = splitParameters(this.head.parameters);
    this.tokens = spellingsIn(sketch.source.text, unit);
    this.hasKey = this.tokens.some(isKeyType);
    const { qualifier } = this.head;
    if (unit.owner) this.className = classNameOf(unit.owner, sketch);
    else if (qualifier !== undefined && !sketch.outline.namespaces.has(qualifier)) this.className = qualifier;
  }

  /** One unit for all that it uses, and one for the calls whose data or status it passes on. */
  units(): CodeUnit[] {
    const { head, className, tokens } = this;
    const name = className === undefined ? head.name : `${className}::${head.name}`;
    const isStatic = !this.unit.owner && head.returns.some(({ text }) => text === 'static');
    const isPrivate = (isStatic || this.unit.isInternal) && !this.sketch.isHeader;
    // No word of a caller names a destructor or an operator.
    const isImplicit = /\W/.test(head.name);
    const unitFor = (names: string[], shares: CodeUnit['shares'], positions: readonly number[]): CodeUnit => {
      const isSeed = positions.some((at) => this.isSeed(at));
      const uses = isSeed ? [] : [...new Set(positions.flatMap((at) => this.namesAt(at)))];
      return { names: isImplicit ? [] : names, shares, isSeed, uses, isPrivate, function: this.unit };
    };
    const words = [...tokens.keys()].filter((at) => isWord(tokens[at]));
    if (head.name.startsWith('~') || this.givesKey() || this.usesOuterKey()) return [unitFor([name], 'key', words)];
    const borrows = head.parameters.some(({ text }) => isKeyType(text));
    const whole = unitFor([name + BORROWS], borrows ? 'key' : 'nothing', words);
    const passedOn = this.callsPassedOn(words);
    return passedOn.length > 0 ? [whole, unitFor([name], 'data', passedOn)] : [whole];
  }

  private isSeed(at: number): boolean {
    const word = this.tokens[at] ?? '';
    const isManaged = (word === 'RegistryKey' || word === 'Registry') && this.sketch.isManaged;
    return isManaged || namesRegistry(word, this.sketch) || (word === 'wil' && this.tokens[at + 2] === 'reg');
  }

  private givesKey(): boolean {
    const isOutput = (parameter: readonly Token[]): boolean =>
      parameter.some(({ text }) => isKeyType(text)) && parameter.some(({ text }) => /^([*&]|L?P\w+KEY)$/.test(text));
    return this.head.returns.some(({ text }) => isKeyType(text)) || this.parameters.some(isOutput);
  }

  /** Each argument of the registry call whose name is at a position, with the role that it has there. */
  private apiArguments(at: number): { readonly role: string; readonly words: readonly string[] }[] {
    const word = this.tokens[at] ?? '';
    const api = this.tokens[at + 1] === '(' && findFunction(this.sketch.functionPointers.get(word) ?? word)?.api;
    if (!api) return [];
    return argumentsAt(this.tokens, at + 1).map((words, position) => ({
      role: api.parameters[position]?.role ?? '',
      words,
    }));
  }

  /** Whether it works on a key in a field or a global, or leaves one there. */
  private usesOuterKey(): boolean {
    const { tokens } = this;
    const locals = new Set<string>();
    const isOuter = (name = 'HKEY_'): boolean => !name.startsWith('HKEY_') && !locals.has(name);
    let isDeclaring = false;
    return tokens.some((word, at) => {
      isDeclaring = isKeyType(word) || (isDeclaring && word !== ';' && word !== '{');
      if (isDeclaring) locals.add(word);
      else if (word === '=' && tokens[at + 2] === ';' && isWord(tokens[at + 1]) && locals.has(tokens[at + 1] ?? ''))
        return isOuter(tokens[at - 1]);
      return this.apiArguments(at).some(
        ({ role, words }) => (role === 'key' || role === 'newKey') && isOuter(words.findLast(isWord)),
      );
    });
  }

  /** The variables whose contents the caller gets: its buffers, what is stored in those, and what is returned. */
  private outputs(givesResult: boolean): Set<string> {
    const { tokens } = this;
    const outputs = new Set(this.parameters.filter(isBuffer).map(nameIn));
    for (let end = tokens.indexOf(';'); end >= 0; end = tokens.indexOf(';', end + 1)) {
      const at = tokens[end - 1] === ')' && tokens[end - 3] === '(' ? end - 2 : end - 1;
      const [word, before] = [tokens[at], at === end - 1 ? at - 1 : at - 2];
      const isStored = tokens[before] === '=' && outputs.has(tokens[before - 1] ?? '');
      if (isWord(word) && !/^(NULL|nullptr)$/.test(word) && (isStored || (givesResult && tokens[before] === 'return')))
        outputs.add(word);
    }
    return outputs;
  }

  /** The positions of the callees that get or give what the caller gives or gets. A constructor shares its object. */
  private callsPassedOn(words: readonly number[]): number[] {
    const { tokens, head } = this;
    const givesResult = isBuffer(head.returns) || STATUS.test(spell(head.returns));
    const outputs = this.outputs(givesResult);
    const inputs = this.parameters.map(nameIn);
    return words.filter((at) => {
      if (tokens[at + 1] !== '(' || /^(if|while|for|switch|sizeof|return)$/.test(tokens[at] ?? '')) return false;
      if (head.name === this.className && !this.isSeed(at)) return true;
      let before = at - 1;
      while (/^(::|\.|->)$/.test(tokens[before] ?? '')) before -= /^(return|=)$/.test(tokens[before - 1] ?? '') ? 1 : 2;
      if (tokens[before] === 'return' ? givesResult : tokens[before] === '=' && outputs.has(tokens[before - 1] ?? ''))
        return true;
      if (
        outputs.size > 0 &&
        argumentsAt(tokens, at + 1).some((argument) => argument.some((word) => outputs.has(word)))
      )
        return true;
      return this.apiArguments(at).some(
        ({ role, words }) => WRITTEN.test(role) && words.some((word) => inputs.includes(word)),
      );
    });
  }

  /** The names that the word at a position may stand for. */
  private namesAt(at: number): string[] {
    const { tokens, className } = this;
    const [word = '', before, owner, after] = [tokens[at], tokens[at - 1], tokens[at - 2], tokens[at + 1]];
    let names: string[];
    if (before === '::' && isWord(owner)) names = [word, `${owner}::${word}`];
    else if ((before !== '.' && before !== '->') || owner === 'this')
      names = className === undefined || word === className ? [word] : [word, `${className}::${word}`];
    else names = isWord(owner) && after === '(' ? [`${this.declaredType(owner) ?? `.${owner}`}::${word}`] : [];
    const constructs = before === 'new' || (isWord(after) && /^[({;]$/.test(tokens[at + 2] ?? ''));
    if (constructs) names.push(`${word}::${word}`);
    return this.hasKey && (after === '(' || constructs) ? names.flatMap((name) => [name, name + BORROWS]) : names;
  }

  /** The word before a variable's first mention, if that is its declaration. */
  private declaredType(variable: string): string | undefined {
    let at = this.tokens.indexOf(variable) - 1;
    while (/^([*&>]|const)$/.test(this.tokens[at] ?? '')) at--;
    const word = this.tokens[at];
    return isWord(word) && !/^(return|else|auto)$/.test(word) ? word : undefined;
  }
}
