/** A simulation's side of the routes other than koffi: the settings of its Windows, and what they share. */
import { setImmediate } from 'node:timers';
import { LANGUAGES, type Language, type MessageName } from '../../win32/commands/messages.js';
import { hasRole } from '../../win32/outcomes.js';
import { entryOf } from '../faults/entry.js';
import type { Change, Fault } from '../faults/fault.js';
import { isDisabled } from '../monitor/comments.js';
import type { Finding } from '../monitor/findings.js';
import type { OptionTypes } from '../options.js';
import type { Argument, Call, Registry } from '../registry/index.js';
import type { Encoding } from '../registry/text.js';
import type { Simulation } from '../simulation.js';
import { subjectOf } from '../subject.js';
import { Trace } from '../trace.js';
import { ContentWatch } from './checks/contents.js';
import { holdsVariables } from './checks/path.js';
import { checkView } from './checks/view.js';
import { consoleEncoding } from './code-page.js';
import { ConditionedContents, type Condition } from './conditions.js';
import type { Route } from './route.js';

export interface RouteOptions {
  /** The language of reg.exe's messages. Default: 'en'. */
  readonly language?: Language;
  /** The code page that reg.exe prints in. Default: that of the language, 437 for English and 850 for German. */
  readonly consoleCodePage?: number;
}

export const ROUTE_OPTIONS: OptionTypes<RouteOptions> = {
  language: {
    wanted: Object.keys(LANGUAGES).join(' or '),
    accepts: (language) => typeof language === 'string' && Object.hasOwn(LANGUAGES, language),
  },
  consoleCodePage: {
    wanted: '437, 850, 852, 866, 65001 or an ANSI code page',
    accepts: (codePage) => typeof codePage === 'number' && consoleEncoding(codePage) !== undefined,
  },
};

/** No system has a process with so high a number, so a signal that is sent to a simulated one reaches nothing. */
const FIRST_PROCESS_ID = 2 ** 30;

const VARIED_CALLS = 8;
const VISIBLE_CHANGES: readonly Change[] = ['missing', 'present', 'empty', 'another-type'];

/** This package learns the text of "not found" once in a process, so for it that must not change between runs. */
const LEARNS_ERRORS = /node_modules[\\/]rage-edit[\\/]/;

export class Routes {
  /** The console that the program shares with its children, with the code page that chcp has given it. */
  screen: { codePage?: number } = {};
  /** It is one of the many runs of `explore`, whose errors must not fill the terminal. */
  isExplored = false;
  /** The conditions that could have made a difference so far. */
  readonly relevant = new Set<Condition>();
  /** The first command that printed translated text, and the first for which that was more than a success. */
  readonly translated: { any?: Trace; telling?: Trace } = {};

  readonly #pending = new Set<Promise<unknown>>();
  #contents: ContentWatch;
  #conditioned: ConditionedContents;
  #active: Route | undefined;
  #processes = 0;

  constructor(
    private readonly simulation: Simulation,
    private readonly options: RouteOptions & { readonly pedantic?: boolean },
  ) {
    [this.#contents, this.#conditioned] = this.#freshWatches();
    this.registry.intercept((call, proceed) => {
      this.#prepare(call);
      return proceed();
    });
  }

  /** To be called once faults can be injected, so that the calls which they fail are seen too. */
  watchContents(): void {
    this.registry.intercept((call, proceed) => this.#contents.watch(call, proceed));
  }

  get registry(): Registry {
    return this.simulation.registry;
  }

  get consoleCodePage(): number {
    return this.options.consoleCodePage ?? LANGUAGES[this.options.language ?? 'en'].codePage;
  }

  /** What shows only in the state of the process. */
  get findings(): Finding[] {
    return this.#contents.path.findings.filter((finding) => !isDisabled(finding));
  }

  holds(condition: Condition): boolean {
    this.relevant.add(condition);
    return this.simulation.injector.holds(condition);
  }

  report(finding: Finding): void {
    this.simulation.monitor.report(finding);
  }

  /** The garbage collector closes this key if the program does not. */
  noteCollected(handle: number): void {
    if (!this.options.pedantic) this.simulation.monitor.forgetOpenKey(handle);
  }

  /** The language in which `route` gets a message. */
  languageOf({ trace }: Route, name: MessageName): Language {
    const { language = 'en' } = this.options;
    if ((name === 'error' || name === 'notFound') && LEARNS_ERRORS.test(trace.frames[0]?.file ?? '')) return language;
    this.translated.any ??= trace;
    if (name !== 'done') this.translated.telling ??= trace;
    if (!this.holds('another-language')) return language;
    return language === 'en' ? 'de' : 'en';
  }

  /** `route` hands the program this text in a code page. */
  noteEncoded(route: Route, text: string, encoding: Encoding): void {
    this.#contents.decoding.noteEncoded(text, encoding, route.trace);
  }

  callFor(route: Route, name: string, args: readonly Argument[]): number {
    const outer = this.#active;
    this.#active = route;
    try {
      return Trace.attributeCalls(route.trace, () => this.registry.call(name, args));
    } finally {
      this.#active = outer;
    }
  }

  /** A route minds buffers and terminators itself, and of a long listing the first entries stand for the rest. */
  isWorthTrying(call: Call, { key = '', becomes }: Fault): boolean {
    const { api } = call;
    if (!this.#active) return true;
    if (this.#active.calls > VARIED_CALLS) return false;
    if (becomes === undefined) return hasRole(api, 'subKey');
    if (becomes === 'another-type' && holdsVariables(key)) return false;
    if (becomes === 'empty') return !this.#readsNumber(call);
    return becomes === 'longer' ? api.operation === 'read' : VISIBLE_CHANGES.includes(becomes);
  }

  nextProcessId(): number {
    return FIRST_PROCESS_ID + 4 * this.#processes++;
  }

  /** `work` is a command that has yet to end. */
  track(work: Promise<unknown>): void {
    this.#pending.add(work);
    void work.finally(() => this.#pending.delete(work));
  }

  /** Runs `action` on a later turn of the event loop, outside any promise. */
  defer(action: () => void): void {
    setImmediate(action);
    this.track(new Promise((resolve) => setImmediate(resolve)));
  }

  /** Waits for every command, and for those that their callbacks start. */
  async idle(): Promise<void> {
    while (this.#pending.size > 0) await Promise.allSettled(this.#pending);
  }

  /** Forgets what the program has done so far. */
  reset(): void {
    this.screen = {};
    [this.#contents, this.#conditioned] = this.#freshWatches();
  }

  #freshWatches(): [ContentWatch, ConditionedContents] {
    return [
      new ContentWatch(this.registry, (finding) => this.report(finding)),
      new ConditionedContents(this.registry, (condition) => this.holds(condition)),
    ];
  }

  #readsNumber(call: Call): boolean {
    const entry = entryOf(call, subjectOf(call, this.registry), this.registry);
    return ['number', 'bigint'].includes(typeof (entry && this.registry.getValue(entry.path, entry.name)));
  }

  #prepare(call: Call): void {
    if (!this.#active) return;
    const subject = subjectOf(call, this.registry);
    this.#conditioned.prepare(call, subject);
    if (this.options.pedantic) checkView(this.#active, call, subject);
  }
}
