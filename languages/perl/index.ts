/** Perl, with Win32API::Registry and Win32::TieRegistry. */
import { LimitReached } from '../../analysis/limits.js';
import type { Advice, Frontend } from '../language.js';
import { namesOwnWrapper } from '../shared/reach.js';
import { EXTENSIONS, mentionsRegistry, wrappers } from './imports.js';
import { lowerScript } from './lower/script.js';
import { parseScript } from './syntax/commands.js';

const ADVICE: Advice = {
  null: 'undef',
  noKey: '0',
  close: 'Call `RegCloseKey` on every way out.',
  ignore: 'Test the result, as with `or die`.',
};

export const perlFrontend: Frontend = {
  name: 'perl',
  extensions: EXTENSIONS,
  mayReachRegistry: (text, settings, path) =>
    mentionsRegistry(text) || namesOwnWrapper(text, settings) || wrappers.areNamedIn({ path, text }),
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
