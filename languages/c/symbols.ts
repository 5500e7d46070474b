/** What the names of a file stand for. Each declaration is read only when its name is looked up. */
import type { Source, Variable } from '../../analysis/form/program.js';
import type { Settings } from '../../analysis/settings.js';
import type { Range } from '../shared/parsing.js';
import { Externals } from './library/externals.js';
import { readDeclarations, type Declared } from './lower/declarations.js';
import type { Offer } from './fix/offers.js';
import { Routine } from './routine.js';
import { Build, type Target } from './syntax/build.js';
import { declaredNames, readCompoundHead, withoutAccessLabels, type NameKind } from './syntax/heads.js';
import { expandMacros } from './syntax/macros.js';
import { outline, type Compound, type Outline, type Unit } from './syntax/outline.js';
import { isWrittenForCe } from './syntax/platform.js';
import { withoutNoise } from './syntax/noise.js';
import type { Knowledge } from './syntax/repair.js';
import { invent, type Token } from './syntax/tokens.js';
import { verdictsIn } from './syntax/verdicts.js';
import { isWrittenNarrow } from './syntax/width.js';
import { standardType, tcharOf, type CType } from './types.js';

/** Stands in a declaration for the class, struct or union that it defines. */
export const THIS_COMPOUND = '__this_compound';

/** Longer initializers are tables, whose values do not matter. */
const LONGEST_INITIALIZER = 600;

/** Thrown when code turns out to be written for narrow `TCHAR`s, so that it is read again. */
export class NarrowBuild extends Error {}

/** The declarations of the file, or of one class. */
class Namespace {
  private index?: Map<string, { readonly unit: Unit; readonly kind: NameKind }>;
  private readonly read = new Map<Unit, ReadonlyMap<string, Declared>>();

  constructor(
    private readonly file: SourceFile,
    private readonly units: readonly Unit[],
    private readonly record?: RecordType,
  ) {}

  get names(): NonNullable<Namespace['index']> {
    if (this.index) return this.index;
    const index: Namespace['index'] = (this.index = new Map());
    for (const unit of this.units.filter((one) => !one.isFunction)) {
      for (const [name, kind] of declaredNames(this.file.declarationOf(unit))) {
        if (!index.has(name)) index.set(name, { unit, kind });
      }
    }
    return index;
  }

  find(name: string): Declared | undefined {
    const { unit, kind } = this.names.get(name) ?? {};
    if (!unit || kind === 'function') return undefined;
    if (!this.read.has(unit)) {
      // A declaration that mentions itself finds nothing.
      this.read.set(unit, new Map());
      this.read.set(unit, readDeclarations(this.file, unit, this.record));
    }
    return this.read.get(unit)?.get(name);
  }
}

/** A class, struct or union, of which the file may hold the definition, some methods, or both. */
export class RecordType {
  readonly members: Namespace;

  constructor(
    private readonly file: SourceFile,
    readonly name: string,
    readonly compound?: Compound,
    readonly bases: readonly string[] = [],
    readonly isUnion = false,
  ) {
    this.members = new Namespace(file, compound?.members ?? [], this);
  }

  /** Itself and the base classes that the file knows. */
  get lineage(): RecordType[] {
    const lineage = new Set<RecordType>([this]);
    for (const { bases } of lineage) {
      for (const base of bases.flatMap((name) => this.file.recordNamed(name) ?? [])) lineage.add(base);
    }
    return [...lineage];
  }

  /** Whether every member can be seen. */
  get isComplete(): boolean {
    return this.lineage.every(({ compound, bases }) => compound && bases.every((base) => this.file.recordNamed(base)));
  }

  member(name: string): Declared | undefined {
    return this.lineage.find(({ members }) => members.names.has(name))?.members.find(name);
  }

  /** The definitions of a method, from the nearest class that has any. */
  methods(name: string): Routine[] {
    const all = this.file.routinesNamed(name);
    const own = all.length
      ? this.lineage.find((record) => all.some((routine) => routine.record === record))
      : undefined;
    return own ? all.filter((routine) => routine.record === own) : [];
  }
}

export class SourceFile implements Knowledge {
  readonly text: string;
  readonly isCpp: boolean;
  readonly tchar: CType;
  readonly isForCe: boolean;
  readonly outline: Outline;
  readonly routines: readonly Routine[];
  readonly globals: Namespace;
  readonly library = new Externals();
  /** The names that code uses and the file does not declare. */
  readonly undeclared = new Map<string, Variable>();
  /** The buffers of the registry calls that were lowered, for fixes. */
  readonly offers: Offer[] = [];
  private readonly routinesByName = new Map<string, Routine[]>();
  private readonly records = new Map<string | Compound, RecordType>();
  private verdicts?: ReadonlySet<string | undefined>;

  /** `isSettled` says that the width of `TCHAR` is known and not just the default. */
  constructor(
    readonly source: Source,
    readonly settings: Settings,
    readonly target: Target,
    public isSettled: boolean,
  ) {
    ({ text: this.text } = source);
    ({ isCpp: this.isCpp } = target);
    this.tchar = tcharOf(target.tchar);
    this.isForCe = isWrittenForCe(source.text);
    this.outline = outline(source.text, target);
    if (!isSettled && isWrittenNarrow(this.outline.directives, target)) throw new NarrowBuild();
    this.globals = new Namespace(
      this,
      this.outline.units.filter((unit) => !unit.owner),
    );
    for (const compound of this.outline.compounds.values()) this.recordOf(compound);
    this.routines = this.outline.units.flatMap((unit) =>
      unit.isFunction && unit.braces ? new Routine(this, unit, unit.braces) : [],
    );
    for (const routine of this.routines) {
      const { name, qualifier } = routine.head;
      if (!this.routinesByName.get(name)?.push(routine)) this.routinesByName.set(name, [routine]);
      if (qualifier && !this.records.has(qualifier) && !this.outline.namespaces.has(qualifier)) {
        this.records.set(qualifier, new RecordType(this, qualifier));
      }
    }
  }

  /** A build in which the code at an offset is compiled. */
  buildFor(offset: number): Build {
    const { directives } = this.outline;
    const build = new Build(directives, this.target);
    build.prefer(directives.armAt(offset));
    return build;
  }

  tokensOf(range: Range, build = this.buildFor(range.start)): Token[] {
    return expandMacros(build.tokensOf(range), build);
  }

  /** The tokens of a declaration, without the members of a class and the items of a table. */
  declarationOf(unit: Unit): readonly Token[] {
    const { braces, start, end } = unit;
    const compound = this.outline.compounds.get(unit);
    const isTable = braces && braces.end - braces.start > LONGEST_INITIALIZER;
    if (!braces || !(compound ?? isTable)) return withoutAccessLabels(withoutNoise(this.tokensOf(unit)));
    const head = this.tokensOf({ start, end: braces.start });
    const tail = this.tokensOf({ start: braces.end, end });
    if (compound) {
      return [
        ...invent(`${readCompoundHead(head).isTypedef ? 'typedef' : ''} ${THIS_COMPOUND}`, braces),
        ...withoutNoise(tail),
      ];
    }
    const isEnum = head.some((token) => token.text === 'enum');
    return withoutAccessLabels(
      withoutNoise([...head, ...(isEnum ? this.tokensOf(braces) : invent('__TABLE', braces)), ...tail]),
    );
  }

  routinesNamed(name: string): readonly Routine[] {
    return this.routinesByName.get(name) ?? [];
  }

  recordNamed(name: string): RecordType | undefined {
    return this.records.get(name);
  }

  recordOf(compound: Compound): RecordType {
    let record = this.records.get(compound);
    if (!record) {
      const { name, bases, isUnion } = readCompoundHead(withoutNoise(this.tokensOf(compound.head)));
      record = new RecordType(this, name ?? `struct at ${String(compound.head.end)}`, compound, bases, isUnion);
      this.records.set(compound, record);
      if (!this.records.has(record.name)) this.records.set(record.name, record);
    }
    return record;
  }

  isType(name: string): boolean {
    if (standardType(name, this.tchar) ?? (this.isCpp && this.records.has(name))) return true;
    return this.globals.names.get(name)?.kind === 'type';
  }

  /** Whether an undeclared name is a constant of a header, although it is not spelled as one. */
  isVerdict(name: string): boolean {
    return /^k?[A-Z]/.test(name) && (this.verdicts ??= verdictsIn(this.text)).has(name);
  }

  /** The code compiles only where `TCHAR` is `char`. */
  noteNarrowCode(): void {
    if (!this.isSettled) throw new NarrowBuild();
  }
}
