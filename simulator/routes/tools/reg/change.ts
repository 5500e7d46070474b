/** `reg add`, `reg delete` and `reg copy`. No key is held open while they wait for an answer. */
import { typeNamed } from '../../../../win32/commands/reg.js';
import { Right } from '../../../../win32/constants.js';
import type { RawValue } from '../../../registry/index.js';
import { foldCase } from '../../../registry/text.js';
import { unlessMissing } from '../../keys.js';
import { ToolError, type Running } from '../tool.js';
import { parseData } from './data.js';
import type { Invocation, NamedKey } from './invocation.js';
import { walk } from './query.js';

/** Without a name it sets the default value, to an empty string if there is no data either. */
export function* add(reg: Invocation): Running {
  const key = reg.key();
  const name = reg.valueName ?? '';
  const type = typeNamed(reg.option('t') ?? 'REG_SZ');
  const separator = reg.option('s');
  if (separator !== undefined && separator.length !== 1) throw new ToolError('invalidSyntax');
  const text = reg.option('d');
  const data = type === undefined ? undefined : parseData(type, text, separator);
  if (type === undefined || !data) {
    // The key is created before the type and the data are looked at.
    write(reg, key, []);
    throw new ToolError(type === undefined || text === undefined ? 'invalidSyntax' : 'invalidData');
  }

  const overwrites = !reg.has('f') && hasValue(reg, key, name);
  if (overwrites && (yield* reg.confirm('overwriteValue', name)) === 'no') return reg.finish('cancelled');
  write(reg, key, [{ name, type, data }]);
  return reg.finish();
}

export function* remove(reg: Invocation): Running {
  const key = reg.key();
  const name = reg.valueName;
  const question = name !== undefined ? 'deleteValue' : reg.has('va') ? 'deleteValues' : 'deleteKey';
  const subject = name === undefined || reg.has('f') ? key.path : reg.label(name);
  if ((yield* reg.confirm(question, subject)) === 'no') return reg.finish('cancelled');

  reg.atRoot(key, (root) => {
    if (question === 'deleteKey') return root.deleteTree(key.subKey);
    root.open(key.subKey, Right.KEY_QUERY_VALUE | Right.KEY_SET_VALUE).use((opened) => {
      const names = name === undefined ? opened.values().map((value) => value.name) : [name];
      for (const each of names) opened.call('RegDeleteValueW', each);
    });
  });
  return reg.finish();
}

export function* copy(reg: Invocation): Running {
  const [source, target] = [reg.key(0), reg.key(1)];
  if (isSameKey(source, target)) throw new ToolError('copyOntoItself');
  const tree = reg.read(source, (opened) => opened.tree(reg.has('s') ? Infinity : 0));
  let asks = !reg.has('f');
  for (const [subKey, { values }] of walk(target.subKey, tree)) {
    const key = { ...target, subKey };
    const accepted: RawValue[] = [];
    for (const value of values) {
      const overwrites: boolean = asks && hasValue(reg, key, value.name);
      const answer = overwrites ? yield* reg.confirm('overwriteCopy', `${subKey}\\${reg.label(value.name)}`) : 'yes';
      if (answer === 'all') asks = false;
      if (answer !== 'no') accepted.push(value);
    }
    write(reg, key, accepted);
  }
  return reg.finish();
}

export function isSameKey(a: NamedKey, b: NamedKey): boolean {
  return foldCase(`${a.machine}\\${a.path}`) === foldCase(`${b.machine}\\${b.path}`);
}

function hasValue(reg: Invocation, key: NamedKey, name: string): boolean {
  return unlessMissing(() => reg.read(key, (opened) => opened.value(name))) !== undefined;
}

function write(reg: Invocation, key: NamedKey, values: readonly RawValue[]): void {
  reg.atRoot(key, (root) =>
    root.create(key.subKey, Right.KEY_WRITE).use((opened) => values.forEach((value) => opened.set(value))),
  );
}
