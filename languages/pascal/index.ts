/** Delphi and Free Pascal. */
import { wrapperNames } from '../../analysis/settings.js';
import { NATIVE_NAME_PATTERN } from '../../win32/functions.js';
import type { Advice, Frontend } from '../language.js';
import { fixStaleSize } from './fix/stale-size.js';
import { commentsOf } from './syntax/tokens.js';
import { lowerUnit } from './lower/module.js';

const MENTIONS_REGISTRY = new RegExp(`TReg(?:istry|IniFile)|${NATIVE_NAME_PATTERN.source}`, 'i');

const ADVICE: Advice = {
  null: 'nil',
  noKey: '0',
  close: 'Call `RegCloseKey` in a `finally`.',
  ignore: 'Test the result.',
};

export const pascalFrontend: Frontend = {
  name: 'pascal',
  extensions: ['pas', 'pp', 'dpr', 'lpr'],
  mayReachRegistry: (text, settings) =>
    MENTIONS_REGISTRY.test(text) ||
    wrapperNames(settings).some((name) => text.toLowerCase().includes(name.toLowerCase())),
  comments: commentsOf,
  lower: (source, settings, use) => {
    const { module, routines } = lowerUnit(source, settings);
    return use({ module, advice: ADVICE, fix: (finding) => fixStaleSize(finding, routines) });
  },
};
