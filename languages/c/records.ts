/** Classes, structs and unions. */
import { remember } from '../shared/maps.js';
import { Members } from './declarations.js';
import { keyClassOf, type KeyClass } from './key-fields.js';
import type { Declared } from './lower/declarations.js';
import { mergeOverloads } from './overloads.js';
import type { Routine } from './routine.js';
import type { SourceFile } from './symbols.js';
import type { Compound } from './syntax/outline.js';
import { spellingsIn } from './syntax/tokens.js';
import { isKeyType } from './syntax/words.js';

/** Without a `compound`, its definition cannot be seen and only some of its methods can. */
export class RecordType {
  readonly members: Members;
  private readonly overloadsByName = new Map<string, readonly Routine[]>();
  private cachedLineage?: RecordType[];
  private cachedKeyClass?: { readonly found?: KeyClass };
  private cachedHoldsKey?: boolean;

  constructor(
    readonly file: SourceFile,
    readonly name: string,
    readonly compound?: Compound,
    readonly bases: readonly string[] = [],
    readonly isUnion = false,
  ) {
    this.members = new Members(file, compound, this);
  }

  /** Itself and the base classes that can be seen. */
  get lineage(): RecordType[] {
    if (this.cachedLineage) return this.cachedLineage;
    const lineage = new Set<RecordType>([this]);
    for (const { bases, file } of lineage) {
      for (const base of bases.flatMap((name) => file.recordNamed(name) ?? [])) lineage.add(base);
    }
    return (this.cachedLineage = [...lineage]);
  }

  /** Whether every member can be seen. */
  get isComplete(): boolean {
    return this.lineage.every(({ compound, bases, file }) => compound && bases.every((base) => file.recordNamed(base)));
  }

  /** Whether one of its fields is a key. */
  get holdsKey(): boolean {
    return (this.cachedHoldsKey ??= this.lineage.some(({ compound, file }) =>
      compound?.members.some((unit) => {
        const words = unit.isFunction ? [] : spellingsIn(file.text, unit);
        return !words.includes('(') && words.some(isKeyType);
      }),
    ));
  }

  /** What its constructors leave in its key fields, if that lasts. */
  get keyClass(): KeyClass | undefined {
    return (this.cachedKeyClass ??= { found: keyClassOf(this) }).found;
  }

  member(name: string): Declared | undefined {
    return this.lineage.find(({ members }) => members.has(name))?.members.find(name);
  }

  /** The overloads of a method, from the nearest class that has any. */
  overloads(name: string): readonly Routine[] {
    return this.lineage.map((record) => record.ownOverloads(name)).find((all) => all.length > 0) ?? [];
  }

  /** The same, if the body of any of them is followed. */
  methods(name: string): readonly Routine[] {
    const overloads = this.overloads(name);
    return overloads.some((routine) => routine.implementation) ? overloads : [];
  }

  private ownOverloads(name: string): readonly Routine[] {
    return remember(this.overloadsByName, name, () => {
      const files = new Set([this.file, this.file.program.linted]);
      const outside = [...files].flatMap((file) => file.ownRoutines(name)).filter(({ record }) => record === this);
      return mergeOverloads([...this.members.routinesNamed(name), ...outside]);
    });
  }
}
