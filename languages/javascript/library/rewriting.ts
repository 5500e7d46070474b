/** What a program does to a string that is partly known, on its way to becoming a command. */
import type { Machine, Model } from '../../../analysis/machine.js';
import { hasHole, Speller, withoutMarks } from '../../../analysis/state/spelling.js';
import { constant, LOST_BACKSLASH, stringOf, UNDEFINED, type Value } from '../../../analysis/state/values.js';
import { isText } from '../../shared/text.js';
import { isBuffer } from './buffers.js';
import type { Models } from './models.js';

/** One or two characters or classes, such as `\r?\n`. It cannot match a hole or a terminator, and runs in a moment. */
const SIMPLE_PATTERN = /^(?:(?:\\[\\/rnst"'$]|["'`/ ]|\[(?:\\[\\/rnst"']|["'`/ $])+\])[?+]?){1,2}$/;

/** One character or class, perhaps repeated from end to end, such as `[\s"]` or `^[\w.-]+$`. */
const CHARACTER_TEST = /^\^?(?:\[(?:\\.|[^\]\\])+\]|\\.|[ "])[+*]?\$?$/;

/** Such as `{key}`, `${key}` or `%KEY%`. */
const PLACEHOLDER = /^[$%{<]+\w+[%}>]*$/;

const encodedTexts = new WeakMap<Value, Value>();

export function textOfPieces(machine: Machine, pieces: readonly Value[]): Value {
  const [first = constant(''), ...rest] = pieces;
  return rest.reduce((text, piece) => machine.compute('concat', text, piece), first);
}

/** The text that the program encoded to get this value. */
export function textInBase64(value: Value | undefined): Value | undefined {
  return value && encodedTexts.get(value);
}

/** Changes the known characters of a text. A path stays a path. */
function rewrite(machine: Machine, text: Value, change: (spelled: string) => string): Value | undefined {
  if (!isText(text) && !(text.kind === 'unknown' && text.isPath)) return undefined;
  const speller = new Speller();
  const before = speller.spell(text);
  const after = change(before);
  return after === before ? text : textOfPieces(machine, speller.piecesOf(after));
}

function simplePattern(machine: Machine, pattern: Value): RegExp | undefined {
  const isRegExp = pattern.kind === 'pointer' && !isBuffer(pattern);
  const source = isRegExp ? stringOf(machine.get(pattern, 'source')) : stringOf(pattern)?.replace(/[\\$]/g, '\\$&');
  const flags = isRegExp ? stringOf(machine.get(pattern, 'flags')) : '';
  return flags !== undefined && SIMPLE_PATTERN.test(source ?? '') ? new RegExp(source ?? '', flags) : undefined;
}

/** Fills in a template, of which an earlier call may have made a part unknown. */
function fillIn(machine: Machine, template: Value, placeholder: string, value: Value, all: boolean): Value | undefined {
  if (!isText(template)) return undefined;
  const speller = new Speller();
  const spelled = speller.spell(template);
  // A backslash that escapes the placeholder is not lost.
  const isPlain = spelled.includes(placeholder) && !spelled.includes(LOST_BACKSLASH + placeholder);
  const text = isPlain ? spelled : withoutMarks(spelled);
  if (hasHole(text) && !text.includes(placeholder)) return undefined;
  const filling = speller.spell(value);
  const filled = all ? text.replaceAll(placeholder, () => filling) : text.replace(placeholder, () => filling);
  return textOfPieces(machine, speller.piecesOf(filled));
}

function replace(all: boolean): Model {
  return (machine, [given = UNDEFINED, replacement = UNDEFINED], text = UNDEFINED) => {
    const placeholder = stringOf(given) ?? '';
    if (PLACEHOLDER.test(placeholder) && replacement.kind !== 'function')
      return fillIn(machine, text, placeholder, replacement, all);
    const [pattern, by] = [simplePattern(machine, given), stringOf(replacement)];
    // Whatever takes the place of a space may be there to protect it.
    if (!pattern || by === undefined || (by !== ' ' && ' '.search(pattern) === 0)) return undefined;
    return rewrite(machine, text, (spelled) => spelled.replace(all ? new RegExp(pattern, 'g') : pattern, by));
  };
}

function ofConstant(change: (text: string) => string): Model {
  return (_machine, _args, receiver) => {
    const text = constantText(receiver);
    return text === undefined ? undefined : constant(change(text));
  };
}

function constantText(value: Value | undefined): string | undefined {
  return value?.kind === 'constant' && !value.origin ? stringOf(value) : undefined;
}

/** A helper that quotes only what has a space must not be taken to leave a constant with one unquoted. */
function searchOfConstant(search: (text: string, part: string) => boolean): Model {
  return (_machine, [sought, from], receiver) => {
    const [text, part] = [constantText(receiver), constantText(sought)];
    return text === undefined || part === undefined || from ? undefined : constant(search(text, part));
  };
}

const testConstant: Model = (machine, [given], pattern = UNDEFINED) => {
  const text = constantText(given);
  const source =
    text !== undefined && pattern.kind === 'pointer' ? stringOf(machine.get(pattern, 'source')) : undefined;
  if (text === undefined || source === undefined || !CHARACTER_TEST.test(source)) return undefined;
  const flags = stringOf(machine.get(pattern, 'flags'));
  return flags === undefined ? undefined : constant(new RegExp(source, flags).test(text));
};

const toBase64: Model = (machine, [encoding], buffer) => {
  if (stringOf(encoding) !== 'base64' || !isBuffer(buffer)) return undefined;
  const text = machine.read(buffer);
  if (text.kind !== 'unknown' || text.origin) return undefined;
  const encoded = machine.derive();
  encodedTexts.set(encoded, machine.decode(buffer, {}));
  return encoded;
};

export const REWRITING: Models = {
  methods: {
    replace: replace(false),
    replaceAll: replace(true),
    trim: (machine, _args, text = UNDEFINED) => rewrite(machine, text, (spelled) => spelled.trim()),
    toUpperCase: ofConstant((text) => text.toUpperCase()),
    toLowerCase: ofConstant((text) => text.toLowerCase()),
    includes: searchOfConstant((text, part) => text.includes(part)),
    startsWith: searchOfConstant((text, part) => text.startsWith(part)),
    endsWith: searchOfConstant((text, part) => text.endsWith(part)),
    test: testConstant,
    toString: toBase64,
  },
};
