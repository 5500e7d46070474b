const RETURNED = /\breturn[\s(]+(k?[A-Z]\w*)[\s)]*;/g;
const CHANGED = /(?<!&)&\s*(k?[A-Z]\w*)|\b(k?[A-Z]\w*)\s*(?:[-+|&]?=(?!=)|\+\+|--|[.[(]|->)/g;

/** The capitalised names that a file returns and never changes: constants such as `False` or `kFailed`. */
export function verdictsIn(text: string): ReadonlySet<string | undefined> {
  const names = new Set(Array.from(text.matchAll(RETURNED), ([, name]) => name));
  for (const [, addressed, changed] of text.matchAll(CHANGED)) names.delete(addressed ?? changed);
  return names;
}
