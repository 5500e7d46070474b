import { ExitCode } from '../../../../win32/commands/reg.js';
import type { RawValue } from '../../../registry/index.js';
import { foldCase } from '../../../registry/text.js';
import type { Tree } from '../../keys.js';
import { ToolError } from '../tool.js';
import { isSameKey } from './change.js';
import { formatData, typeName } from './data.js';
import type { Invocation, NamedKey } from './invocation.js';

/** `<` marks what only the first key holds, `>` the second, and `=` both. */
type Line = readonly [mark: '<' | '>' | '=', text: string];
type Side = readonly [path: string, tree: Tree];

export function compare(reg: Invocation): number {
  const [first, second] = [reg.key(0), reg.key(1)];
  if (isSameKey(first, second)) throw new ToolError('compareWithItself');
  const lines = [...compareTrees(reg, sideOf(reg, first), sideOf(reg, second))];

  const showsSame = reg.has('oa') || reg.has('os');
  const showsDifferent = !reg.has('os') && !reg.has('on');
  for (const [mark, text] of lines) if (mark === '=' ? showsSame : showsDifferent) reg.print(`${mark} ${text}`);
  const identical = lines.every(([mark]) => mark === '=');
  reg.print();
  reg.print(reg.message(identical ? 'identical' : 'different'));
  reg.finish();
  return identical ? ExitCode.success : ExitCode.different;
}

function sideOf(reg: Invocation, key: NamedKey): Side {
  const name = reg.valueName;
  const tree = reg.read(key, (opened): Tree => {
    if (name !== undefined) return { values: [opened.value(name)], subkeys: new Map() };
    return opened.tree(reg.has('s') ? Infinity : 0);
  });
  return [key.path, tree];
}

function* compareTrees(reg: Invocation, [leftPath, left]: Side, [rightPath, right]: Side): Generator<Line> {
  const describe = (path: string, value: RawValue): string =>
    `Value: ${path}  ${reg.label(value.name)} ${typeName(value.type)} ${formatData(value)}`;
  for (const [a, b] of pairs(left.values, right.values, ({ name }) => name)) {
    if (a && b && a.type === b.type && Buffer.compare(a.data, b.data) === 0) yield ['=', describe(leftPath, a)];
    else {
      if (a) yield ['<', describe(leftPath, a)];
      if (b) yield ['>', describe(rightPath, b)];
    }
  }
  for (const [a, b] of pairs([...left.subkeys], [...right.subkeys], ([name]) => name)) {
    if (a && b) {
      yield ['=', `Key:  ${leftPath}\\${a[0]}`];
      yield* compareTrees(reg, [`${leftPath}\\${a[0]}`, a[1]], [`${rightPath}\\${b[0]}`, b[1]]);
    } else if (a) yield ['<', `Key:  ${leftPath}\\${a[0]}`];
    else if (b) yield ['>', `Key:  ${rightPath}\\${b[0]}`];
  }
}

/** The entries of two lists side by side, matched by name. */
function pairs<Entry>(
  left: readonly Entry[],
  right: readonly Entry[],
  nameOf: (entry: Entry) => string,
): [Entry?, Entry?][] {
  const byName = new Map(left.map((entry): [string, [Entry?, Entry?]] => [foldCase(nameOf(entry)), [entry]]));
  for (const entry of right) {
    const name = foldCase(nameOf(entry));
    byName.set(name, [byName.get(name)?.[0], entry]);
  }
  return [...byName.values()];
}
