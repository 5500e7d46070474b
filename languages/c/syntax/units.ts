/** A file's part of the call graph. Only the functions, macros and variables that mention a helper are scanned. */
import { reachOf, type Reach } from '../../../project/call-graph.js';
import { hashesIn } from '../../../project/words.js';
import { NATIVE_NAME_PATTERN } from '../../../win32/functions.js';
import type { Range } from '../../shared/parsing.js';
import type { Definition } from './directives.js';
import { BORROWS, classNameOf, FunctionScan, namesRegistry, type CodeUnit } from './function-scan.js';
import type { Unit } from './outline.js';
import type { Sketch } from './sketch.js';
import { isWord, spellingsIn } from './tokens.js';
import { isKeyHolder } from './words.js';

const SEED = `${NATIVE_NAME_PATTERN.source}|CRegKey|_hkey|wil::reg|Registry(?:Key\\s*\\^|\\s*::)`;
/** Searching for more words than this costs more than scanning everything. */
const MOST_WORDS = 400;

type Item = Unit | Definition;

const scanned = new WeakMap<Item, readonly CodeUnit[]>();

function scanMacro({ name, text, start, end }: Definition, sketch: Sketch): CodeUnit {
  const body = text.slice(start, end).replaceAll('#', ' ');
  const words = spellingsIn(body, { start: 0, end: body.length }).filter(isWord);
  const isSeed = words.some((word) => namesRegistry(word, sketch));
  const uses = words.flatMap((word) => [word, word + BORROWS]);
  return { names: [name], uses, isSeed, shares: 'key', isPrivate: !sketch.isHeader };
}

/** A variable, field or type that is declared as an object that holds a key. */
function scanDeclaration(unit: Unit, sketch: Sketch): CodeUnit[] {
  const tokens = spellingsIn(sketch.source.text, unit);
  if (!tokens.some(isKeyHolder) || tokens.includes('(')) return [];
  const prefix = unit.owner ? `${classNameOf(unit.owner, sketch) ?? ''}::` : '';
  const names = tokens.filter((word, at) => isWord(word) && !isKeyHolder(word) && /^[,;=]$/.test(tokens[at + 1] ?? ''));
  return [
    { names: names.map((name) => prefix + name), uses: [], isSeed: true, shares: 'key', isPrivate: !sketch.isHeader },
  ];
}

function scan(item: Item, sketch: Sketch): readonly CodeUnit[] {
  let units = scanned.get(item);
  if (!units) {
    if ('removes' in item) units = [scanMacro(item, sketch)];
    else units = item.isFunction ? new FunctionScan(sketch, item).units() : scanDeclaration(item, sketch);
    scanned.set(item, units);
  }
  return units;
}

/** After an edit inside one function, the others need no new scan. */
export function inheritScans(before: readonly Unit[], after: readonly Unit[], edited: number): void {
  for (const unit of after) {
    const earlier = unit.isFunction && unit.position !== edited ? before[unit.position] : undefined;
    const units = earlier && scanned.get(earlier);
    if (units)
      scanned.set(
        unit,
        units.map((each) => ({ ...each, function: unit })),
      );
  }
}

/** Those of the ranges, which are in order and apart, that hold one of the offsets. */
function matchedIn<Found extends Range>(ranges: readonly Found[], offsets: readonly number[]): Found[] {
  let next = 0;
  return ranges.filter(({ start, end }) => {
    while ((offsets[next] ?? Infinity) < start) next++;
    return (offsets[next] ?? Infinity) < end;
  });
}

function itemsMatching(sketch: Sketch, patterns: readonly string[]): Item[] {
  const { units, directives } = sketch.outline;
  const code = units.filter(({ isFunction, braces }) => isFunction || !braces);
  const macros = [...directives.definitions.values()].flat().sort((a, b) => a.start - b.start);
  if (patterns.length > MOST_WORDS) return [...macros, ...code];
  const offsets = Array.from(sketch.source.text.matchAll(new RegExp(patterns.join('|'), 'g')), ({ index }) => index);
  return [...matchedIn(macros, offsets), ...matchedIn(code, offsets)];
}

/** The word by which code mentions a name. */
function wordOf(name: string): string {
  return /(\w+)(?: \w+)?$/.exec(name)?.[1] ?? '';
}

export interface FileGraph extends Reach<CodeUnit, string> {
  readonly units: readonly CodeUnit[];
}

/**
 * @param outside The helpers of other files.
 * @param adapt Applied to the units, given the words of the helpers known so far.
 */
export function graphOf(
  sketch: Sketch,
  outside: ReadonlyMap<string, number>,
  adapt: (units: readonly CodeUnit[], words: ReadonlySet<string>) => readonly CodeUnit[] = (units) => units,
): FileGraph {
  const mentioned = new Map([...outside].filter(([name]) => sketch.words.holds(hashesIn(wordOf(name)))));
  const items = new Set<Item>();
  const searched = new Set<string>();
  let patterns = [SEED];
  let names = [...mentioned.keys(), ...sketch.functionPointers.keys()];
  for (;;) {
    for (const word of names.map(wordOf)) {
      if (word !== '' && !searched.has(word)) patterns.push(`\\b${word}\\b`);
      searched.add(word);
    }
    if (patterns.length > 0) for (const item of itemsMatching(sketch, patterns)) items.add(item);
    const units = adapt(
      [...items].flatMap((item) => scan(item, sketch)),
      searched,
    );
    // The file on disk may be an older version of this one.
    const own = new Set(units.flatMap((unit) => (unit.function ? unit.names : [])));
    const reach = reachOf(units, new Map([...mentioned].filter(([name]) => !own.has(name))));
    [patterns, names] = [[], [...reach.helpers.keys()].filter((name) => !searched.has(wordOf(name)))];
    if (names.length === 0) return { ...reach, units };
  }
}
