/** Reads names from the heads of functions, classes and declarations, where unknown macros defeat a grammar. */
import { closerOf, spell, splitAtCommas, type Token } from './tokens.js';
import { isAnnotation, STATEMENT_KEYWORDS, TYPE_KEYWORDS } from './words.js';

export interface FunctionHead {
  /** Such as `Open`, `~Key`, `operator HKEY` or `operator &`. */
  readonly name: string;
  readonly nameToken?: Token;
  /** The class or namespace before `::`. */
  readonly qualifier?: string;
  /** What precedes the name, or follows `->`. */
  readonly returns: readonly Token[];
  readonly parameters: readonly Token[];
  /** A constructor's initializers, from the colon on. */
  readonly initializers: readonly Token[];
  /** What follows the parameters, such as `const override` or `= 0;`. */
  readonly suffix: readonly Token[];
}

const ACCESS = /^(public|private|protected|slots|signals|Q_SLOTS|__published)$/;
const SUFFIX = /^(throw|noexcept|decltype|requires)$|(_REQUIRED|_REQUIRES|_EXCLUDED|_EXCLUDES)$/;

/** Drops `public:` and whatever macros precede it. */
export function withoutAccessLabels(tokens: readonly Token[]): readonly Token[] {
  const label = tokens.findLastIndex((token, at) => token.text === ':' && ACCESS.test(tokens[at - 1]?.text ?? ''));
  return tokens.slice(label + 1);
}

export function readFunctionHead(all: readonly Token[]): FunctionHead {
  const tokens = withoutAccessLabels(all);
  const textAt = (at: number): string => tokens[at]?.text ?? '';
  let [open, at] = [-1, 0];
  for (; at < tokens.length && !(open >= 0 && /^(:|->)$/.test(textAt(at))); at = closerOf(tokens, at) + 1) {
    if (textAt(at) === '(' && !SUFFIX.test(textAt(at - 1)) && !isAnnotation(textAt(at - 1))) open = at;
  }
  if (open < 0) return { name: 'a function', returns: [], parameters: [], initializers: [], suffix: [] };

  const operator = tokens.slice(0, open).findIndex((token) => token.text === 'operator');
  let first = operator >= 0 ? operator : tokens.slice(0, open).findLastIndex((token) => token.kind === 'word');
  if (textAt(first - 1) === '~') first--;
  const words = tokens.slice(first, operator >= 0 || textAt(first) === '~' ? open : first + 1);
  const scopeEnd =
    textAt(first - 2) === '>' ? tokens.slice(0, first).findLastIndex(({ text }) => text === '<') : first - 1;
  const isQualified = textAt(first - 1) === '::';
  const before = tokens.slice(0, Math.max(0, isQualified ? scopeEnd - 1 : first));
  return {
    name: words.map((token) => token.text).join(operator >= 0 ? ' ' : ''),
    nameToken: tokens[first],
    qualifier: isQualified ? textAt(scopeEnd - 1) : undefined,
    returns: textAt(at) === '->' ? tokens.slice(at + 1) : operator >= 0 && !before.length ? words.slice(1) : before,
    parameters: tokens.slice(open + 1, closerOf(tokens, open)),
    initializers: textAt(at) === ':' ? tokens.slice(at) : [],
    suffix: tokens.slice(closerOf(tokens, open) + 1, at),
  };
}

/** Splits a parameter list at the commas outside all brackets, those of templates included. */
export function splitParameters(tokens: readonly Token[]): Token[][] {
  if (tokens.length === 0 || spell(tokens) === 'void') return [];
  const parameters: Token[][] = [];
  let depth = 0;
  for (const part of splitAtCommas(tokens)) {
    if (depth > 0) parameters.at(-1)?.push(...part);
    else parameters.push(part);
    for (const { text } of part) depth += text === '<' ? 1 : /^>>?$/.test(text) ? -text.length : 0;
  }
  return parameters;
}

export interface CompoundHead {
  readonly name?: string;
  readonly bases: readonly string[];
  readonly isUnion: boolean;
  readonly isTypedef: boolean;
}

export function readCompoundHead(tokens: readonly Token[]): CompoundHead {
  const words = withoutTemplateArguments(tokens).map((token) => token.text);
  const keyword = words.findLastIndex((word) => /^(class|struct|union)$/.test(word));
  const colon = words.indexOf(':', keyword);
  const own = words.slice(keyword + 1, colon < 0 ? undefined : colon);
  const inherited = colon < 0 ? [] : words.slice(colon + 1);
  return {
    name: own.findLast((word) => /^\w+$/.test(word) && !/^(final|sealed)$/.test(word)),
    bases: inherited.filter((_, at) => (inherited[at + 1] ?? ',') === ','),
    isUnion: words[keyword] === 'union',
    isTypedef: words.includes('typedef'),
  };
}

function withoutTemplateArguments(tokens: readonly Token[]): Token[] {
  let depth = 0;
  return tokens.filter(({ text }) => {
    if (text === '<') depth++;
    else if (/^>>?$/.test(text)) depth -= text.length;
    else return depth <= 0;
    return false;
  });
}

export type NameKind = 'type' | 'function' | 'value';

/** The names that a declaration introduces. */
export function declaredNames(all: readonly Token[]): Map<string, NameKind> {
  const names = new Map<string, NameKind>();
  const isAlias = all.some(({ text }) => text === 'typedef' || text === 'using');
  const isEnum = all.some(({ text }) => text === 'enum');
  const equals = all.findIndex(({ text }) => text === '=');
  const tokens =
    equals < 0
      ? withoutTemplateArguments(all)
      : [...withoutTemplateArguments(all.slice(0, equals)), ...all.slice(equals)];
  let inInitializer = false;
  for (let at = 0; at < tokens.length; at = closerOf(tokens, at) + 1) {
    const [token, next] = [tokens[at], tokens[at + 1]?.text ?? ';'];
    if (token?.text === '=' || token?.text === ',') inInitializer = token.text === '=';
    if (isEnum && token?.text === '{') {
      const items = tokens.slice(at, closerOf(tokens, at));
      for (const [index, item] of items.entries()) {
        if (item.kind === 'word' && /^[{,]$/.test(items[index - 1]?.text ?? '')) names.set(item.text, 'value');
      }
    }
    if (inInitializer || token?.kind !== 'word' || !/^[;,=[:({]$/.test(next)) continue;
    if (TYPE_KEYWORDS.has(token.text) || STATEMENT_KEYWORDS.has(token.text)) continue;
    const before = tokens[at - 1]?.text ?? '';
    if (/^(struct|class|union|::|)$/.test(before) && tokens[at - 2]?.text !== '}' && next !== '(') continue;
    if (next === '(' && isAlias) continue;
    names.set(
      before === '~' ? `~${token.text}` : token.text,
      isAlias || before === 'enum' ? 'type' : next === '(' ? 'function' : 'value',
    );
  }
  return names;
}
