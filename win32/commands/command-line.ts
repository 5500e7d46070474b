/** How Windows turns a line of text into programs and their arguments: first cmd.exe, then each program for itself. */

export interface Word {
  /** What the program receives. */
  readonly text: string;
  /** Those of its characters that stood outside quotes. */
  readonly bare: string;
  /** As it stands in the line. */
  readonly written: string;
}

/**
 * Splits a command line as the C runtime does. The first word is the program, in which a backslash escapes nothing.
 * After it, backslashes before a quote count half and an odd one escapes it, and `""` inside quotes is one quote.
 */
export function splitCommandLine(line: string): Word[] {
  const words: Word[] = [];
  let word: { text: string; bare: string; written: string } | undefined;
  let quoted = false;
  const add = (text: string): void => {
    if (!word) words.push((word = { text: '', bare: '', written: '' }));
    word.text += text;
    if (!quoted) word.bare += text;
  };
  for (let at = 0; at < line.length; at++) {
    const [character, start] = [line.charAt(at), at];
    const inProgram = words.length === (word ? 1 : 0);
    if (character === '\\' && !inProgram) {
      let run = 1;
      while (line[at + run] === '\\') run++;
      const beforeQuote = line[at + run] === '"';
      const escapes = beforeQuote && run % 2 === 1;
      add('\\'.repeat(beforeQuote ? Math.floor(run / 2) : run) + (escapes ? '"' : ''));
      at += escapes ? run : run - 1;
    } else if (character === '"' && quoted && line[at + 1] === '"' && !inProgram) {
      add('"');
      at++;
    } else if (character === '"') {
      add('');
      quoted = !quoted;
    } else if (!quoted && (character === ' ' || character === '\t')) word = undefined;
    else add(character);
    if (word) word.written += line.slice(start, at + 1);
  }
  return words;
}

/** The spelling of an argument that `splitCommandLine` reads back unchanged. */
export function quoteArgument(text: string): string {
  if (text !== '' && !/[ \t"]/.test(text)) return text;
  return `"${text.replace(/(\\*)("|$)/g, (_, slashes: string, quote: string) => slashes + slashes + (quote && '\\"'))}"`;
}

/** `&` runs the next command in any case, `&&` after a success, `||` after a failure, and `|` feeds it the output. */
export type Connector = '&' | '&&' | '||' | '|';

export interface Redirection {
  /** 0 for input, 1 for output, 2 for errors. */
  readonly stream: number;
  readonly operator: '<' | '>' | '>>';
  /** A file, `nul`, or another stream such as `&1`. */
  readonly target: string;
}

export interface ShellCommand {
  /** What joins it to the command before. */
  readonly connector?: Connector;
  /** The program's command line, with its quotes but without carets and redirections. */
  readonly line: string;
  readonly redirections: readonly Redirection[];
}

const SHELL_TOKEN =
  /(?<quoted>"[^"]*"?)|\^(?<escaped>.?)|(?<connector>&&?|\|\|?)|(?:(?<![^ \t"])(?<stream>\d))?(?<operator><|>>?)[ \t]*(?<target>&\d|(?:"[^"]*"?|[^ \t&|<>"])*)|[^]/g;

/**
 * Splits a line as cmd.exe does, to which a backslash means nothing and every quote counts. A line break ends the
 * input. Variables are expanded before this step, and groups in parentheses are not understood.
 */
export function splitShellLine(text: string): ShellCommand[] {
  let command: { connector?: Connector; line: string; redirections: Redirection[] } = { line: '', redirections: [] };
  const commands = [command];
  for (const match of text.replace(/[\r\n][^]*/, '').matchAll(SHELL_TOKEN)) {
    const { escaped, connector, stream, operator, target = '' } = match.groups ?? {};
    if (connector) commands.push((command = { connector: connector as Connector, line: '', redirections: [] }));
    else if (operator) {
      command.redirections.push({
        stream: Number(stream ?? (operator === '<' ? 0 : 1)),
        operator: operator as Redirection['operator'],
        target: target.replaceAll('"', ''),
      });
    } else command.line += escaped ?? match[0];
  }
  return commands
    .map((each) => ({ ...each, line: each.line.replace(/^[ \t@]+|[ \t]+$/g, '') }))
    .filter(({ line }) => line !== '');
}

/** Replaces each `%NAME%`. On a command line, unlike in a batch file, a variable that is not set stays as written. */
export function expandVariables(text: string, valueOf: (name: string) => string | undefined): string {
  const [first = '', ...rest] = text.split('%');
  let expanded = first;
  for (let at = 0; at < rest.length; at++) {
    const name = rest[at] ?? '';
    const value = name !== '' && at + 1 < rest.length ? valueOf(name) : undefined;
    expanded += value === undefined ? `%${name}` : value + (rest[++at] ?? '');
  }
  return expanded;
}

/** The name by which a program is known, whatever its folder, extension and letter case: `reg` for `C:\Windows\REG.EXE`. */
export function programName(path: string): string {
  const file = path.slice(Math.max(path.lastIndexOf('\\'), path.lastIndexOf('/')) + 1);
  return file.toLowerCase().replace(/\.(?:exe|com)$/, '');
}

/** The shell line that a command line of cmd.exe itself asks it to run, or undefined if there is no `/c`. */
export function shellLineIn(commandLine: string): string | undefined {
  const match = /^(?:"[^"]*"|[^ \t"])+((?:[ \t]+\/[^ \tck][^ \t]*)*)[ \t]+"?\/[ck]"?[ \t]*([^]*)$/i.exec(commandLine);
  if (!match) return undefined;
  const [, switches = '', line = ''] = match;
  // Without /s, one pair of quotes stays if it holds a path with a space.
  const keepsQuotes = !/\/s\b/i.test(switches) && /^"[^"&<>()@^|]* [^"&<>()@^|]*\.(?:exe|com)"[^"]*$/i.test(line);
  return keepsQuotes ? line : line.replace(/^"([^]*)"/, '$1');
}
