/** Accounts for every registry call that a file names: it is analysed, lies in dead code, or is reported. */
import type { Draft } from './calls.js';
import type { CallInstruction, Graph } from './flow/graph.js';
import type { FunctionDefinition, Module, Site, Source } from './form/program.js';
import { contains, describeLine, isSameSite, textOf } from './form/sites.js';

/** Which calls the runs over one file have come to. */
export class CallCoverage {
  /** The functions that were run. A call in one of them that no path came to is dead code. */
  readonly graphs = new Set<Graph>();
  readonly reached = new Set<Site>();
  readonly understood = new Set<Site>();
  readonly unseen = new Set<Site>();

  /** The calls of those functions that stand in `source`. */
  callsIn(source: Source): CallInstruction[] {
    const actions = [...this.graphs].flatMap(({ blocks }) => blocks.flatMap((block) => block.actions));
    return actions.flatMap(({ does }) => (does.kind === 'call' && does.site.source.path === source.path ? does : []));
  }
}

/** For each name, the calls of which it names the callee: the innermost ones around it, unless it is in an argument. */
function callsNamedBy(names: readonly Site[], calls: CallInstruction[]): CallInstruction[][] {
  calls.sort((a, b) => a.site.start - b.site.start || b.site.end - a.site.end);
  let around: CallInstruction[] = [];
  let next = 0;
  return names.map((name) => {
    for (let call = calls[next]; call && call.site.start <= name.start; call = calls[++next]) around.push(call);
    around = around.filter(({ site }) => site.end >= name.end);
    const innermost = around.at(-1)?.site;
    const isInArgument = ({ argumentSites, site }: CallInstruction): boolean =>
      argumentSites.some((argument) => contains(argument, name) && argument.start > site.start);
    return around.filter((call) => innermost && isSameSite(call.site, innermost) && !isInArgument(call));
  });
}

export function unanalyzedDraft(place: FunctionDefinition | Site, reason: string): Draft {
  const [name, site] = 'lower' in place ? [place.name, place.nameSite ?? place.site] : ['', place];
  const data = { name: name ? `\`${name}\`` : 'This code', reason };
  return { fault: 'unanalyzed', site, data, trail: undefined, evidence: {} };
}

/** A report on each function with a call that is not accounted for. Those in `givenUp` have one already. */
export function uncoveredCalls(module: Module, coverage: CallCoverage, givenUp: readonly Site[]): Draft[] {
  const { source, entries, namedCalls = [] } = module;
  if (namedCalls.length === 0) return [];
  const names = namedCalls.toSorted((a, b) => a.start - b.start);
  const calls = callsNamedBy(names, coverage.callsIn(source));
  return names.flatMap((name, index) => {
    const sites = calls[index]?.map(({ site }) => site) ?? [];
    const isUnseen = sites.some((site) => coverage.unseen.has(site));
    const isCovered = isUnseen ? sites.some((site) => coverage.understood.has(site)) : sites.length > 0;
    if (isCovered || givenUp.some((site) => contains(site, name))) return [];
    const around = entries.filter(({ site }) => contains(site, name) && site.end - site.start < source.text.length);
    const [innermost] = around.sort((a, b) => b.site.start - a.site.start);
    const call = `the call of ${textOf(name)} on ${describeLine(name, source)}`;
    const reason = isUnseen
      ? `${call} goes through code that cannot be followed`
      : `${call} stands in code that could not be read`;
    return unanalyzedDraft(innermost ?? name, reason);
  });
}
