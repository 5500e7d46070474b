/** The shape of a tool's syntax, and the one parser that reads arguments by it. */

/** Whether a switch takes the next argument. An `optional` one does unless that is a switch too. */
export type SwitchKind = 'flag' | 'argument' | 'optional';

export interface Syntax {
  /** The names of the arguments that are not switches, in order. */
  readonly operands: readonly string[];
  /** By their spelling in lower case, without the slash. */
  readonly switches: Readonly<Record<string, SwitchKind>>;
  /** Groups of switches of which at most one may be given. */
  readonly exclusive?: readonly (readonly string[])[];
}

export interface Arguments {
  readonly operands: readonly string[];
  /** A switch without an argument maps to `true`. */
  readonly switches: ReadonlyMap<string, string | true>;
  /** What the syntax has no place for. The tool refuses a command with any. */
  readonly stray: readonly string[];
}

export function parseArguments(syntax: Syntax, words: readonly string[]): Arguments {
  const operands: string[] = [];
  const switches = new Map<string, string | true>();
  const stray: string[] = [];
  const nameOf = (word = ''): string | undefined => {
    const name = word.slice(1).toLowerCase();
    return /^[/-]/.test(word) && Object.hasOwn(syntax.switches, name) ? name : undefined;
  };
  const clashes = (name: string): boolean =>
    (syntax.exclusive?.find((group) => group.includes(name)) ?? [name]).some((other) => switches.has(other));

  for (let at = 0; at < words.length; at++) {
    const word = words[at] ?? '';
    const name = nameOf(word);
    if (name === undefined) {
      (operands.length < syntax.operands.length ? operands : stray).push(word);
      continue;
    }
    const kind = syntax.switches[name];
    const takesNext = kind === 'argument' || (kind === 'optional' && nameOf(words[at + 1]) === undefined);
    const argument = takesNext ? words[++at] : undefined;
    if (clashes(name) || (kind === 'argument' && argument === undefined)) stray.push(word);
    else switches.set(name, argument ?? true);
  }
  return { operands, switches, stray };
}
