/** Watches the Path that Windows gives to every new process. */
import { parseKeyPath } from '../../../win32/commands/reg.js';
import { ValueType } from '../../../win32/constants.js';
import { isEnvironmentKey } from '../../../win32/places.js';
import { createFinding, type Finding } from '../../monitor/findings.js';
import type { RawValue, Registry } from '../../registry/index.js';
import { sameName } from '../../subject.js';
import type { Trace } from '../../trace.js';
import { textOf } from '../text.js';

const VARIABLE = /%([^%;]+)%/;

export function holdsVariables(key: string): boolean {
  const parsed = parseKeyPath(key);
  return parsed !== undefined && isEnvironmentKey(parsed.root, parsed.subKey);
}

function entriesOf(value: RawValue | undefined): string[] {
  return textOf(value)?.split(';').filter(Boolean) ?? [];
}

export class PathWatch {
  /** The latest look at each Environment key, with the entries that then needed expanding. */
  readonly #looks = new Map<string, { trace: Trace; entries: string[] }>();

  constructor(private readonly registry: Registry) {}

  /** The program opens or reads an Environment key, with or without success. */
  noteLook(key: string, trace: Trace): void {
    const entries = entriesOf(this.registry.getRawValue(key, 'Path'));
    const known = this.#looks.get(key.toUpperCase())?.entries ?? [];
    const isNew = (entry: string): boolean => known.includes(entry) || !process.env.PATH?.includes(entry);
    this.#looks.set(key.toUpperCase(), {
      trace,
      entries: entries.filter((entry) => VARIABLE.test(entry) && isNew(entry)),
    });
  }

  /** What is wrong with replacing one Path by another, if anything. */
  problemWith(key: string, old: RawValue | undefined, value: RawValue): string | undefined {
    const [before, after] = [entriesOf(old), entriesOf(value)];
    const wasRead = this.#looks.has(key.toUpperCase());
    const keeps = (entry: string): boolean => after.some((other) => sameName(other, entry));
    if (value.type === ValueType.REG_SZ && !(wasRead && old?.type === ValueType.REG_SZ))
      return 'Path is stored as REG_SZ, so its %variables% stop expanding. Write it as REG_EXPAND_SZ.';
    const frozen = before.find((entry) => !keeps(entry) && keeps(this.registry.expand(entry)));
    if (frozen) return `Path held ${frozen}, and is written back with that expanded. Read it without expansion.`;
    if (wasRead && before.length > 1 && !before.some(keeps))
      return `This write drops all ${before.length} entries of Path. Leave Path alone when it cannot be read.`;
    return undefined;
  }

  /** A stored entry has reached `process.env.PATH` as it was, although its variable is set. */
  get findings(): Finding[] {
    const isExpandable = (entry: string): boolean => (VARIABLE.exec(entry)?.[1] ?? '') in process.env;
    return [...this.#looks.values()].flatMap(({ trace, entries }) => {
      const entry = entries.find((each) => process.env.PATH?.includes(each) && isExpandable(each));
      const message = `The Path that is read here reaches process.env.PATH with ${entry} unexpanded. Expand its %variables% first.`;
      return entry === undefined ? [] : createFinding('no-path-damage', message, trace);
    });
  }
}
