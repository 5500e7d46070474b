/** Expands the macros of a file and its headers, and the few of the Windows headers that change how code parses. */
import { LimitReached, LIMITS } from '../../../analysis/limits.js';
import { findFunction } from '../../../win32/functions.js';
import type { Range } from '../../shared/parsing.js';
import type { Build } from './build.js';
import type { Definition } from './directives.js';
import { closerOf, invent, spell, splitAtCommas, tokenize, type Token } from './tokens.js';

interface Macro {
  readonly parameters?: readonly string[];
  readonly isVariadic?: boolean;
  readonly body: readonly Token[];
}

/** Tokens that macros may add to one function. */
const MOST_TOKENS = 200_000;

/** The Windows meaning of these is known, whatever stand-in a portable file defines. */
const RESERVED = /^(_?_?T(EXT)?|SUCCEEDED|FAILED|_countof|ARRAYSIZE|HRESULT_FROM_WIN32|new)$/;

/** The error macros of WIL that use this one depend on the build. Their names say more than their bodies. */
const WIL_INTERNALS = '__R_FN';

const STANDARD = new Map(
  Object.entries({
    CONST: ' const',
    VOID: ' void',
    and: ' &&',
    or: ' ||',
    not: ' !',
    forever: ' for (;;)',
    Q_FOREVER: ' for (;;)',
    _try: ' __try',
    _finally: ' __finally',
    _except: ' __except',
    STDMETHODIMP: ' HRESULT',
    STDAPI: ' HRESULT',
    STDMETHOD: '(name) HRESULT name',
    STDMETHOD_: '(type, name) type name',
    STDMETHODIMP_: '(type) type',
    STDAPI_: '(type) type',
    UNREFERENCED_PARAMETER: '(x) (void) (x)',
    Q_UNUSED: '(x) (void) (x);',
    RETURN_IF_FAILED: '(x) do { HRESULT __result = (x); if (FAILED(__result)) return __result; } while (0)',
    RETURN_IF_WIN32_ERROR:
      '(x) do { LONG __status = (x); if (__status) return HRESULT_FROM_WIN32(__status); } while (0)',
    THROW_IF_FAILED: '(x) do { if (FAILED(x)) abort(); } while (0)',
    __builtin_expect: '(x, expected) (x)',
    __FILE__: ' "file"',
    __FUNCTION__: ' "function"',
  }).map(([name, text]) => [name, readMacro(text, { start: 0, end: text.length })]),
);

const parsed = new WeakMap<Definition, Macro>();

function readMacro(text: string, range: Range): Macro {
  const tokens = tokenize(text, range);
  if (text[range.start] !== '(') return { body: tokens };
  const close = closerOf(tokens, 0);
  const list = close > 1 ? splitAtCommas(tokens.slice(1, close)) : [];
  return {
    parameters: list.map(([first]) => (first?.kind === 'word' ? first.text : '__VA_ARGS__')),
    isVariadic: tokens[close - 1]?.text === '...',
    body: tokens.slice(close + 1),
  };
}

/** Finds the macro that a file's headers leave under a name. */
export type IncludedMacros = (name: string) => Definition | undefined;

export function expandMacros(tokens: readonly Token[], build: Build, included?: IncludedMacros): Token[] {
  let budget = MOST_TOKENS;

  function macroFor({ kind, text, start, from }: Token): Macro | undefined {
    if (kind !== 'word' || from?.includes(text)) return undefined;
    const definition = build.definitionOf(text, start) ?? included?.(text);
    if (!definition || definition.removes || RESERVED.test(text)) return STANDARD.get(text);
    let macro = parsed.get(definition);
    if (!macro) parsed.set(definition, (macro = readMacro(definition.text, definition)));
    if (macro.body.some((token) => token.text === WIL_INTERNALS)) return STANDARD.get(text);
    // `#define RegOpenKeyEx pRegOpenKeyEx` only changes how the function is linked.
    return findFunction(text) && !macro.body.some((token) => findFunction(token.text)) ? undefined : macro;
  }

  function expand(input: readonly Token[], depth: number): Token[] {
    if (depth > LIMITS.nesting) throw new LimitReached('its macros are nested too deeply');
    const output: Token[] = [];
    const pending = input.toReversed();
    for (let token; (token = pending.pop());) {
      const macro = macroFor(token);
      if (!macro || (macro.parameters && pending.at(-1)?.text !== '(')) {
        output.push(token);
        continue;
      }
      const list = macro.parameters ? takeArguments(pending) : [];
      const use = { start: token.start, end: Math.max(token.end, list.at(-1)?.end ?? 0) };
      const from = [...(token.from ?? []), token.text];
      const result = substitute(macro, splitAtCommas(list.slice(1, -1)), { ...use, from }, (argument) =>
        expand(argument, depth + 1),
      );
      budget -= result.length + list.length + from.length;
      if (budget < 0) throw new LimitReached('its macros expand to too much code');
      for (const added of result.reverse()) pending.push(added);
    }
    return output;
  }

  return expand(tokens, 0);
}

/** Takes a parenthesized list off a stack of tokens. */
function takeArguments(pending: Token[]): Token[] {
  const list: Token[] = [];
  let depth = 0;
  for (let token; (token = pending.pop());) {
    list.push(token);
    if (token.text === '(') depth++;
    else if (token.text === ')' && --depth === 0) break;
  }
  return list;
}

function substitute(
  { parameters = [], isVariadic, body }: Macro,
  args: readonly Token[][],
  use: Range & Pick<Token, 'from'>,
  expand: (argument: Token[]) => Token[],
): Token[] {
  function argumentFor(token: Token | undefined): Token[] | undefined {
    const position = parameters.indexOf(token?.text ?? '');
    if (position < 0) return undefined;
    if (!isVariadic || position < parameters.length - 1) return args[position] ?? [];
    return args.slice(position).flatMap((part, index) => (index > 0 ? [...invent(',', use), ...part] : part));
  }

  let result: Token[] = [];
  for (const [at, token] of body.entries()) {
    if (token.text === '#' || token.text === '##') continue;
    const before = body[at - 1]?.text;
    const argument = argumentFor(token);
    const plain = argument ?? [{ ...token, ...use }];
    if (before === '#') {
      result.push({ kind: 'string', text: JSON.stringify(spell(plain)), ...use });
    } else if (before === '##' && argumentFor(body[at - 2])?.length !== 0) {
      result = paste(result, plain, use);
    } else {
      for (const added of argument && body[at + 1]?.text !== '##' ? expand(argument) : plain) result.push(added);
    }
  }
  // Without variable arguments, the comma before them goes.
  return isVariadic ? result.filter((token, at) => token.text !== ',' || result[at + 1]?.text !== ')') : result;
}

function paste(left: Token[], right: readonly Token[], use: Range): Token[] {
  const [last, first] = [left.at(-1), right[0]];
  if (!last || !first || last.text === ',') return left.concat(right);
  const joined = invent(last.text + first.text, use).map((token) => ({ ...token, ...use }));
  return left.slice(0, -1).concat(joined, right.slice(1));
}
