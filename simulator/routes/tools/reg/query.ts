import { ExitCode, typeNamed } from '../../../../win32/commands/reg.js';
import { Status, ValueType } from '../../../../win32/constants.js';
import type { RawValue } from '../../../registry/index.js';
import { foldCase } from '../../../registry/text.js';
import { sameName } from '../../../subject.js';
import { StatusError, unlessMissing, type Tree } from '../../keys.js';
import { ToolError } from '../tool.js';
import { formatData, typeName } from './data.js';
import type { Invocation, NamedKey } from './invocation.js';

const GAP = '    ';

export function query(reg: Invocation): number {
  const key = reg.key();
  const name = reg.valueName;
  const needsPattern = ['k', 'd', 'c', 'e'].some((flag) => reg.has(flag)) || (reg.has('v') && name === undefined);
  if ((needsPattern && !reg.has('f')) || (reg.option('se') ?? ' ').length !== 1) throw new ToolError('invalidSyntax');

  if (reg.has('f') || reg.has('t') || (name !== undefined && (reg.has('s') || /[*?]/.test(name))))
    return search(reg, key);
  if (name !== undefined) showValue(reg, key, name);
  else if (reg.has('s')) showTree(reg, key);
  else showKey(reg, key);
  return ExitCode.success;
}

function showValue(reg: Invocation, key: NamedKey, name: string): void {
  const value = reg.read(key, (opened) => unlessMissing(() => opened.value(name)));
  reg.print();
  if (value) return printValues(reg, key.path, [value]);
  if (name !== '') throw new StatusError(Status.ERROR_FILE_NOT_FOUND, 'RegQueryValueExW');
  reg.print(key.path);
  reg.print(rowOf(reg, '', ValueType.REG_SZ, reg.message('notSet')));
}

function showKey(reg: Invocation, key: NamedKey): void {
  const [values, subkeys] = reg.read(key, (opened) => [opened.values(), opened.subkeyNames()] as const);
  reg.print();
  if (values.length > 0) printValues(reg, key.path, values);
  for (const name of subkeys) reg.print(`${key.path}\\${name}`);
}

function showTree(reg: Invocation, key: NamedKey): void {
  const tree = reg.read(key, (opened) => opened.tree());
  reg.print();
  for (const [path, { values }] of walk(key.path, tree)) {
    if (path !== key.path || values.length > 0) printValues(reg, path, values);
  }
}

function search(reg: Invocation, key: NamedKey): number {
  const { isKeyWanted, isValueWanted } = criteriaOf(reg);
  const [tree, subkeys] = reg.read(key, (opened) =>
    reg.has('s') ? ([opened.tree(), []] as const) : ([opened.tree(0), opened.subkeyNames()] as const),
  );
  const typed = reg.valueName ?? '';
  const asTyped = (value: RawValue): RawValue => (sameName(value.name, typed) ? { ...value, name: typed } : value);
  let matches = 0;
  reg.print();
  for (const [path, { values }] of walk(key.path, tree)) {
    const named = path !== key.path && isKeyWanted(path.slice(path.lastIndexOf('\\') + 1));
    const found = values.filter(isValueWanted).map(asTyped);
    if (found.length > 0) printValues(reg, path, found);
    else if (named) reg.print(path);
    matches += found.length + Number(named);
  }
  for (const name of subkeys.filter(isKeyWanted)) {
    reg.print(`${key.path}\\${name}`);
    matches++;
  }
  reg.print(reg.message('endOfSearch', matches));
  return matches > 0 ? ExitCode.success : ExitCode.failure;
}

interface Criteria {
  readonly isKeyWanted: (name: string) => boolean;
  readonly isValueWanted: (value: RawValue) => boolean;
}

/** `/f` looks at the names of keys, the names of values and data, unless `/k`, a bare `/v` or `/d` picks among them. */
function criteriaOf(reg: Invocation): Criteria {
  const types = reg.option('t')?.split(',').map(typeNamed);
  if (types?.includes(undefined)) throw new ToolError('invalidSyntax');
  const name = reg.valueName;
  const isNamed = name === undefined ? () => true : matcher(name, { whole: true, exactCase: false });
  const pattern = reg.option('f');
  const isFound = matcher(pattern ?? '', { whole: reg.has('e'), exactCase: reg.has('c') });
  const picks = { keys: reg.has('k'), names: reg.has('v') && name === undefined, data: reg.has('d') };
  const everywhere = !Object.values(picks).includes(true);

  const holdsPattern = (value: RawValue): boolean =>
    ((everywhere || picks.names) && isFound(value.name)) ||
    ((everywhere || picks.data) && isFound(searchedText(value)));
  return {
    isKeyWanted: (keyName) =>
      pattern !== undefined && (picks.keys || (everywhere && name === undefined && !types)) && isFound(keyName),
    isValueWanted: (value) => isNamed(value.name) && (types?.includes(value.type) ?? true) && holdsPattern(value),
  };
}

/** Numbers are searched in decimal. */
function searchedText(value: RawValue): string {
  const isNumber = value.type === ValueType.REG_DWORD || value.type === ValueType.REG_QWORD;
  return isNumber ? String(BigInt(formatData(value))) : formatData(value);
}

/** For a pattern in which `*` and `?` are wildcards. */
function matcher(pattern: string, options: { whole: boolean; exactCase: boolean }): (text: string) => boolean {
  const fold = options.exactCase ? String : foldCase;
  const source = fold(pattern).replace(/\*+|\W/g, (sign) => ({ '*': '.*', '?': '.' })[sign.charAt(0)] ?? `\\${sign}`);
  const expression = new RegExp(options.whole ? `^${source}$` : source, 's');
  return (text) => expression.test(fold(text));
}

/** Each key of a tree with its path, parents first. */
export function* walk(path: string, tree: Tree): Generator<[string, Tree]> {
  yield [path, tree];
  for (const [name, subtree] of tree.subkeys) yield* walk(path ? `${path}\\${name}` : name, subtree);
}

function printValues(reg: Invocation, path: string, values: readonly RawValue[]): void {
  for (const line of [path, ...values.map((value) => rowFor(reg, value)), '']) reg.print(line);
}

function rowFor(reg: Invocation, value: RawValue): string {
  const text = formatData(value, reg.option('se'));
  reg.task.route.routes.noteEncoded(reg.task.route, text, reg.task.terminal.encoding);
  return rowOf(reg, value.name, value.type, text);
}

function rowOf(reg: Invocation, name: string, type: number, text: string): string {
  return ['', reg.label(name), typeName(type) + (reg.has('z') ? ` (${type})` : ''), text].join(GAP);
}
