/** Finds the commands of a PowerShell script that concern the registry. It reads tokens, and follows no control flow. */
import { ValueType } from '../constants.js';
import { programName } from './command-line.js';

const CMDLETS = [
  'Get-ItemProperty',
  'Get-ItemPropertyValue',
  'New-ItemProperty',
  'Remove-ItemProperty',
  'Set-ItemProperty',
] as const;
type Cmdlet = (typeof CMDLETS)[number];

export type ScriptCommand =
  | { readonly kind: 'program'; readonly words: readonly string[] }
  | { readonly kind: 'variable'; readonly scope: 'user' | 'machine'; readonly name: string; readonly data: string }
  | {
      readonly kind: Cmdlet;
      /** As reg.exe spells it. */
      readonly path: string;
      readonly name: string;
      readonly data: string;
      /** Absent if it is left out, and null if it is not known. */
      readonly type?: number | null;
    };

interface Token {
  readonly kind: 'string' | 'word' | 'mark';
  readonly text: string;
}

const TOKEN =
  /<#[^]*?#>|#.*|`\r?\n|@(['"])[^]*?\n\1@|'(?<single>(?:[^']|'')*)'|"(?<double>(?:[^"`]|`[^]|"")*)"|(?<mark>[(),;{}|=\n])|(?<word>[^\s(),;{}|='"]+)/g;
const IN_DOUBLE_QUOTES = /`([^])|"(")|\$\([^)]*\)|\$\{[^}]*\}|\$\w+(?::\w+)?/g;
const ENDS_COMMAND = /^[;}|\n)]$/;

const TYPES: ReadonlyMap<string, number> = new Map([
  ['string', ValueType.REG_SZ],
  ['expandstring', ValueType.REG_EXPAND_SZ],
  ['binary', ValueType.REG_BINARY],
  ['dword', ValueType.REG_DWORD],
  ['multistring', ValueType.REG_MULTI_SZ],
  ['qword', ValueType.REG_QWORD],
]);
const FLAGS = /^-(?:force|passthru|whatif|verbose|confirm\b.*)$/i;

class ScriptReader {
  readonly commands: ScriptCommand[] = [];
  private readonly variables = new Map<string, string>();
  private readonly tokens: RegExpExecArray[];
  private at = 0;

  constructor(
    script: string,
    private readonly unknown: string,
  ) {
    this.tokens = [...script.matchAll(TOKEN)].filter(({ groups = {} }) => Object.values(groups).some(isDefined));
    let starts = true;
    for (let token = this.next(); token; token = this.next()) {
      if (token.kind === 'word') this.readCommand(token.text, starts);
      starts = token.kind === 'mark' || /^(?:&|-c(?:ommand)?)$/i.test(token.text);
    }
  }

  private peek(): Token | undefined {
    const { single, double, mark, word } = this.tokens[this.at]?.groups ?? {};
    if (single !== undefined) return { kind: 'string', text: single.replaceAll("''", "'") };
    if (mark !== undefined) return { kind: 'mark', text: mark };
    if (double === undefined) return word === undefined ? undefined : { kind: 'word', text: word };
    const unescape = (whole: string, escaped?: string, quote?: string) => escaped ?? quote ?? this.valueOf(whole);
    return { kind: 'string', text: double.replace(IN_DOUBLE_QUOTES, unescape) };
  }

  private next(): Token | undefined {
    const token = this.peek();
    this.at++;
    return token;
  }

  private isAt(mark: RegExp): boolean {
    const token = this.peek();
    return !token || (token.kind === 'mark' && mark.test(token.text));
  }

  private valueOf(variable: string): string {
    return this.variables.get(variable.toLowerCase()) ?? this.unknown;
  }

  /** The values up to a mark. A group in brackets is one value, which is not known. */
  private valuesUntil(end: RegExp): string[] {
    const values: string[] = [];
    while (!this.isAt(end)) {
      const { kind, text } = this.next() ?? { kind: 'word', text: '' };
      const opens = kind === 'mark' && /[({]/.test(text);
      if (opens) {
        this.valuesUntil(/[)}]/);
        this.at++;
      }
      values.push(opens ? this.unknown : kind === 'word' && text.startsWith('$') ? this.valueOf(text) : text);
    }
    return values;
  }

  private valueUntil(end: RegExp): string {
    const [only = this.unknown, other] = this.valuesUntil(end);
    return other === undefined ? only : this.unknown;
  }

  private readCommand(word: string, starts: boolean): void {
    const name = word.toLowerCase();
    const cmdlet = CMDLETS.find((each) => each.toLowerCase() === name);
    if (name.startsWith('$') && this.isAt(/=/)) this.readAssignment(name);
    else if (name.endsWith('environment]::setenvironmentvariable')) this.readVariable();
    else if (cmdlet) this.readProperty(cmdlet);
    else if (starts && /^(?:reg|setx)$/.test(programName(name)))
      this.commands.push({ kind: 'program', words: [word, ...this.valuesUntil(ENDS_COMMAND)] });
  }

  private readAssignment(name: string): void {
    this.at++;
    const value = this.peek()?.kind === 'string' ? this.valueUntil(ENDS_COMMAND) : this.unknown;
    this.variables.set(name, this.variables.has(name) ? this.unknown : value);
  }

  private readVariable(): void {
    const args: string[] = [];
    while (args.length < 3 && /^[(,]$/.test(this.next()?.text ?? '')) args.push(this.valueUntil(/[,)]/));
    const [name = '', data = '', target = ''] = args;
    const scope = /(?:^|::)(user|machine)$/i.exec(target)?.[1]?.toLowerCase();
    if (scope === 'user' || scope === 'machine') this.commands.push({ kind: 'variable', scope, name, data });
  }

  private readProperty(kind: Cmdlet): void {
    const named = new Map<string, string>();
    const positional: string[] = [];
    const words = this.valuesUntil(ENDS_COMMAND).filter((word) => !FLAGS.test(word));
    for (let word = words.shift(); word !== undefined; word = words.shift()) {
      const parameter = /^-(?:literal|property)?([a-z]+)$/i.exec(word)?.[1];
      if (parameter) named.set(parameter.toLowerCase(), words.shift() ?? '');
      else positional.push(word);
    }
    const [path = '', name = '', data = ''] = ['path', 'name', 'value'].map(
      (parameter) => named.get(parameter) ?? positional.shift() ?? this.unknown,
    );
    // The same commands work on files.
    if (!/^HK|Registry::/i.test(path)) return;
    const type = named.get('type')?.replace(/^.*::/, '').toLowerCase();
    this.commands.push({
      kind,
      path: path.replace(/^.*Registry::/i, '').replace(/^(HK\w+):\\?/i, '$1\\'),
      name: /^\(default\)$/i.test(name) ? '' : name,
      data,
      type: type === undefined ? undefined : (TYPES.get(type) ?? null),
    });
  }
}

function isDefined(group: string | undefined): boolean {
  return group !== undefined;
}

/** @param unknown The text that stands for whatever the script works out as it runs. */
export function commandsOfScript(script: string, unknown: string): ScriptCommand[] {
  return new ScriptReader(script, unknown).commands;
}
