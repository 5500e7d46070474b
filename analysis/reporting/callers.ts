/** A helper may count on its callers to make sure of an entry. Whether they do is known once the whole file has run. */
import type { Draft, Request } from '../calls.js';
import type { FunctionDefinition } from '../form/program.js';
import type { Analysis } from '../interpret/cursor.js';

/** The ways in which other functions came to one call. */
interface Approaches {
  /** The entry points from which the call was not safe. */
  readonly careless: Set<FunctionDefinition>;
  /** The functions on the way, each of which has a caller in its turn. */
  readonly called: Set<FunctionDefinition>;
}

export class CallersCare {
  readonly #calls = new WeakMap<Analysis, Map<string, Approaches>>();

  #approachesTo({ frame, site }: Request): Approaches {
    const { analysis } = frame.run;
    const place = [site.source.path, site.start, site.end].join();
    const calls = this.#calls.get(analysis) ?? new Map<string, Approaches>();
    const approaches = calls.get(place) ?? { careless: new Set(), called: new Set() };
    this.#calls.set(analysis, calls.set(place, approaches));
    return approaches;
  }

  /** Notes whether a call is safe on one path. */
  note(request: Request, isSafe: boolean): void {
    const chain: FunctionDefinition[] = [];
    let { frame } = request;
    for (; frame.caller; frame = frame.caller.frame) chain.push(frame.definition);
    const { careless, called } = this.#approachesTo(request);
    if (!isSafe) careless.add(frame.definition);
    for (const definition of chain) if (definition !== frame.definition) called.add(definition);
  }

  /** For a draft's `excuse`. */
  excuseFor(request: Request): Draft['excuse'] {
    const { careless, called } = this.#approachesTo(request);
    const isCaredFor = () => called.size > 0 && [...careless].every((entry) => called.has(entry));
    return () => (isCaredFor() ? 'each caller in the file sees to it' : undefined);
  }
}
