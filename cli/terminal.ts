/** Colour, progress, and text that is safe to show. */

/** Controls could move the cursor or forge a line, and direction marks could reorder one. */
export const UNPRINTABLE = /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu;

/** Text from the user's files, with anything that a terminal would act on written as an escape. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, unicodeEscape);
}

export function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

const STYLES = {
  bold: [1, 22],
  dim: [2, 22],
  underline: [4, 24],
  red: [31, 39],
  green: [32, 39],
  yellow: [33, 39],
  blue: [94, 39],
  cyan: [36, 39],
};

export type Paint = (style: keyof typeof STYLES, text: string) => string;

export function painter(stream: { readonly isTTY?: boolean }, env: NodeJS.ProcessEnv): Paint {
  const forced = env.FORCE_COLOR === undefined ? undefined : !['0', 'false'].includes(env.FORCE_COLOR);
  if (env.NO_COLOR || !(forced ?? (stream.isTTY && env.TERM !== 'dumb'))) return (_style, text) => text;
  return (style, text) => {
    const [on, off] = STYLES[style];
    return `\x1b[${String(on)}m${text}\x1b[${String(off)}m`;
  };
}

export function count(amount: number, noun: string): string {
  return `${String(amount)} ${noun}${amount === 1 ? '' : 's'}`;
}

const QUIET_MS = 500;
const REDRAW_MS = 100;
const CLEAR_LINE = '\r\x1b[K';

interface Screen {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

/** One line on a terminal that names the file in hand. A short run, or one that is piped, shows nothing. */
export class Progress {
  readonly #screen: Screen;
  #due: number;
  #shown = false;

  constructor(screen: Screen, env: NodeJS.ProcessEnv) {
    this.#screen = screen;
    this.#due = screen.isTTY && env.TERM !== 'dumb' ? Date.now() + QUIET_MS : Infinity;
  }

  show(done: number, verb: 'read' | 'checked', file: () => string): void {
    if (this.#due === Infinity || Date.now() < this.#due) return;
    this.#due = Date.now() + REDRAW_MS;
    this.#shown = true;
    // A line that wrapped could not be erased, and a character outside ASCII may be two columns wide.
    const label = `${count(done, 'file')} ${verb}  `;
    const name = file().replace(/[^ -~]/gu, '?');
    const room = (this.#screen.columns || 80) - 1;
    const line = label + name.slice(Math.max(0, label.length + name.length - room));
    this.#screen.write(CLEAR_LINE + line.slice(0, room));
  }

  clear(): void {
    if (this.#shown) this.#screen.write(CLEAR_LINE);
    this.#shown = false;
  }
}
