/** Perl, with Win32API::Registry and Win32::TieRegistry. */
import { LimitReached } from '../../analysis/limits.js';
import type { Advice, Frontend } from '../language.js';
import { namesOwnWrapper } from '../shared/reach.js';
import { lowerScript } from './lower/script.js';
import { parseScript } from './syntax/commands.js';

/** Win32::Registry and Win32::API have functions of the same names, with other conventions. */
const MENTIONS_REGISTRY = /Win32API::Registry|Win32::TieRegistry/;

const ADVICE: Advice = {
  null: 'undef',
  noKey: '0',
  close: 'Call `RegCloseKey` on every way out.',
  ignore: 'Test the result, as with `or die`.',
};

export const perlFrontend: Frontend = {
  name: 'perl',
  extensions: ['pl', 'pm'],
  mayReachRegistry: (text, settings) => MENTIONS_REGISTRY.test(text) || namesOwnWrapper(text, settings),
  comments(text) {
    try {
      return parseScript(text).comments.map(({ start, end }) => ({ start, end, value: text.slice(start + 1, end) }));
    } catch (error) {
      if (error instanceof LimitReached) return [];
      throw error;
    }
  },
  lower: (source, settings, use) => use({ module: lowerScript(source, settings), advice: ADVICE }),
};
