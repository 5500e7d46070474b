/** The declarations of a file or of a class. Each is read only when its name is looked up. */
import { remember } from '../shared/maps.js';
import { readDeclarations, type Declared } from './lower/declarations.js';
import type { RecordType } from './records.js';
import type { Routine } from './routine.js';
import type { SourceFile } from './symbols.js';
import { declaredNames, readCompoundHead, withoutAccessLabels, type NameKind } from './syntax/heads.js';
import { withoutNoise } from './syntax/noise.js';
import type { Compound, Unit } from './syntax/outline.js';
import { hasMoreTokens, invent, spell, type Token } from './syntax/tokens.js';

/** Stands in a declaration for the class, struct or union that it defines. */
export const THIS_COMPOUND = '__this_compound';

/** An initializer of more tokens is a table, whose values do not matter. */
const LONGEST_INITIALIZER = 200;

/** The tokens of a declaration, without the members of a class and the items of a table. */
export function declarationOf(file: SourceFile, unit: Unit): readonly Token[] {
  const { braces, start, end } = unit;
  if (!braces) return withoutAccessLabels(withoutNoise(file.tokensOf(unit)));
  const head = file.tokensOf({ start, end: braces.start });
  const tail = file.tokensOf({ start: braces.end, end });
  if (file.outline.compounds.has(unit)) {
    const specifier = `${readCompoundHead(head).isTypedef ? 'typedef' : ''} ${THIS_COMPOUND}`;
    return [...invent(specifier, braces), ...withoutNoise(tail)];
  }
  const isEnum = head.some((token) => token.text === 'enum');
  const isTable = !isEnum && hasMoreTokens(file.text, braces, LONGEST_INITIALIZER);
  return withoutAccessLabels(
    withoutNoise(isTable ? [...head, ...invent('__TABLE', braces), ...tail] : file.tokensOf(unit)),
  );
}

/** A declaration that introduces a name. */
export class Declaration {
  readonly names: ReadonlyMap<string, NameKind>;
  private readonly tokens: readonly Token[];
  private read?: ReadonlyMap<string, Declared>;

  constructor(
    readonly file: SourceFile,
    readonly unit: Unit,
    private readonly record?: RecordType,
  ) {
    this.tokens = declarationOf(file, unit);
    // A constructor or destructor that is `= default` is as good as none.
    this.names = spell(this.tokens.slice(-3)) === '= default ;' ? new Map() : declaredNames(this.tokens);
  }

  get text(): string {
    return spell(this.tokens);
  }

  /** Other files may name the same variable. */
  get isExternal(): boolean {
    return !this.record && !this.unit.isInternal && !this.tokens.some(({ text }) => text === 'static');
  }

  find(name: string): Declared | undefined {
    if (this.names.get(name) === 'function') return undefined;
    if (!this.read) {
      // A declaration that mentions itself finds nothing.
      this.read = new Map();
      this.read = this.file.program.lowering(undefined, () => readDeclarations(this.file, this.unit, this.record));
    }
    return this.read.get(name);
  }
}

/** What stands between the braces of a class. */
export class Members {
  private readonly declarations = new Map<Unit, Declaration>();

  constructor(
    private readonly file: SourceFile,
    private readonly compound: Compound | undefined,
    private readonly record: RecordType,
  ) {}

  /** The names of its fields, types and constants, in order. */
  get names(): string[] {
    const units = this.compound?.members.filter((unit) => !unit.isFunction) ?? [];
    return [...new Set(units.flatMap((unit) => [...this.declarationAt(unit).names.keys()]))];
  }

  /** Whether it declares the name, other than by defining a method. */
  has(name: string): boolean {
    return this.declarationOf(name) !== undefined;
  }

  find(name: string): Declared | undefined {
    return this.declarationOf(name)?.find(name);
  }

  /** The prototypes and definitions of a method. */
  routinesNamed(name: string): Routine[] {
    const isRoutine = (unit: Unit): boolean =>
      unit.isFunction || name.startsWith('operator ') || this.declarationAt(unit).names.get(name) === 'function';
    const routines = this.unitsNaming(name)
      .filter(isRoutine)
      .map((unit) => this.file.routineAt(unit));
    return routines.filter(({ head, record }) => head.name === name && record);
  }

  private unitsNaming(name: string): readonly Unit[] {
    return this.compound ? this.file.sketch.unitsNaming(name, this.compound) : [];
  }

  private declarationOf(name: string): Declaration | undefined {
    const unit = this.unitsNaming(name).find((each) => !each.isFunction && this.declarationAt(each).names.has(name));
    return unit && this.declarationAt(unit);
  }

  private declarationAt(unit: Unit): Declaration {
    return remember(this.declarations, unit, () => new Declaration(this.file, unit, this.record));
  }
}
