/** The registry calls that the tokens of a file name. */
import type { Site } from '../../analysis/form/program.js';
import { findFunction } from '../../win32/functions.js';
import { hasArgumentsOf } from '../shared/tokens.js';
import type { CSharpFile } from './file.js';
import { typesOfNames } from './reach.js';

/** No other common type has a method of one of these names. */
export const TELLTALE = /^((Open|Create|Delete)SubKey|DeleteSubKeyTree|GetSubKeyNames)$/;
/** But an interface in front of the registry copies them. */
export const STAND_IN = /^I\w*Registry/;

const COMES_BEFORE_CALL = /^(return|await|else|do|in|when|throw|case|is|and|or|not)$/;

/** @param usesWin32 `RegistryKey` is that of .NET. */
export function namedCallsIn({ source, outline }: CSharpFile, usesWin32: boolean): Site[] {
  const { tokens } = outline;
  const hasStandIn = tokens.some(
    ({ text }, at) => STAND_IN.test(text) || (text === 'OpenBaseKey' && tokens[at - 2]?.text !== 'RegistryKey'),
  );
  const types = typesOfNames(outline);
  const isOnKey = (at: number) =>
    tokens[at - 1]?.text === '.' && (types.get(tokens[at - 2]?.text ?? '') ?? 'RegistryKey') === 'RegistryKey';
  return tokens.flatMap(({ text, start, isName }, at) => {
    const before = tokens[at - 1];
    if (!isName || tokens[at + 1]?.text !== '(' || (before?.isName && !COMES_BEFORE_CALL.test(before.text))) return [];
    const api = findFunction(text)?.api;
    const isCall = api
      ? hasArgumentsOf(api, tokens, at + 1)
      : usesWin32 && !hasStandIn && TELLTALE.test(text) && isOnKey(at);
    return isCall ? { source, start, end: start + text.length } : [];
  });
}
