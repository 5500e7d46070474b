/** The paths and data of Win32::TieRegistry, in the terms of Windows. */
import { piecesOf } from '../../../analysis/interpret/text.js';
import type { Machine } from '../../../analysis/machine.js';
import { constant, stringOf, type Value } from '../../../analysis/state/values.js';
import { WINDOWS_CONSTANTS } from '../../../win32/constants.js';
import { TIED_HIVES } from '../../../win32/wrappers/perl.js';
import { isText } from '../../shared/text.js';

/** The key and subkey that a path names. Without a parent, its first step is the hive. */
export function placeOf(machine: Machine, parent: Value | undefined, path: Value): [key: Value, subKey: Value] {
  const [first = path, ...rest] = piecesOf(path).map((piece, index, { length }) => {
    const text = stringOf(piece);
    if (text === undefined) return piece;
    return constant((index === length - 1 ? text.replace(/[/\\]$/, '') : text).replaceAll('/', '\\'));
  });
  const joined = (start: Value) => rest.reduce((left, right) => machine.compute('concat', left, right), start);
  if (parent) return [parent, joined(first)];
  const [, name = '', below = ''] = /^\\?(\w+)\\?(.*)/s.exec(stringOf(first) ?? '') ?? [];
  const hive = TIED_HIVES.get(name) ?? WINDOWS_CONSTANTS.get(name);
  return hive === undefined ? [machine.derive(), joined(first)] : [constant(hive), joined(constant(below))];
}

/** The data and type of a write. Data that is not known to be text may be a pair of the two. */
export function typedData(machine: Machine, data: Value | undefined, type?: Value): Value[] {
  if (!data) return [];
  if (!type) return isText(data) ? [data] : [data, machine.derive()];
  const named = WINDOWS_CONSTANTS.get(stringOf(type) ?? '');
  return [data, named === undefined ? type : constant(named)];
}
