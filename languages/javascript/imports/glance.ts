/** What a script's text shows without a parse. This runs on every file, so it searches for strings, not patterns. */
import { mentionsNativeName } from '../../../win32/functions.js';
import { mentionsRoute, ROUTE_PACKAGES } from '../routes/glance.js';

/** Packages whose functions are not spelled like the API's. */
export const WRAPPER_PACKAGES = ['native-reg', 'windows-registry', 'windows-registry-napi', ...ROUTE_PACKAGES];

/** A part of each of those names. A search is quickest when its first letter is rare. */
const WRAPPER_MARKS = ['ve-reg', 'ws-registry'];
const WRAPPER_IMPORT = new RegExp(`(?:${WRAPPER_PACKAGES.join('|')})['"/@]`);
const ROOT_DEFINITION = /HKEY_[A-Z_]+\s*[=:]\s*-?\d/;
const PATH_STARTS = ["'.", '".', '`.'];
/** Matches at the opening quote. */
const RELATIVE_IMPORT = /(?<=(?:from|(?:require|import)\s*\()\s*).(\.\.?(?:\/[^'"`\n]*)?)['"`]/y;
const BARE_IMPORT = /(?:from|(?:require|import)\s*\()\s*['"`]([\w@#~$][^'"`\s]*)/g;

export function isRegistryCode(text: string): boolean {
  if (mentionsNativeName(text) || mentionsRoute(text)) return true;
  return WRAPPER_MARKS.some((mark) => text.includes(mark)) && WRAPPER_IMPORT.test(text);
}

export function definesRoot(text: string): boolean {
  return text.includes('HKEY_') && ROOT_DEFINITION.test(text);
}

export function relativeImportsIn(text: string): string[] {
  const specifiers: string[] = [];
  for (const start of PATH_STARTS) {
    for (let at = text.indexOf(start); at >= 0; at = text.indexOf(start, at + 2)) {
      RELATIVE_IMPORT.lastIndex = at;
      const specifier = RELATIVE_IMPORT.exec(text)?.[1];
      if (specifier) specifiers.push(specifier);
    }
  }
  return specifiers;
}

/** Finding these takes longer, so it is done only in a project that has aliases. */
export function bareImportsIn(text: string): string[] {
  return Array.from(text.matchAll(BARE_IMPORT), ([, specifier = '']) => specifier);
}

/** Whether it does more than pass exports on. */
export function hasFunctions(text: string): boolean {
  return /=>|function|class\s/.test(text) && !text.includes('__exportStar');
}
