/** Follows what reg.exe or a package gave through the methods of strings and arrays. */
import type { Machine, Model } from '../../../analysis/machine.js';
import { BOOLEAN } from '../../../analysis/state/ranges.js';
import { isTable, readingOf } from '../../../analysis/state/readings.js';
import { spell } from '../../../analysis/state/spelling.js';
import { stringOf, UNDEFINED, Unknown, type Value } from '../../../analysis/state/values.js';
import { isText } from '../../shared/text.js';
import { isBuffer, isUtf8 } from './buffers.js';
import { named, type Models } from './models.js';
import { factsOfPattern, type PatternFacts } from './patterns.js';

type Answer = 'yes or no' | 'position' | 'groups' | 'text';

/** A new value that is made of a result among these, or of one that a list among them was given. */
export function carried(machine: Machine, values: readonly Value[]): Value | undefined {
  const contents = values.flatMap((value) =>
    value.kind === 'pointer' && !isBuffer(value) ? (machine.itemsOf(value) ?? machine.read(value)) : value,
  );
  const result = contents.find(readingOf);
  return result && machine.derive(result);
}

function factsOf(machine: Machine, pattern: Value, isRegExp: boolean): PatternFacts | undefined {
  const source = pattern.kind === 'pointer' ? machine.get(pattern, 'source') : pattern;
  if (!isText(source)) return undefined;
  if (isRegExp || pattern.kind === 'pointer') return factsOfPattern(spell(source));
  return { alternatives: [spell(source)], capturesAscii: false };
}

function search(machine: Machine, text: Value, pattern: Value, answer: Answer): Value | undefined {
  if (!readingOf(text)) return undefined;
  const facts = factsOf(machine, pattern, answer === 'groups');
  const isPlain = answer === 'groups' && facts?.capturesAscii;
  const result = isPlain ? new Unknown() : machine.derive(text);
  if (result.kind === 'unknown' && answer === 'yes or no') result.range = BOOLEAN;
  if (facts) machine.noteSearch(text, facts.alternatives, result);
  return result;
}

function inReceiver(answer: Answer): Model {
  return (machine, [pattern = UNDEFINED], text = UNDEFINED) => search(machine, text, pattern, answer);
}

function inArgument(answer: Answer): Model {
  return (machine, [text = UNDEFINED], pattern = UNDEFINED) => search(machine, text, pattern, answer);
}

/** After a replacement of references, or by code of the program's own, the text is no longer as it was read. */
const replace: Model = (machine, [pattern = UNDEFINED, replacement], text = UNDEFINED) => {
  const result = search(machine, text, pattern, 'text');
  const mayExpand =
    result && (factsOf(machine, pattern, false)?.alternatives.some((each) => each.includes('%')) ?? true);
  return result && (mayExpand || !isText(replacement)) ? machine.callUnseen(replacement ?? UNDEFINED) : result;
};

const rearrange: Model = (machine, args, list = UNDEFINED) => {
  const result = isText(list) ? undefined : carried(machine, [list, ...args]);
  if (result) machine.callUnseen(...args.filter(({ kind }) => kind === 'function'));
  return result;
};

/** The program may know the code page, and decode the bytes by it. */
const toString: Model = (machine, [encoding], text) =>
  readingOf(text) && !isUtf8(encoding) ? machine.derive() : undefined;

/** It has the name exactly if the item is there. */
const hasName = (machine: Machine, table: Value | undefined, name: Value | undefined): Value | undefined => {
  const text = stringOf(name);
  return isTable(table) && text !== undefined ? machine.get(table, text) : undefined;
};

export const RESULTS: Models = {
  externals: {
    RegExp: (machine, [source = UNDEFINED]) =>
      isText(source) ? machine.record({ source, flags: machine.derive(), lastIndex: machine.derive() }) : undefined,
    'Object.hasOwn': (machine, [table, name]) => hasName(machine, table, name),
    'Object.prototype.hasOwnProperty.call': (machine, [table, name]) => hasName(machine, table, name),
    ...named<Model>('Set Array.from', (machine, [items = UNDEFINED, mapper]) =>
      mapper ? undefined : carried(machine, [items]),
    ),
  },
  methods: {
    ...named('includes startsWith endsWith', inReceiver('yes or no')),
    ...named('indexOf lastIndexOf search', inReceiver('position')),
    ...named('match matchAll', inReceiver('groups')),
    split: inReceiver('text'),
    test: inArgument('yes or no'),
    exec: inArgument('groups'),
    ...named('replace replaceAll', replace),
    ...named('filter find sort reverse concat join flat pop shift', rearrange),
    toString,
    ...named<Model>('hasOwnProperty', (machine, [name], table) => hasName(machine, table, name)),
  },
};
