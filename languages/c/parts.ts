/** A file as functions that can be analysed apart, and which of them an edit can affect. */
import type { Module, Source } from '../../analysis/form/program.js';
import { shifted, type Change } from '../../project/edits.js';
import type { Advice, DividedFile, LoweredFile } from '../language.js';
import type { Range } from '../shared/parsing.js';
import type { Dependencies } from './dependencies.js';
import { entriesOf } from './entries.js';
import { fixesFor } from './fix/index.js';
import { constantsOf } from './lower/declarations.js';
import { Program, type Compilation } from './program.js';
import { rolesIn } from './reach.js';
import { namedCallsIn } from './syntax/named-calls.js';
import type { Unit } from './syntax/outline.js';
import type { Sketch } from './syntax/sketch.js';
import { inheritScans } from './syntax/units.js';

/** What lies between the functions. */
function gapsIn({ text }: Source, functions: readonly Range[]): Range[] {
  return [...functions, { start: text.length }].map(({ start }, at) => ({
    start: functions[at - 1]?.end ?? 0,
    end: start,
  }));
}

/** The position of the unit in whose body a change lies, if the outline is otherwise as it was. */
function editedUnit(before: Sketch, after: Sketch, change: Change): number | undefined {
  const isMoved = (old: readonly Range[], now: readonly Range[]): boolean =>
    old.length === now.length &&
    old.every(
      ({ start, end }, at) => shifted(start, change) === now[at]?.start && shifted(end, change) === now[at].end,
    );
  const { units, directives } = before.outline;
  const at = units.findIndex(
    ({ isFunction, braces }) => isFunction && braces && braces.start < change.start && change.oldEnd < braces.end,
  );
  const touchesDirective = directives.lines.some(({ start, end }) => start <= change.oldEnd && change.start <= end);
  const isLocal =
    !touchesDirective &&
    isMoved(units, after.outline.units) &&
    isMoved(directives.lines, after.outline.directives.lines);
  return at >= 0 && isLocal ? at : undefined;
}

export class Parts implements DividedFile {
  readonly source: Source;
  readonly parts: readonly Unit[];

  constructor(
    private readonly compilation: Compilation,
    private readonly advice: Advice,
  ) {
    this.source = compilation.sketch.source;
    this.parts = compilation.sketch.outline.units.filter(({ isFunction }) => isFunction);
  }

  private get dependencies(): Dependencies {
    return this.compilation.dependencies;
  }

  lower(parts: readonly Range[], withRest: boolean): LoweredFile {
    const program = new Program(this.compilation);
    const { linted: file, library } = program;
    const roles = rolesIn(file);
    const functions = parts.flatMap(({ start }) => file.sketch.functionAt(start) ?? []);
    const ranges = withRest ? [...parts, ...gapsIn(this.source, this.parts)] : parts;
    const module: Module = {
      source: this.source,
      library,
      entries: entriesOf(
        file,
        functions.filter((unit) => roles.has(unit)),
      ),
      constants: withRest ? constantsOf(file) : [],
      namedCalls: ranges.flatMap((range) => namedCallsIn(file.sketch, range)),
    };
    this.dependencies.roles = file.outline.units.map((unit) => roles.get(unit));
    // Every entry is lowered by now. What a helper shows later comes too late to change the build.
    program.mayTurnNarrow = false;
    return { module, advice: this.advice, fix: (finding) => fixesFor(file, finding) };
  }

  affectedBy(change: Change, earlier: DividedFile, hasReports: (part: Range) => boolean): Range[] | undefined {
    if (!(earlier instanceof Parts)) return undefined;
    const [before, after] = [earlier.compilation.sketch, this.compilation.sketch];
    const edited = editedUnit(before, after, change);
    if (edited === undefined || !after.agreesWith(before) || !this.dependencies.inherit(earlier.dependencies))
      return undefined;
    const { units } = after.outline;
    inheritScans(before.outline.units, units, edited);

    const roles = rolesIn(new Program(this.compilation).linted);
    const recast = [...units.keys()].filter(
      (at) => units[at] && roles.get(units[at]) !== earlier.dependencies.roles[at],
    );
    const affected = this.dependencies.affectedBy(
      [edited, ...recast],
      (at) => units[at] !== undefined && hasReports(units[at]),
    );
    return affected && units.filter((_, at) => affected.has(at));
  }
}
