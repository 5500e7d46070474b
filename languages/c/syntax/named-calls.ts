/** Finds the registry calls that a file spells, so that none can go unanalysed in silence. */
import type { Site } from '../../../analysis/form/program.js';
import { findFunction, mentionsNativeName } from '../../../win32/functions.js';
import type { Range } from '../../shared/parsing.js';
import type { Sketch } from './sketch.js';
import { argumentsAt, DIRECTIVE, OPAQUE, spellingsIn } from './tokens.js';
import { STATEMENT_KEYWORDS } from './words.js';

/** A name before a parenthesis, with the word or mark that comes before it. */
const CALL = new RegExp(String.raw`(\w+[\s*&]+|\w+::|\.\s*|->\s*)?(\w+)(?=\s*\()|${OPAQUE}|${DIRECTIVE}|\w+`, 'g');
const END_OF_STATEMENT = new RegExp(`([;{])|${OPAQUE}|$`, 'g');

function endOfStatement(text: string, start: number): number {
  END_OF_STATEMENT.lastIndex = start;
  for (let match; (match = END_OF_STATEMENT.exec(text));) if (match[1] ?? match[0] === '') return match.index;
  return text.length;
}

/** A prototype, a method, or a function of that name with other parameters is no call of the API. */
export function namedCallsIn(sketch: Sketch, range: Range): Site[] {
  const { source, outline } = sketch;
  const text = source.text.slice(range.start, range.end);
  if (!mentionsNativeName(text)) return [];
  return [...text.matchAll(CALL)].flatMap(({ 0: whole, 1: before, 2: name = '', index }) => {
    const api = findFunction(name)?.api;
    if (!api || (before !== undefined && !STATEMENT_KEYWORDS.has(before.replace(/[\s:]+$/, '')))) return [];
    const end = index + whole.length;
    const site = { source, start: range.start + end - name.length, end: range.start + end };
    const list = spellingsIn(text, { start: end, end: endOfStatement(text, end) });
    const hasArms =
      outline.directives.within({ start: site.end, end: range.start + endOfStatement(text, end) }).length > 0;
    const fits = hasArms || argumentsAt(list, 0).length === api.parameters.length;
    const isOwn = outline.directives.definitions.has(name) || sketch.unitsNaming(name).some((unit) => unit.isFunction);
    return fits && !isOwn && sketch.isPossible(outline.directives.armAt(site.start)) ? site : [];
  });
}
