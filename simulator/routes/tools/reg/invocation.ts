/** One run of reg.exe, as its operations see it. */
import type { MessageName } from '../../../../win32/commands/messages.js';
import { parseKeyPath, REG_OPERATIONS, type RegCommand } from '../../../../win32/commands/reg.js';
import { nameIn, PredefinedKey } from '../../../../win32/constants.js';
import { RouteKey } from '../../keys.js';
import { hostPath, ToolError, type Running, type Task } from '../tool.js';

/** A key as the command line names it. */
export interface NamedKey {
  readonly machine?: string;
  readonly root: number;
  readonly subKey: string;
  /** As reg.exe prints it: the long name of the root, and the rest as it was typed. */
  readonly path: string;
}

export type Operation = (reg: Invocation) => Running | number;

export class Invocation {
  constructor(
    readonly task: Task,
    private readonly command: RegCommand,
  ) {}

  has(name: string): boolean {
    return this.command.switches.has(name);
  }

  /** The argument of a switch. */
  option(name: string): string | undefined {
    const argument = this.command.switches.get(name);
    return argument === true ? undefined : argument;
  }

  /** The value that `/v` or `/ve` names. */
  get valueName(): string | undefined {
    return this.has('ve') ? '' : this.option('v');
  }

  operand(index: number): string {
    return this.command.operands[index] ?? '';
  }

  key(index = 0): NamedKey {
    const text = this.operand(index);
    const parsed = parseKeyPath(text);
    const subKey = parsed?.subKey.replace(/\\$/, '') ?? '';
    if (!parsed || /^\\|\\$/.test(subKey) || (subKey === '' && text.endsWith('\\') && this.#changes))
      throw new ToolError('invalidKey', text);
    const names = [nameIn(PredefinedKey, parsed.root), subKey].filter(Boolean);
    return { ...parsed, subKey, path: names.join('\\') };
  }

  /** Where a file is on this computer. */
  file(index: number): string {
    return hostPath(this.task, this.operand(index));
  }

  /** Runs `action` on the predefined key that `key` starts from, in the view of this command. */
  atRoot<Result>({ machine, root }: Pick<NamedKey, 'machine' | 'root'>, action: (root: RouteKey) => Result): Result {
    const local = new RouteKey(this.task.route, root, this.command.view || this.task.view);
    if (machine === undefined || machine === '.') return action(local);
    return local.obtain('RegConnectRegistryW', (cell) => [machine, root, cell]).use(action);
  }

  read<Result>(key: NamedKey, action: (key: RouteKey) => Result): Result {
    return this.atRoot(key, (root) => root.read(key.subKey, action));
  }

  message(name: MessageName, ...inserts: (string | number)[]): string {
    return this.task.route.message(name, ...inserts);
  }

  /** The name under which a value is shown. */
  label(valueName: string): string {
    return valueName || this.message('defaultValue');
  }

  print(line = ''): void {
    this.task.out(`${line}\r\n`);
  }

  /** Prints a closing message, and gives the exit code of a success. */
  finish(name: 'done' | 'cancelled' = 'done'): number {
    this.print(this.message(name));
    return 0;
  }

  /** Asks until it gets an answer, unless the command has the switch that says yes to everything. */
  *confirm(question: MessageName, subject: string): Running<'yes' | 'no' | 'all'> {
    const { force = 'f' } = REG_OPERATIONS[this.command.operation];
    if (this.has(force)) return 'all';
    const answers = question === 'overwriteCopy' ? (['yes', 'no', 'all'] as const) : (['yes', 'no'] as const);
    for (;;) {
      const prompt = this.message(question, subject);
      this.task.out(prompt);
      const typed = yield;
      if (typed === undefined) {
        const problem = `reg.exe asks "${prompt.trim()}" and gets no answer, so on Windows it never ends. Add /${force}.`;
        this.task.route.report('no-invalid-argument', problem);
        throw new ToolError('cancelled');
      }
      const answer = answers.find((name) => this.message(name)[0] === typed.trim()[0]?.toUpperCase());
      if (answer) return answer;
    }
  }

  get #changes(): boolean {
    return this.command.operation === 'add' || this.command.operation === 'delete';
  }
}
