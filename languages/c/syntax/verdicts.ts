import { spellingsIn } from './tokens.js';

/** The capitalised names that a file returns and never changes: constants such as `False` or `kFailed`. */
export function verdictsIn(text: string): ReadonlySet<string> {
  const tokens = spellingsIn(text, { start: 0, end: text.length });
  const [returned, changed] = [new Set<string>(), new Set<string>()];
  for (const [at, name] of tokens.entries()) {
    if (!/^k?[A-Z]/.test(name)) continue;
    const [before, after] = [tokens.slice(Math.max(0, at - 2), at).join(' '), tokens.slice(at + 1, at + 3).join(' ')];
    if (/\breturn( \()?$/.test(before) && /^(\) )?;/.test(after)) returned.add(name);
    if (/(?<!& )&$/.test(before) || /^([-+|&] =|=(?!=)|\+ \+|- -|[.[(]|->)/.test(after)) changed.add(name);
  }
  return new Set([...returned].filter((name) => !changed.has(name)));
}
