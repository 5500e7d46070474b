/** Delphi and Free Pascal. */
import { wrapperNames } from '../../analysis/settings.js';
import type { Advice, Frontend } from '../language.js';
import { fixesFor } from './fix/index.js';
import { EXTENSIONS, mentionsRegistry, WRAPPERS } from './reach.js';
import { commentsOf } from './syntax/tokens.js';
import { lowerUnit } from './lower/module.js';

const ADVICE: Advice = {
  null: 'nil',
  noKey: '0',
  close: 'Call `RegCloseKey` in a `finally`.',
  ignore: 'Test the result.',
};

export const pascalFrontend: Frontend = {
  name: 'pascal',
  extensions: EXTENSIONS,
  mayReachRegistry: (text, settings, path) =>
    mentionsRegistry(text) ||
    WRAPPERS.areNamedIn({ path, text }) ||
    wrapperNames(settings).some((name) => text.toLowerCase().includes(name.toLowerCase())),
  comments: commentsOf,
  lower: (source, settings, use) => {
    const { module, routines } = lowerUnit(source, settings);
    return use({ module, advice: ADVICE, fix: (finding) => fixesFor({ source, routines }, finding) });
  },
};
