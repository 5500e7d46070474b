/** Reads the width of `TCHAR` from the project files that build a source. They are data here, and nothing is run. */
import path from 'node:path';
import { FileCache } from '../../../project/cache.js';
import { NameIndex } from '../../../project/name-index.js';
import { projectOf } from '../../../project/project.js';

type Width = 1 | 2;

const VISUAL_STUDIO = ['vcxproj', 'vcproj'];
/** These apply to all that lies below their folder. */
const INHERITED = ['Directory.Build.props', 'CMakeLists.txt', 'Makefile'];
const COMMENT = /<!--[^]*?-->|^[ \t]*#.*/gm;
const ITEM = /\b(?:Include|RelativePath)\s*=\s*"([^"]+)"/g;
const CHARACTER_SET = /<CharacterSet\b[^>]*>\s*(\w+)|\bCharacterSet\s*=\s*"(\d)"/g;
const DEFINES_UNICODE = /(?:[-/]D\s*|[>;"( ])_?UNICODE(?=[\s;<")=])/;

const projectFiles = new NameIndex(VISUAL_STUDIO);
const settings = new FileCache(({ path: file, text }) => {
  const code = text.replace(COMMENT, '');
  const sets = Array.from(code.matchAll(CHARACTER_SET), ([, name, number]): Width =>
    name === 'Unicode' || number === '1' ? 2 : 1,
  );
  const items = Array.from(code.matchAll(ITEM), ([, item = '']) =>
    path.join(file, '..', ...item.split('\\')).toLowerCase(),
  );
  return { widths: DEFINES_UNICODE.test(code) ? [2 as const] : sets, items: new Set(items) };
});

function inheritedWidths(source: string): readonly Width[] {
  const { root } = projectOf(source);
  for (let folder = path.dirname(source); ; folder = path.dirname(folder)) {
    const widths = INHERITED.flatMap((name) => settings.get(path.join(folder, name))?.widths ?? []);
    if (widths.length > 0 || folder.length <= root.length) return widths;
  }
}

/** Nothing if no project file says, or if the source is built both ways. */
export function builtWidth(source: string): Width | undefined {
  const stated = projectFiles.filesWith(projectOf(source), path.basename(source)).flatMap((file) => {
    const project = settings.get(file);
    return project?.items.has(source.toLowerCase()) ? project.widths : [];
  });
  const [width, other] = new Set(stated.length > 0 ? stated : inheritedWidths(source));
  return other ? undefined : width;
}
