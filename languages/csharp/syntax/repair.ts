/** Valid code that the grammar cannot read. Offsets are kept, and names and literals are taken from the source. */
const REPAIRS: readonly (readonly [RegExp, (found: string) => string])[] = [
  // `async` as a name.
  [/\basync(?=\s*[,);.=])/g, () => 'named'],
  // An empty interpolated string.
  [/(?<![@$])\$""(?!")/g, () => ' ""'],
  // A pointer cast through `void*`.
  [/(?<=\*\) ?)\(void ?\*\)/g, (found) => ' '.repeat(found.length)],
];

export function repair(text: string): string {
  return REPAIRS.reduce((repaired, [pattern, replace]) => repaired.replace(pattern, replace), text);
}
