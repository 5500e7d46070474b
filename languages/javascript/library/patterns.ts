/** What a regular expression says about the text that it matches. */
import { createRequire } from 'node:module';
import type { AST } from '@eslint-community/regexpp';

type Regexpp = typeof import('@eslint-community/regexpp');

/** Stands for text that the pattern does not spell. */
const ANYTHING = '…';
const MOST_ALTERNATIVES = 64;

export interface PatternFacts {
  /** Each way in which it can match, with the characters that it spells. */
  readonly alternatives: readonly string[];
  /** It has groups, and none of them can hold anything but ASCII. */
  readonly capturesAscii: boolean;
}

function waysOf(node: AST.Pattern | AST.Alternative | AST.Element): string[] {
  switch (node.type) {
    case 'Pattern':
    case 'Group':
    case 'CapturingGroup':
      return node.alternatives.flatMap(waysOf);
    case 'Alternative':
      return node.elements.reduce(
        (heads, element) => {
          const tails = waysOf(element);
          const isTooMany = heads.length * tails.length > MOST_ALTERNATIVES;
          return heads.flatMap((head) => (isTooMany ? [head + ANYTHING] : tails.map((tail) => head + tail)));
        },
        [''],
      );
    case 'Quantifier': {
      const ways = waysOf(node.element);
      const isOptionalGroup = node.min === 0 && node.element.type.endsWith('Group');
      return isOptionalGroup ? ['', ...ways] : ways;
    }
    case 'Character':
      return [String.fromCodePoint(node.value)];
    case 'CharacterSet':
      return [node.kind === 'space' && !node.negate ? ' ' : ANYTHING];
    case 'Assertion':
      return node.kind === 'lookahead' || node.kind === 'lookbehind' ? node.alternatives.flatMap(waysOf) : [''];
    default:
      return [ANYTHING];
  }
}

function isAscii(node: AST.Node): boolean {
  switch (node.type) {
    case 'Group':
    case 'CapturingGroup':
      return node.alternatives.every(isAscii);
    case 'Alternative':
      return node.elements.every(isAscii);
    case 'CharacterClass':
      return !node.negate && node.elements.every(isAscii);
    case 'Quantifier':
      return isAscii(node.element);
    case 'CharacterClassRange':
      return isAscii(node.max);
    case 'Character':
      return node.value < 0x80;
    case 'CharacterSet':
      return node.kind !== 'any' && node.kind !== 'property' && !node.negate;
    default:
      return node.type === 'Assertion';
  }
}

/** Nothing for a pattern that does not parse. Few files need this, so the parser is loaded late. */
export function factsOfPattern(source: string): PatternFacts | undefined {
  const { RegExpParser, visitRegExpAST } = createRequire(import.meta.url)('@eslint-community/regexpp') as Regexpp;
  try {
    const pattern = new RegExpParser().parsePattern(source);
    const groups: AST.CapturingGroup[] = [];
    visitRegExpAST(pattern, { onCapturingGroupEnter: (group) => groups.push(group) });
    return { alternatives: waysOf(pattern), capturesAscii: groups.length > 0 && groups.every(isAscii) };
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}
