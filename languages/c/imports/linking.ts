/** Finds the one definition in another source that a call is linked to, where its body can matter. */
import { guessFromName } from '../../../analysis/contracts/guesses.js';
import { isStandardName } from '../library/names.js';
import { matching } from '../overloads.js';
import type { Routine } from '../routine.js';
import type { SourceFile } from '../symbols.js';
import { BORROWS } from '../syntax/function-scan.js';
import { isKeyType } from '../syntax/words.js';
import { siblingsOf, sourcesDefining } from './definitions.js';

/** Past this many sources, a name is taken to be ambiguous without reading them. */
const MOST_SOURCES = 8;
const STATUS_TYPE = /^(LONG|LSTATUS|HRESULT|long)$/;

/** Every other function of another file is known by its prototype alone, which spares reading that file. */
export function isWorthReading({ file, head, record }: Routine): boolean {
  const { name, parameters, returns } = head;
  const words = [...returns, ...parameters].map(({ text }) => text);
  const mayCheckStatus =
    STATUS_TYPE.test(parameters[0]?.text ?? '') && /^(void|bool|BOOL)$/.test(returns.at(-1)?.text ?? '');
  return (
    file.program.helpers.has(record ? `${record.name}::${name}` : name) ||
    words.some(isKeyType) ||
    record?.holdsKey === true ||
    (!record && (mayCheckStatus || guessFromName(name).neverReturns))
  );
}

function definitionsIn(paths: readonly string[], from: SourceFile, name: string): Routine[][] {
  if (paths.length > MOST_SOURCES) return [];
  const files = paths.flatMap((path) => from.program.fileAt(path) ?? []);
  return files.map((file) =>
    file.ownRoutines(name).filter((routine) => routine.body && !routine.isStatic && !routine.unit.isInternal),
  );
}

function onlyOne(files: readonly Routine[][]): Routine | undefined {
  const [routines = [], other] = files.filter(({ length }) => length > 0);
  // Two definitions in one file stand in different `#if` arms.
  return (other ?? routines.length > 1) ? undefined : routines[0];
}

/** The sources that share the name of the prototype's header are searched first, and then the whole project. */
export function definitionOf(prototype: Routine): Routine | undefined {
  const { file, head, record, overloads } = prototype;
  const search = (paths: readonly string[]): Routine[][] =>
    definitionsIn(paths, file, head.name).map((routines) =>
      matching(
        prototype,
        overloads,
        routines.filter((routine) => routine.record === record),
      ),
    );
  if (!record && (prototype.isStatic || isStandardName(head.name))) return undefined;
  const near = search(siblingsOf(file.source.path));
  if (near.some(({ length }) => length > 0)) return onlyOne(near);
  const { path } = file.program.linted.source;
  return onlyOne(search(sourcesDefining(record ? `${record.name}::${head.name}` : head.name, path)));
}

/** A registry helper that is called with no prototype in sight, as when its header is generated. */
export function undeclaredHelper(name: string, from: SourceFile): Routine | undefined {
  if (!(from.program.helpers.has(name) || from.program.helpers.has(name + BORROWS)) || isStandardName(name))
    return undefined;
  const files = definitionsIn(sourcesDefining(name, from.program.linted.source.path), from, name);
  return onlyOne(files.map((routines) => routines.filter(({ record }) => !record)));
}
