/** The ways in which a customer's computer differs from a developer's for a whole run, and not at one call. */
import { ValueType } from '../../win32/constants.js';
import { entryOf, keyPathOf } from '../faults/entry.js';
import type { Call, Registry } from '../registry/index.js';
import type { Subject } from '../subject.js';
import { holdsVariables } from './checks/path.js';
import { textOf } from './text.js';

export const CONDITIONS = {
  'another-language': 'Windows is in another language',
  'accented-text': 'the data has accented letters',
  spaces: 'names and data have spaces',
  '32-bit': 'the process has 32 bits',
  'reg-blocked': 'a policy blocks reg.exe',
  'variables-in-path': 'Path holds %variables%',
} as const;

export type Condition = keyof typeof CONDITIONS;

const PATH_ENTRIES = { plain: String.raw`C:\Program Files\Tools`, expandable: String.raw`%USERPROFILE%\bin` };
const SPACED_NAME = 'Two Words';

/** Returns the function that undoes what a run has done to PATH, and what `variables-in-path` has added. */
export function keepEnvironment(): () => void {
  const saved = ['PATH', 'USERPROFILE'].map((name) => [name, process.env[name]] as const);
  return () => {
    for (const [name, text] of saved) {
      if (text === undefined) Reflect.deleteProperty(process.env, name);
      else process.env[name] = text;
    }
  };
}

/** Brings about the conditions that concern the contents, in each value or listing just before it is first used. */
export class ConditionedContents {
  readonly #met = new Set<string>();

  constructor(
    private readonly registry: Registry,
    private readonly holds: (condition: Condition) => boolean,
  ) {}

  prepare(call: Call, subject: Subject): void {
    const { operation, entries } = call.api;
    const { key, index } = subject;
    if (!key || operation === 'close') return;
    if (holdsVariables(key) && this.#isNew(key) && this.holds('variables-in-path')) this.#extendPath(key);
    // What the program has written itself stays as it is.
    if (operation === 'write') this.#isNew(key, subject.value);
    if (operation !== 'read' && operation !== 'enumerate') return;

    const entry = entryOf(call, subject, this.registry);
    if (!entry?.exists) return;
    if (index === 0 && this.#isNew(key, { entries }) && this.holds('spaces')) {
      if (entry.kind === 'key') this.registry.createKey(keyPathOf(call, SPACED_NAME));
      else this.registry.setValue(entry.path, SPACED_NAME, 'sample');
    }
    const value = entry.kind === 'value' ? this.registry.getRawValue(entry.path, entry.name) : undefined;
    const text = textOf(value);
    if (!value || !text || !this.#isNew(key, entry.name)) return;
    const ending = (this.holds('spaces') ? ' and more' : '') + (this.holds('accented-text') ? 'é' : '');
    if (ending) this.registry.setValue(entry.path, entry.name, { type: value.type, data: text + ending });
  }

  #extendPath(key: string): void {
    const old = textOf(this.registry.getRawValue(key, 'Path')) || PATH_ENTRIES.plain;
    this.registry.setValue(key, 'Path', { type: ValueType.REG_EXPAND_SZ, data: `${old};${PATH_ENTRIES.expandable}` });
    // A program can only expand a variable that its process has.
    process.env.USERPROFILE ??= this.registry.expand('%USERPROFILE%');
  }

  #isNew(...identity: unknown[]): boolean {
    return this.#met.size < this.#met.add(JSON.stringify(identity).toUpperCase()).size;
  }
}
