/** Finds the registry calls in what a program starts: reg.exe and setx, also behind cmd.exe or PowerShell. */
import type { Machine } from '../../../analysis/machine.js';
import type { ToolCommand } from '../../../analysis/state/command.js';
import { hasHole, Speller, withoutMarks } from '../../../analysis/state/spelling.js';
import { constant, filePath, LOST_BACKSLASH, Unknown, type Value } from '../../../analysis/state/values.js';
import {
  expandVariables,
  programName,
  quoteArgument,
  shellLineIn,
  splitCommandLine,
  splitShellLine,
  type Word,
} from '../../../win32/commands/command-line.js';
import { commandsOfScript, type ScriptCommand } from '../../../win32/commands/powershell.js';
import { ENVIRONMENT_KEYS, parseReg, REG_OPERATIONS, SETX, type RegCommand } from '../../../win32/commands/reg.js';
import { POWERSHELL, REG_EXE } from '../../../win32/commands/rows.js';
import { parseArguments } from '../../../win32/commands/switches.js';
import { FOLDER_VARIABLE } from '../../../win32/places.js';
import { textInBase64, textOfPieces } from '../library/rewriting.js';
import { addressOf, typeOf, type Roles, type RouteCall } from './request.js';

/** How a command is started. */
export interface Start {
  readonly form: ToolCommand['form'];
  /** Something may answer a question on the standard input. */
  readonly isAnswered: boolean;
}

const POWERSHELL_PROGRAM = /^(?:powershell|pwsh)$/;
const SYSNATIVE = /sysnative/i;
/** cmd.exe groups commands in parentheses. Single quotes, `//v` and `/mnt/c` are meant for the shell of Git or WSL. */
const BEYOND_THE_SPLITTER = /(?:^|[\s&|])(?:[(']|\/\/|\/mnt\/)/;

export const listed = (text: string): Word => ({ text, bare: '', written: text });

export function isPowerShell(program: string): boolean {
  return POWERSHELL_PROGRAM.test(programName(program));
}

export class CommandReader {
  readonly calls: RouteCall[] = [];
  readonly speller = new Speller();
  /** A program in Sysnative, and what it starts, has another view than the process. */
  private isNative = false;

  constructor(private readonly machine: Machine) {}

  /** A line for cmd.exe. */
  readLine(line: string, start: Start): void {
    const expanded = expandVariables(line, (name) => this.variableNamed(name));
    const isClear = !BEYOND_THE_SPLITTER.test(expanded.replace(/"[^"]*"/g, '""'));
    for (const { connector, line, redirections } of splitShellLine(expanded)) {
      const isAnswered = start.isAnswered || connector === '|' || redirections.some(({ stream }) => stream === 0);
      const each = { form: isClear ? start.form : 'unclear', isAnswered } as const;
      const words = splitCommandLine(line);
      const inner = programName(words[0]?.text ?? '') === 'cmd' ? shellLineIn(line) : undefined;
      this.isNative ||= SYSNATIVE.test(words[0]?.text ?? '');
      if (inner === undefined) this.readWords(words, each);
      else this.readLine(inner, each);
    }
  }

  /** A program and its arguments. */
  readWords(words: readonly Word[], start: Start): void {
    const [program = '', ...args] = words.map(({ text }) => text);
    const name = programName(program.replaceAll(LOST_BACKSLASH, '\\'));
    this.isNative ||= SYSNATIVE.test(program);
    // Only reg.exe takes such arguments, wherever the program keeps its path.
    const looksLikeReg = hasHole(name) && parseReg(args) !== undefined && /^HK/.test(args[1] ?? '');
    if (name === 'reg' || looksLikeReg) this.readReg(words, args, start);
    else if (name === 'setx') this.readSetx(words, args, start);
    else if (name === 'cmd') this.readCmd(args, start);
    else if (isPowerShell(name)) this.readScript(args.map((text) => this.decoded(text)).join(' '), start);
  }

  readScript(script: string, { isAnswered }: Start): void {
    for (const command of commandsOfScript(script, this.speller.holeFor(new Unknown()))) {
      if (command.kind === 'program') this.readWords(command.words.map(listed), { form: 'unclear', isAnswered });
      else this.calls.push(this.callOf(command));
    }
  }

  private variableNamed(name: string): string | undefined {
    if (!/^[a-z][\w()]+$/i.test(name)) return undefined;
    return this.speller.holeFor(FOLDER_VARIABLE.test(name) ? filePath() : new Unknown());
  }

  /** The script itself, for the argument of `-EncodedCommand`. */
  private decoded(word: string): string {
    const script = textInBase64(this.speller.piecesOf(word)[0]);
    return script ? `;${this.speller.spell(script)};` : word;
  }

  private valueOf(text: string | true | undefined): Value | undefined {
    return typeof text === 'string' ? textOfPieces(this.machine, this.speller.piecesOf(text)) : undefined;
  }

  private addressOf(path: string | undefined): Roles {
    return addressOf(this.machine, this.valueOf(path) ?? new Unknown());
  }

  /** Node quotes listed arguments as the C runtime wants them, which cmd.exe reads in a way of its own. */
  private readCmd(args: readonly string[], { isAnswered }: Start): void {
    const position = args.findIndex((word) => /^\/[ck]$/i.test(word));
    const [first = '', ...rest] = position < 0 ? [] : args.slice(position + 1);
    const line = rest.length > 0 ? [first, ...rest].map(quoteArgument).join(' ') : first;
    this.readLine(line, { form: rest.length > 0 || line.includes('"') ? 'unclear' : 'line', isAnswered });
  }

  private readReg(words: readonly Word[], args: readonly string[], start: Start): void {
    const parsed = args.includes('/?') ? undefined : parseReg(args);
    if (!parsed) {
      if (hasHole(args[0] ?? '')) this.calls.push({ row: REG_EXE.reg, roles: this.addressOf(undefined) });
      return;
    }
    const { operation, operands, switches, view } = parsed;
    const name = `reg ${operation}`;
    const row = name in REG_EXE ? REG_EXE[name as keyof typeof REG_EXE] : REG_EXE.reg;
    const key = REG_OPERATIONS[operation].operands[0] === 'key' ? operands[0] : undefined;
    const hasMore = mayHaveMoreSwitches(parsed, words);
    const roles: Roles = {
      ...this.addressOf(key),
      view: view === 0 && (hasMore || this.isNative) ? new Unknown() : constant(view),
      valueName: switches.has('ve') ? constant('') : this.valueOf(switches.get('v')),
      valueType: hasMore && !switches.has('t') ? new Unknown() : typeOf(this.machine, this.valueOf(switches.get('t'))),
      value: operation === 'add' ? this.valueOf(switches.get('d')) : undefined,
    };
    const asks = (operation === 'add' || operation === 'delete') && !switches.has('f') && !hasMore;
    const command = { words, arguments: parsed, key, form: start.form, asksInVain: asks && !start.isAnswered };
    this.calls.push({ row, roles, command });
  }

  private readSetx(words: readonly Word[], args: readonly string[], { form }: Start): void {
    const parsed = parseArguments(SETX, args);
    const [name, data] = parsed.operands;
    const roles = this.variable(parsed.switches.has('m') ? 'machine' : 'user', name, data);
    this.calls.push({ row: REG_EXE.setx, roles, command: { words, arguments: parsed, form, asksInVain: false } });
  }

  private variable(scope: keyof typeof ENVIRONMENT_KEYS, name: string | undefined, data: string | undefined): Roles {
    const { root, subKey } = ENVIRONMENT_KEYS[scope];
    return { key: constant(root), subKey: constant(subKey), valueName: this.valueOf(name), value: this.valueOf(data) };
  }

  private callOf(command: Exclude<ScriptCommand, { kind: 'program' }>): RouteCall {
    const { name, data } = command;
    if (command.kind === 'variable')
      return { row: POWERSHELL.SetEnvironmentVariable, roles: this.variable(command.scope, name, data) };
    const valueType = command.type === null ? new Unknown() : constant(command.type);
    const roles = { ...this.addressOf(command.path), valueName: this.valueOf(name), value: this.valueOf(data) };
    return { row: POWERSHELL[command.kind], roles: { ...roles, valueType } };
  }
}

/** Unknown text that is left over, or that ends a line in place of the key, may be any switches. */
function mayHaveMoreSwitches({ stray, operands }: RegCommand, words: readonly Word[]): boolean {
  const last = words.at(-1);
  const endsOpen = last !== undefined && operands.includes(last.text) && hasHole(withoutMarks(last.bare).slice(-1));
  return endsOpen || stray.some(hasHole) || operands.length === 0;
}
