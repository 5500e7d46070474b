import { lint } from './lint.js';

/** The program after each suggestion of its reports, by the suggestion's description. */
export function suggested(code, filename) {
  const suggestions = lint(code, filename).flatMap((report) => report.suggestions ?? []);
  const apply = ({ range, text }) => code.slice(0, range[0]) + text + code.slice(range[1]);
  return Object.fromEntries(suggestions.map(({ desc, fix }) => [desc, apply(fix)]));
}

/** `«old→new»` marks what an edit changes, and `«new»` what it inserts. */
export const beforeEdit = (marked) => marked.replace(/«(?:([^»]*)→)?[^»]*»/g, '$1');
export const afterEdit = (marked) => marked.replace(/«(?:[^»]*→)?([^»]*)»/g, '$1');
