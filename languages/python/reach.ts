/** Which code of a file can reach the registry, by itself or through what it imports from the project. */
import { reachOf } from '../../project/call-graph.js';
import type { Range } from '../shared/parsing.js';
import type { Import, Outline } from './outline.js';

/** The helpers of the project that the file can mean: those that it imports, or takes from an imported module. */
function helpersImported({ tokens }: Outline, imports: readonly Import[], all: ReadonlyMap<string, number>) {
  if (imports.some(({ name }) => name === '*')) return all;
  const names = new Set(imports.flatMap(({ name, node }) => [name, ...tokens.namesIn(node)]));
  for (const [index, { text, start }] of tokens.all.entries()) {
    const before = tokens.all[index - 1];
    if (before?.end === start - 1 && names.has(before.text)) names.add(text);
  }
  return new Map([...all].filter(([name]) => names.has(name)));
}

/** @param imports Those that name a module of the project. */
export function reachTestFor(
  outline: Outline,
  imports: readonly Import[],
  helpersAround: ReadonlyMap<string, number>,
): (code: Range) => boolean {
  const outside = helpersAround.size > 0 ? helpersImported(outline, imports, helpersAround) : undefined;
  const { helpers, roles } = reachOf(outline.units, outside);
  const reaching = new Set([...roles.keys()].map(({ node }) => `${node.start} ${node.end}`));
  const { tokens, isSeed } = outline;
  return (code) =>
    reaching.has(`${code.start} ${code.end}`) || tokens.namesIn(code).some((name) => isSeed(name) || helpers.has(name));
}
