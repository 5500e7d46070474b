/** What the reports of a file were worked out from, so that an edit to one function leaves the rest standing. */
import type { Role } from '../../project/call-graph.js';
import { stampOf } from '../../project/files.js';
import { areFilesFrozen } from '../../project/freshness.js';
import { projectOf } from '../../project/project.js';
import { remember } from '../shared/maps.js';
import { C_SOURCES, CPP_SOURCES, HEADERS } from './syntax/extensions.js';

/** A function of the linted file by its position among the units, or one of another file by its path and position. */
export type FunctionId = number | string;

/** Stands for a declaration outside all functions, on which any of them may depend. */
export const ANY_FUNCTION = '*';

function link(edges: Map<FunctionId, Set<FunctionId>>, from: FunctionId, to: FunctionId): void {
  remember(edges, from, () => new Set()).add(to);
}

/** A set's iterator also visits what is added on the way. */
function closure(start: Iterable<FunctionId>, edges: ReadonlyMap<FunctionId, Set<FunctionId>>): Set<FunctionId> {
  const reached = new Set(start);
  for (const each of reached) for (const next of edges.get(each) ?? []) reached.add(next);
  return reached;
}

export class Dependencies {
  /** By the position of the unit. */
  roles: readonly (Role | undefined)[] = [];
  private callers = new Map<FunctionId, Set<FunctionId>>();
  private callees = new Map<FunctionId, Set<FunctionId>>();
  /** The files that were read, which may lie outside the project, with their stamps. */
  private files = new Map<string, string | undefined>();
  private readonly surroundings: string;

  /** @param setting All else that decides how the file is read. */
  constructor(path: string, setting: unknown) {
    const project = projectOf(path);
    const others = project.files([...C_SOURCES, ...CPP_SOURCES, ...HEADERS]).filter((other) => other !== path);
    this.surroundings = areFilesFrozen()
      ? ''
      : JSON.stringify([setting, others.map((other) => [other, project.stampOf(other)])]);
  }

  noteCall(caller: FunctionId, callee: FunctionId): void {
    link(this.callers, callee, caller);
    link(this.callees, caller, callee);
  }

  noteFile(path: string): void {
    if (!areFilesFrozen() && !this.files.has(path)) this.files.set(path, stampOf(path));
  }

  /** Takes over what an earlier version recorded, and tells whether all around the file is as it was then. */
  inherit(earlier: Dependencies): boolean {
    if (
      earlier.surroundings !== this.surroundings ||
      [...earlier.files].some(([path, stamp]) => stampOf(path) !== stamp)
    )
      return false;
    ({ callers: this.callers, callees: this.callees, files: this.files } = earlier);
    return true;
  }

  /**
   * The changed functions and all that call them. A report in a helper may come from any of its callers, so a helper
   * that has one counts as changed too. Nothing if any function may be affected.
   */
  affectedBy(changed: readonly number[], hasReports: (unit: number) => boolean): ReadonlySet<FunctionId> | undefined {
    for (let affected = closure(changed, this.callers); !affected.has(ANY_FUNCTION);) {
      const helpers = [...closure(affected, this.callees)].filter(
        (id) => !affected.has(id) && typeof id === 'number' && hasReports(id),
      );
      if (helpers.length === 0) return affected;
      affected = closure([...affected, ...helpers], this.callers);
    }
    return undefined;
  }
}
