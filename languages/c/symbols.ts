/** What the names in a file stand for: its own declarations first, and then those of its headers. */
import type { Source, Variable } from '../../analysis/form/program.js';
import type { Settings } from '../../analysis/settings.js';
import { variable } from '../shared/build.js';
import { remember } from '../shared/maps.js';
import type { Range } from '../shared/parsing.js';
import { Declaration } from './declarations.js';
import type { Offer } from './fix/offers.js';
import { Headers } from './imports/headers.js';
import type { Externals } from './library/externals.js';
import type { Declared } from './lower/declarations.js';
import { mergeOverloads } from './overloads.js';
import { NarrowBuild, type Program } from './program.js';
import { RecordType } from './records.js';
import { Routine } from './routine.js';
import type { Target } from './syntax/build.js';
import { readCompoundHead } from './syntax/heads.js';
import { expandMacros } from './syntax/macros.js';
import { withoutNoise } from './syntax/noise.js';
import type { Compound, Outline, Unit } from './syntax/outline.js';
import type { Knowledge } from './syntax/repair.js';
import type { Sketch } from './syntax/sketch.js';
import type { Token } from './syntax/tokens.js';
import { standardType, tcharOf, type CType } from './types.js';

export class SourceFile implements Knowledge {
  readonly source: Source;
  readonly text: string;
  readonly target: Target;
  readonly isCpp: boolean;
  readonly tchar: CType;
  readonly outline: Outline;
  readonly settings: Settings;
  readonly library: Externals;
  /** The buffers of the registry calls that were lowered, for fixes. */
  readonly offers: Offer[] = [];
  private cachedHeaders?: Headers;
  private readonly declarations = new Map<Unit, Declaration>();
  private readonly routines = new Map<Unit, Routine>();
  private readonly functions = new Map<string, readonly Routine[]>();
  private readonly records = new Map<Compound, RecordType>();
  private readonly recordsByName = new Map<string, RecordType | undefined>();

  constructor(
    readonly program: Program,
    readonly sketch: Sketch,
    private readonly host?: SourceFile,
  ) {
    ({ source: this.source, target: this.target, outline: this.outline } = sketch);
    ({ settings: this.settings, library: this.library } = program);
    this.text = this.source.text;
    this.isCpp = this.target.isCpp;
    this.tchar = tcharOf(this.target.tchar);
  }

  /** A header may lean on others that it does not include, so it sees all those of its source. */
  get headers(): Headers {
    return (this.cachedHeaders ??= this.host?.headers ?? new Headers(this));
  }

  /** Whether the width of `TCHAR` is known, and not just the default. */
  get isSettled(): boolean {
    return this.program.compilation.isSettled;
  }

  get isForCe(): boolean {
    return this.sketch.isForCe;
  }

  /** The code compiles only where `TCHAR` is `char`. */
  noteNarrowCode(): void {
    if (this === this.program.linted && this.program.mayTurnNarrow) throw new NarrowBuild();
  }

  tokensOf(range: Range, build = this.sketch.buildFor(range.start), usesHeaders = true): Token[] {
    return expandMacros(build.tokensOf(range), build, usesHeaders ? this.headers.macro : undefined);
  }

  /** A type, constant or variable that is declared outside all functions and classes. */
  global(name: string): Declared | undefined {
    const declaration = this.declarationNamed(name);
    const declared = declaration?.find(name);
    const isShared = declared?.kind === 'value' && !declared.isConstant && declaration?.isExternal;
    if (!isShared || declared.code.kind !== 'variable') return declared;
    const { variable: own } = declared.code;
    return { ...declared, code: variable(remember(this.program.variables, name, () => own)) };
  }

  /** The variable for a name that nothing declares. */
  undeclared(name: string): Variable {
    return remember(this.program.variables, name, () => ({ name }));
  }

  isType(name: string): boolean {
    if (standardType(name, this.tchar) ?? (this.isCpp && this.recordNamed(name))) return true;
    return this.declarationNamed(name)?.names.get(name) === 'type';
  }

  isNamespace(name: string): boolean {
    return this.outline.namespaces.has(name) || this.headers.hasNamespace(name);
  }

  /** The overloads of a function that is no method. */
  functionsNamed(name: string): readonly Routine[] {
    return remember(this.functions, name, () => {
      const own = this.ownRoutines(name).filter(({ record }) => !record);
      return mergeOverloads([...new Set([...own, ...this.headers.functions(name)])]);
    });
  }

  recordNamed(name: string): RecordType | undefined {
    return remember(this.recordsByName, name, () => {
      const defined = this.ownRecords(name)[0] ?? this.headers.record(name);
      if (defined ?? this.isNamespace(name)) return defined;
      const isQualifier = (unit: Unit): boolean => unit.isFunction && this.routineAt(unit).head.qualifier === name;
      return this.sketch.unitsNaming(name).some(isQualifier) ? new RecordType(this, name) : undefined;
    });
  }

  recordOf(compound: Compound): RecordType {
    return remember(this.records, compound, () => {
      const { name, bases, isUnion } = readCompoundHead(withoutNoise(this.tokensOf(compound.head)));
      return new RecordType(this, name ?? `struct at ${String(compound.head.end)}`, compound, bases, isUnion);
    });
  }

  routineAt(unit: Unit): Routine {
    return remember(this.routines, unit, () => new Routine(this, unit));
  }

  /** The declarations of a type or value in this very file. */
  ownDeclarations(name: string): Declaration[] {
    return this.declarationsOf(name).filter(({ names }) => names.get(name) !== 'function');
  }

  /** The prototypes and definitions in this very file, but for those between the braces of a class. */
  ownRoutines(name: string): Routine[] {
    const units = this.sketch
      .unitsNaming(name)
      .filter((unit) => unit.isFunction || this.declarationAt(unit).names.get(name) === 'function');
    return units.map((unit) => this.routineAt(unit)).filter(({ head }) => head.name === name);
  }

  ownRecords(name: string): RecordType[] {
    const records = this.sketch.compoundsNaming(name).map((compound) => this.recordOf(compound));
    return records.filter((record) => record.name === name);
  }

  private declarationNamed(name: string): Declaration | undefined {
    return this.ownDeclarations(name)[0] ?? this.headers.declaration(name);
  }

  private declarationsOf(name: string): Declaration[] {
    const units = this.sketch.unitsNaming(name).filter((unit) => !unit.isFunction);
    return units.map((unit) => this.declarationAt(unit)).filter(({ names }) => names.has(name));
  }

  private declarationAt(unit: Unit): Declaration {
    return remember(this.declarations, unit, () => new Declaration(this, unit));
  }
}
