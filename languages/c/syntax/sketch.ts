/** What can be told of a file from its own text. It is worked out once, however many files include it. */
import type { Source } from '../../../analysis/form/program.js';
import { wordsIn, type Words } from '../../../project/words.js';
import { append, remember } from '../../shared/maps.js';
import type { Range } from '../../shared/parsing.js';
import { Build, isPossible, type Target } from './build.js';
import type { Arm, Include } from './directives.js';
import { isHeader } from './extensions.js';
import { outline, type Compound, type Outline, type Unit } from './outline.js';
import { isWrittenForCe, namesManagedKey } from './platform.js';
import { functionPointersIn } from './pointers.js';
import { DIRECTIVE, OPAQUE } from './tokens.js';
import { verdictsIn } from './verdicts.js';
import { isUpperCase } from './words.js';

/** A word that another word does not follow, and so may be the name that is declared. */
const NAME_OR_BRACKET = new RegExp(
  String.raw`(operator\b|(?!R")\w+(?!\w|[\s*&]+(?!final\b|sealed\b)\w))(\s*\()?|${OPAQUE}|${DIRECTIVE}|\w+|[()]`,
  'g',
);

export class Sketch {
  readonly outline: Outline;
  private readonly possible = new Map<Arm | undefined, boolean>();
  private readonly units = new Map<Compound | undefined, Map<string, Unit[]>>();
  private compounds?: Map<string, Compound[]>;
  private functions?: readonly Unit[];
  private cachedWords?: Words;
  private verdicts?: ReadonlySet<string>;
  private cachedIsManaged?: boolean;
  private cachedIsForCe?: boolean;
  private cachedPointers?: ReadonlyMap<string, string>;

  constructor(
    readonly source: Source,
    readonly target: Target,
  ) {
    this.outline = outline(source.text, target);
  }

  get includes(): Include[] {
    return this.outline.directives.includes.filter(({ arm }) => this.isPossible(arm));
  }

  /** The variables that point to a registry function, with the name of that function. */
  get functionPointers(): ReadonlyMap<string, string> {
    return (this.cachedPointers ??= functionPointersIn(this.source.text));
  }

  get words(): Words {
    return (this.cachedWords ??= wordsIn(this.source));
  }

  /** It is C++/CLI. */
  get isManaged(): boolean {
    return (this.cachedIsManaged ??= this.target.isCpp && namesManagedKey(this.source.text));
  }

  get isHeader(): boolean {
    return isHeader(this.source.path);
  }

  get isForCe(): boolean {
    return (this.cachedIsForCe ??= isWrittenForCe(this.source.text));
  }

  /** Whether an undeclared name is a constant of a header, although it is not spelled as one. */
  isVerdict(name: string): boolean {
    return /^k?[A-Z]/.test(name) && (this.verdicts ??= verdictsIn(this.source.text)).has(name);
  }

  /** Whether what is told from the text as a whole is the same as in an earlier version. */
  agreesWith(earlier: Sketch): boolean {
    if (earlier.verdicts) this.verdicts ??= verdictsIn(this.source.text);
    const factsOf = (sketch: Sketch): string =>
      JSON.stringify([sketch.isForCe, sketch.isManaged, [...sketch.functionPointers], [...(sketch.verdicts ?? [])]]);
    return factsOf(this) === factsOf(earlier);
  }

  /** The function in which an offset lies. */
  functionAt(offset: number): Unit | undefined {
    const functions = (this.functions ??= this.outline.units.filter(({ isFunction }) => isFunction));
    let [low, high] = [0, functions.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((functions[middle]?.end ?? 0) <= offset) low = middle + 1;
      else high = middle;
    }
    return (functions[low]?.start ?? Infinity) <= offset ? functions[low] : undefined;
  }

  isPossible(arm: Arm | undefined): boolean {
    return remember(this.possible, arm, () => isPossible(arm, this.outline.directives, this.target));
  }

  /** A build in which the code at these offsets is compiled, as far as they agree. */
  buildFor(...offsets: readonly number[]): Build {
    const { directives } = this.outline;
    const build = new Build(directives, this.target);
    for (const offset of offsets) build.prefer(directives.armAt(offset));
    return build;
  }

  /** The declarations and functions that may introduce a name, in a class or outside all classes. */
  unitsNaming(name: string, compound?: Compound): readonly Unit[] {
    const index = remember(this.units, compound, () => {
      const units = compound?.members ?? this.outline.units.filter(({ owner }) => !owner);
      return this.indexOf(units, (unit) => this.partsOf(unit));
    });
    // A destructor goes by the name of its class, and an operator by that word.
    return index.get(name) ?? (/\W/.test(name) ? index.get(/\w+/.exec(name)?.[0] ?? '') : undefined) ?? [];
  }

  /** The classes, structs and unions that may have a name. */
  compoundsNaming(name: string): readonly Compound[] {
    this.compounds ??= this.indexOf(this.outline.compounds.values(), ({ head }) => [head]);
    return this.compounds.get(name) ?? [];
  }

  private indexOf<Item>(items: Iterable<Item>, partsOf: (item: Item) => Range[]): Map<string, Item[]> {
    const index = new Map<string, Item[]>();
    for (const item of items) {
      for (const name of new Set(partsOf(item).flatMap((part) => this.namesIn(part)))) append(index, name, item);
    }
    return index;
  }

  /** Of all that can stand in braces, only the items of an enumeration are declared outside them too. */
  private partsOf(unit: Unit): Range[] {
    const { start, end, braces } = unit;
    if (!braces || (!unit.isFunction && /\benum\b/.test(this.source.text.slice(start, braces.start)))) return [unit];
    return [
      { start, end: braces.start },
      { start: braces.end, end },
    ];
  }

  /** Parameters are left out. The arguments of a macro are not, since it may declare them. */
  private namesIn({ start, end }: Range): string[] {
    const names: string[] = [];
    const text = this.source.text.slice(start, end);
    let depth = 0;
    NAME_OR_BRACKET.lastIndex = 0;
    for (let match; (match = NAME_OR_BRACKET.exec(text));) {
      const [whole, name, opening] = match;
      if (name && depth === 0) names.push(name);
      if (whole === ')') depth = Math.max(0, depth - 1);
      else if (whole === '(' || (opening && (depth > 0 || !isUpperCase(name ?? '')))) depth++;
    }
    return names;
  }
}
