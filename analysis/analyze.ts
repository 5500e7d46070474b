/** Analyses a file: runs each entry point, and decides where each fault is reported. */
import type { Draft, HeldBack } from './calls.js';
import { checkConstants } from './checks/bindings.js';
import { CHECKS } from './checks/index.js';
import { uncoveredCalls } from './coverage.js';
import { FAULTS, type Fault, type Finding } from './findings.js';
import type { FunctionDefinition, Module, Site } from './form/program.js';
import { isSameSite } from './form/sites.js';
import { analyzeEntry, type EntryResult } from './interpret/entry.js';
import { broadcastTo } from './interpret/events.js';
import { Globals } from './interpret/globals.js';
import { helperAround } from './reporting/helpers.js';
import { pathTo } from './reporting/trace.js';
import type { Settings } from './settings.js';

const EVENTS = broadcastTo(CHECKS);

/** Faults that are one cause seen on different paths. */
const ALIKE: readonly (readonly Fault[])[] = [
  FAULTS['no-stale-size'],
  ['uncheckedOutput', 'outputUsedAfterFailure'],
  ['doubleClose', 'closeUnopened'],
];

/** A place gets one report for each cause. Each size of a call is a cause by itself. */
function causeOf({ fault, data }: Draft): string {
  const [kind = fault] = ALIKE.find((faults) => faults.includes(fault)) ?? [];
  return kind === 'staleSize' ? `${kind} ${data.count ?? ''}` : kind;
}

/** A fault whose report depends on what other functions of the file do, whether it is made or not. */
export type Excusable = Pick<Finding, 'fault' | 'site'>;

export interface Listeners {
  /** Hears of each report that a check does not make, with the reason. */
  readonly heldBack?: (held: HeldBack) => void;
  readonly excusable?: (fault: Excusable) => void;
}

class FileAnalysis {
  private readonly globals: Globals;
  private readonly results = new Map<FunctionDefinition, EntryResult>();

  constructor(
    private readonly module: Module,
    settings: Settings,
    private readonly listeners: Listeners,
  ) {
    this.globals = new Globals(module.library, settings, module.source, EVENTS, listeners.heldBack);
  }

  findings(): Finding[] {
    const { module, globals, results } = this;
    // A closure that only its maker calls has been seen in every way in which it can run.
    const entries = module.entries.filter(
      (entry) => globals.closures.get(entry) !== 'followed' && this.resultOf(entry),
    );
    for (const [entry, { unresolved }] of results) {
      if ([...unresolved].some((name) => globals.declared.get(name))) results.set(entry, analyzeEntry(globals, entry));
    }
    const constants = module.constants.map(({ name, site, value }) => ({ name, site, value: globals.valueOf(value) }));
    checkConstants(globals, constants, globals.usesRegistry);

    const drafts = entries.flatMap((entry) => this.resultOf(entry).drafts);
    const givenUp = entries.filter((entry) => this.resultOf(entry).drafts.some(({ fault }) => fault === 'unanalyzed'));
    const uncovered = uncoveredCalls(
      module,
      globals.coverage,
      givenUp.map(({ site }) => site),
    );
    return this.place([...globals.declarations.values(), ...drafts, ...uncovered]);
  }

  private place(drafts: readonly Draft[]): Finding[] {
    const placed = new Map<string, { draft: Draft; site: Site }>();
    for (const draft of drafts) {
      if (draft.excuse) this.listeners.excusable?.({ fault: draft.fault, site: draft.site });
      const reason = draft.excuse?.();
      if (reason !== undefined) {
        this.globals.heldBack?.({ fault: draft.fault, site: draft.site, reason });
        continue;
      }
      const site = this.blame(draft);
      if (site.source.path !== this.module.source.path) continue;
      const key = [site.start, site.end, causeOf(draft)].join();
      const earlier = placed.get(key)?.draft;
      if (!earlier || (earlier.option && !draft.option)) placed.set(key, { draft, site });
    }
    const remedies = new Set<string>();
    const inOrder = [...placed.values()].sort((a, b) => a.site.start - b.site.start);
    return inOrder.map(({ draft, site }) => {
      const { fault, data, evidence, remedy } = draft;
      const key =
        remedy && !draft.option ? [remedy.site.source.path, remedy.site.start, remedy.text].join() : undefined;
      const option = key !== undefined && remedies.has(key) ? 'repeated' : draft.option;
      if (key !== undefined) remedies.add(key);
      return { fault, site, data, option, evidence, path: () => pathTo(draft) };
    });
  }

  private resultOf(definition: FunctionDefinition): EntryResult {
    let result = this.results.get(definition);
    if (!result) this.results.set(definition, (result = analyzeEntry(this.globals, definition)));
    return result;
  }

  /** A fault is a helper's if it shows there with any arguments. Otherwise it is its caller's. */
  private blame(draft: Draft): Site {
    let { site } = draft;
    for (let frame = helperAround(draft.frame); frame?.caller; frame = helperAround(frame.caller.frame)) {
      const own = this.resultOf(frame.definition).drafts;
      if (own.some((other) => other.fault === draft.fault && isSameSite(other.site, draft.site))) break;
      site = frame.caller.site;
    }
    return site;
  }
}

export function analyze(module: Module, settings: Settings, listeners: Listeners = {}): Finding[] {
  return new FileAnalysis(module, settings, listeners).findings();
}
