/** What the monitor reports of the data that a program stores, by whichever route. */
import { Status } from '../../../win32/constants.js';
import { hasRole } from '../../../win32/outcomes.js';
import { COMMAND_KEY, RUN_KEY } from '../../../win32/places.js';
import { keyPathOf } from '../../faults/entry.js';
import { createFinding, type Finding } from '../../monitor/findings.js';
import type { Call, RawValue, Registry } from '../../registry/index.js';
import { UTF16 } from '../../registry/text.js';
import { isStringType } from '../../registry/values.js';
import { sameName, subjectOf } from '../../subject.js';
import { Trace } from '../../trace.js';
import { textOf } from '../text.js';
import { DecodingWatch } from './decoding.js';
import { startsWithHostFolder } from './host-folders.js';
import { holdsVariables, PathWatch } from './path.js';

export class ContentWatch {
  readonly path: PathWatch;
  readonly decoding = new DecodingWatch();
  /** A command that the program only puts back is not its own. */
  readonly #commandsRead = new Set<string | undefined>();

  constructor(
    private readonly registry: Registry,
    private readonly report: (finding: Finding) => void,
  ) {
    this.path = new PathWatch(registry);
  }

  watch(call: Call, proceed: () => number): number {
    const { operation } = call.api;
    if (operation === 'write' && hasRole(call.api, 'data')) return this.#watchWrite(call, proceed);
    const status = proceed();
    const failsToOpen = operation === 'open' && status !== Status.ERROR_SUCCESS;
    if (operation === 'read' || operation === 'enumerate' || failsToOpen) this.#noteRead(call);
    return status;
  }

  #watchWrite(call: Call, proceed: () => number): number {
    const { key, value = '' } = subjectOf(call, this.registry);
    const stored = (): RawValue | undefined => this.registry.getRawValue(keyPathOf(call), value);
    const old = stored();
    const status = proceed();
    const written = status === Status.ERROR_SUCCESS && stored();
    if (written && isStringType(written.type)) this.#checkWrite(key, old, written);
    return status;
  }

  #noteRead(call: Call): void {
    const { key } = subjectOf(call, this.registry);
    if (holdsVariables(key)) this.path.noteLook(key, Trace.ofCallTo(this.registry));
    if (!RUN_KEY.test(key) && !COMMAND_KEY.test(key)) return;
    const place = keyPathOf(call);
    for (const name of this.registry.valueNames(place))
      this.#commandsRead.add(textOf(this.registry.getRawValue(place, name)));
  }

  #checkWrite(key: string, old: RawValue | undefined, value: RawValue): void {
    const trace = Trace.ofCallTo(this.registry);
    const damage = this.decoding.findingFor(UTF16.decode(value.data), trace);
    // An entry of Path that is damaged in this way would also count as dropped.
    if (damage) return this.report(damage);
    const problem = holdsVariables(key) && sameName(value.name, 'Path') && this.path.problemWith(key, old, value);
    if (problem) this.report(createFinding('no-path-damage', problem, trace));
    if (RUN_KEY.test(key) || (COMMAND_KEY.test(key) && value.name === '')) this.#checkCommand(textOf(value), trace);
  }

  #checkCommand(command: string | undefined, trace: Trace): void {
    if (command === undefined || this.#commandsRead.has(command)) return;
    const expanded = this.registry.expand(command);
    const program = /^[a-z]:\\[^"/:]*?\.(?:exe|com|bat|cmd)(?= |$)/i.exec(expanded)?.[0];
    if (!program?.includes(' ') && !startsWithHostFolder(expanded, trace, this.registry)) return;
    const message = `The command ${command} starts with a path outside quotes. Windows splits it at any space, and may start another program. Put the path in double quotes.`;
    this.report(createFinding('require-quoted-command', message, trace));
  }
}
