/** The types of Windows' own structures. Only their strings have types; any other member is out of sight. */
import { STRUCTURES } from '../../../win32/structures.js';
import { literal } from '../../shared/build.js';
import { bytesOf, CHAR, pointerTo, WCHAR, type CType } from '../types.js';

function structureNamed(name: string, tchar: CType): CType | undefined {
  const suffix = STRUCTURES.has(name) ? '' : (/[AW]$/.exec(name)?.[0] ?? '');
  const structure = STRUCTURES.get(name.slice(0, name.length - suffix.length));
  if (!structure || (suffix && !structure.suffixed)) return undefined;
  const of = suffix === 'A' ? CHAR : suffix || !structure.suffixed ? WCHAR : tchar;
  const strings = Object.entries(structure.strings ?? {});
  const members = new Map(
    strings.map(([member, length]): [string, CType] => [member, { kind: 'array', of, length: literal(length) }]),
  );
  const bytes =
    structure.bytes && strings.reduce((sum, [, length]) => sum + length * (bytesOf(of) ?? 2), structure.bytes);
  return { kind: 'opaque', name, structure: { bytes, members } };
}

/** A structure, or the pointer to one that a name such as `LPRECT` stands for. */
export function windowsStructure(name: string, tchar: CType): CType | undefined {
  const target = /^L?PC?(?=[A-Z])/.test(name) ? structureNamed(name.replace(/^L?PC?/, ''), tchar) : undefined;
  return structureNamed(name, tchar) ?? (target && pointerTo(target));
}
