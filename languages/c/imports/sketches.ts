/** The other C and C++ files of a project, each outlined once for as long as it does not change. */
import type { Source } from '../../../analysis/form/program.js';
import { FileCache } from '../../../project/cache.js';
import { areFilesFrozen } from '../../../project/freshness.js';
import { remember } from '../../shared/maps.js';
import type { Target } from '../syntax/build.js';
import { Sketch } from '../syntax/sketch.js';

const sketches = new FileCache((source) => ({ source, byTarget: new Map<string, Sketch>() }));

export function sketchOf(path: string, target: Target): Sketch | undefined {
  const file = sketches.get(path);
  return file && remember(file.byTarget, [target.isCpp, target.tchar].join(), () => new Sketch(file.source, target));
}

/** The linted file. Another file's lint may have outlined it already. */
export function sketchFor(source: Source, target: Target): Sketch {
  const isKnown = areFilesFrozen() && sketches.get(source.path)?.source.text === source.text;
  return (isKnown ? sketchOf(source.path, target) : undefined) ?? new Sketch(source, target);
}
