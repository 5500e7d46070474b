import { LANGUAGES, type MessageName } from '../../win32/commands/messages.js';
import { Right, Status } from '../../win32/constants.js';
import { createFinding, type MonitoredRule } from '../monitor/findings.js';
import { NotSimulatedError, type Argument } from '../registry/index.js';
import type { Trace } from '../trace.js';
import { StatusError } from './keys.js';
import type { Routes } from './routes.js';

/** One use of a route by the program: a command that it starts, or a call of a package's stand-in. */
export class Route {
  /** How many raw functions it has called. */
  calls = 0;

  constructor(
    readonly routes: Routes,
    /** Where the program did so. A command runs later, when that is no longer on the stack. */
    readonly trace: Trace,
  ) {}

  /** The WOW64 flag that stands in for the word size of the process, if `explore` has changed that. */
  get view(): number {
    return this.routes.holds('32-bit') ? Right.KEY_WOW64_32KEY : 0;
  }

  /** Calls a raw function, and returns its status. */
  call(name: string, args: readonly Argument[]): number {
    this.calls++;
    return this.routes.callFor(this, name, args);
  }

  require(name: string, args: readonly Argument[]): void {
    const status = this.call(name, args);
    if (status !== Status.ERROR_SUCCESS) throw new StatusError(status, name);
  }

  /** A message in the language of Windows. */
  message(name: MessageName, ...inserts: (string | number)[]): string {
    const language = this.routes.languageOf(this, name);
    return LANGUAGES[language].messages[name].replace(/%(\d)/g, (_, nth: string) => String(inserts[Number(nth) - 1]));
  }

  report(rule: MonitoredRule, message: string): void {
    this.routes.report(createFinding(rule, message, this.trace));
  }

  /** The finding stands even if the program catches the error, as it would that of a failed command. */
  refuse(what: string, advice = ''): never {
    const error = new NotSimulatedError(what, advice && `: ${advice}`);
    this.report('no-unanalyzed-code', error.message);
    throw error;
  }
}
