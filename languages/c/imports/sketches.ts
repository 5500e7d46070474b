/** The other C and C++ files of a project, each outlined once for as long as it does not change. */
import { FileCache } from '../../../project/cache.js';
import { remember } from '../../shared/maps.js';
import type { Target } from '../syntax/build.js';
import { Sketch } from '../syntax/sketch.js';

export const C_SOURCES = ['c'];
export const CPP_SOURCES = ['cpp', 'cc', 'cxx', 'c++', 'ixx', 'cppm', 'ccm', 'cxxm', 'mxx'];
export const HEADERS = ['h', 'hpp', 'hh', 'hxx', 'inl', 'ipp'];

const sketches = new FileCache((source) => ({ source, byTarget: new Map<string, Sketch>() }));

export function sketchOf(path: string, target: Target): Sketch | undefined {
  const file = sketches.get(path);
  return file && remember(file.byTarget, [target.isCpp, target.tchar].join(), () => new Sketch(file.source, target));
}

export function isCSource(path: string): boolean {
  return /\.c$/i.test(path);
}

export function isHeader(path: string): boolean {
  return HEADERS.includes(path.slice(path.lastIndexOf('.') + 1).toLowerCase());
}
