/** The values of literal tokens. */

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', a: '\x07', b: '\b', f: '\f', v: '\v' };

export function numberIn(text: string): number {
  const digits = text.replaceAll("'", '').replace(/(u?i\d+|[ulz]+)$/i, '');
  if (/^0\d+$/.test(digits)) return parseInt(digits, 8);
  return /^0[xb]/i.test(digits) ? Number(digits) : parseFloat(digits);
}

/** The characters of a string or character literal. */
export function charactersIn(text: string, unknownEscape = (character: string): string => character): string {
  const raw = /^\w{0,2}R"([^\s()\\"]*)\(([^]*)\)\1"$/.exec(text);
  if (raw) return raw[2] ?? '';
  return text
    .slice(text.search(/["']/) + 1, -1)
    .replace(
      /\\(?:[xuU]([\da-fA-F]{1,8})|([0-7]{1,3})|\r?\n|(.))/g,
      (_, hex?: string, octal?: string, other?: string) => {
        if (hex ?? octal) return String.fromCharCode(hex ? parseInt(hex, 16) : parseInt(octal ?? '', 8));
        return other === undefined ? '' : (ESCAPES[other] ?? unknownEscape(other));
      },
    );
}
