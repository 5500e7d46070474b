/** How a variable or field begins and ends its life, by its type. */
import type { Model } from '../../../analysis/machine.js';
import type { Expression, Site, Statement, Variable } from '../../../analysis/form/program.js';
import { CLEARED, PRESET, stringOf, ZEROED } from '../../../analysis/state/values.js';
import { assign, block, builtin, declare, evaluate, literal, unknown } from '../../shared/build.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { chooseOverload } from '../overloads.js';
import type { RecordType } from '../records.js';
import { bytesOf, characterWidth, constantIn, elementOf, means, type CType } from '../types.js';
import { callRoutine } from './calls.js';
import type { LoweringContext } from './context.js';
import { convert } from './conversions.js';
import { lowerTerm } from './expressions.js';
import {
  addressOf,
  exposed,
  fieldAt,
  itemAt,
  keep,
  placeOf,
  term,
  unseenConstructor,
  valueOf,
  type Term,
} from './terms.js';

export interface Initializer {
  readonly form: 'value' | 'braces' | 'parentheses';
  readonly items: readonly Term[];
  /** The field that each item is designated for. */
  readonly names?: readonly (string | undefined)[];
}

/** The items of a longer list are not tracked one by one. */
const MOST_ITEMS = 8;

export function readInitializer(cx: LoweringContext, node: Syntax): Initializer {
  if (node.type !== 'initializer_list' && node.type !== 'argument_list') {
    return { form: 'value', items: [lowerTerm(cx, node)] };
  }
  const pairs = node.children.map((item) => (item.type === 'initializer_pair' ? item : undefined));
  return {
    form: node.type === 'initializer_list' ? 'braces' : 'parentheses',
    items: node.children.map((item, at) => lowerTerm(cx, pairs[at]?.field('value') ?? item)),
    names: pairs.map((pair) => pair?.field('designator')?.text.replace(/\W/g, '')),
  };
}

/** Declares a local variable, and arranges for its destructor. */
export function initialize(
  cx: LoweringContext,
  target: Variable,
  self: Term,
  initializer: Initializer | undefined,
): Statement[] {
  const [kept, end] = cx.file.isCpp ? [entrusted(self, initializer), destroy(cx, self)] : [[], []];
  return [
    declare(target, firstValue(cx, self, initializer)),
    ...(kept.length > 0 ? [evaluate(builtin(keep, self.site, ...kept))] : []),
    ...fillIn(cx, self, initializer),
    ...(end.length > 0 ? [{ kind: 'defer', body: block(end) } as const] : []),
  ];
}

/** Initializes a field, or an object on the heap. */
function initializePlace(cx: LoweringContext, self: Term, initializer: Initializer | undefined): Statement[] {
  const [place, value] = [placeOf(self), firstValue(cx, self, initializer)];
  return [...(place && value ? [evaluate(assign(place, value))] : []), ...fillIn(cx, self, initializer)];
}

function isAggregate(record: RecordType): boolean {
  const { compound, isUnion, bases, members, name } = record;
  return (
    compound !== undefined && !isUnion && bases.length === 0 && !members.has(name) && record.methods(name).length === 0
  );
}

/** A structure that no constructor fills. */
function isPlainData(type: CType): boolean {
  return type.kind === 'record' ? isAggregate(type.record) : type.kind === 'opaque' && type.structure !== undefined;
}

/** What the storage holds before any of its parts are set. Nothing, if it is left unset. */
function firstValue(
  cx: LoweringContext,
  { type, site }: Term,
  initializer: Initializer | undefined,
): Expression | undefined {
  const items = initializer?.items ?? [];
  const [first] = items;
  if (type.kind === 'object') return type.model.construct({ cx, type, args: items, site, form: initializer?.form });
  if (!initializer && isPlainData(type)) return undefined;
  if (type.kind === 'record') return initializer?.form === 'value' && first ? valueOf(first) : unknown();
  if (type.kind === 'array') return initializer && arrayContents(cx, type, items, site);
  if (type.kind === 'opaque' && (initializer?.form !== 'value' || !first)) {
    return cx.file.isCpp ? unseenConstructor(items, site) : initializer && unknown(...items.map(exposed));
  }
  return initializer && (first ? convert(cx, first, type) : literal(0));
}

function arrayContents(
  cx: LoweringContext,
  type: CType & { kind: 'array' },
  items: readonly Term[],
  site: Site,
): Expression {
  const [first] = items;
  // An empty string is the program's default for a read that fails.
  if (items.every(({ code }) => code.kind === 'literal' && !code.value))
    return cx.file.library.refer((bytesOf(type.of) ?? 4) <= 2 ? CLEARED : ZEROED);
  if (
    characterWidth(type.of) &&
    items.length === constantIn(type.length) &&
    items.every(({ code }) => constantIn(code))
  )
    return cx.file.library.refer({ kind: 'contents', fill: 'characters' });
  if (first?.type.kind !== 'array' || type.of.kind !== 'scalar')
    return tracksItems(type, items) ? cx.file.library.refer(PRESET) : unknown(...items.map(exposed));
  if (means(type.of, 'tchar') && means(first.type.of, 'char') && bytesOf(first.type.of) === 1) cx.file.noteNarrowCode();
  const width = bytesOf(type.of) === 1 ? 1 : 2;
  const model: Model = (machine, [text]) =>
    text && stringOf(text) !== undefined ? { kind: 'contents', fill: 'text', text, width } : machine.derive();
  return builtin(model, site, first.code);
}

function tracksItems(type: CType, items: readonly Term[]): boolean {
  return (
    items.length <= MOST_ITEMS &&
    (bytesOf(elementOf(type)) ?? 8) >= 4 &&
    /scalar|pointer/.test(elementOf(type)?.kind ?? '')
  );
}

/** Sets the items of an array or the fields of a struct, or runs a constructor. */
function fillIn(cx: LoweringContext, self: Term, initializer: Initializer | undefined): Statement[] {
  const { type, site } = self;
  if (type.kind === 'record') return cx.nested(() => construct(cx, self, type.record, initializer));
  const items = initializer?.form === 'braces' && tracksItems(type, initializer.items) ? initializer.items : [];
  if (items.every(({ code }) => code.kind === 'literal' && !code.value)) return [];
  return items.flatMap((item, at) =>
    initializePlace(cx, itemAt(self, literal(at), site), { form: 'value', items: [item] }),
  );
}

function fieldsOf(
  record: RecordType,
  self: Expression,
  site: Site,
): { name: string; field: Term; initializer?: Initializer }[] {
  return record.members.names.flatMap((name) => {
    const declared = record.members.find(name);
    if (declared?.kind !== 'field') return [];
    const { code } = fieldAt(self, name, { kind: 'opaque' }, site);
    return { name, field: term(code, site, declared.type), initializer: declared.initializer };
  });
}

/** Gives fields the values that a constructor's list names, and the others their defaults. */
export function initializeFields(
  cx: LoweringContext,
  record: RecordType,
  self: Term,
  listed: (name: string, position: number) => Initializer | undefined,
): Statement[] {
  return fieldsOf(record, self.code, self.site).flatMap(({ name, field, initializer }, position) => {
    const chosen = listed(name, position) ?? initializer;
    return chosen || field.type.kind === 'object' ? initializePlace(cx, field, chosen) : [];
  });
}

function construct(
  cx: LoweringContext,
  self: Term,
  record: RecordType,
  initializer: Initializer | undefined,
): Statement[] {
  const { site } = self;
  const items = initializer?.items ?? [];
  const address = addressOf(self);
  if (initializer?.form === 'value' && items[0]?.type.kind !== 'scalar') return [];
  const constructors = record.methods(record.name);
  const chosen = chooseOverload(cx, constructors, items);
  if (chosen) return [evaluate(callRoutine(cx, chosen, items, site, address).code)];
  if (!isAggregate(record)) return [evaluate(unknown(address, unseenConstructor(items, site)))];
  if (!initializer && !cx.file.isCpp) return [];

  const isZero = items.length === 1 && constantIn(items[0]?.code) === 0;
  const hasNames = initializer?.names?.some((name) => name !== undefined);
  return initializeFields(cx, record, term(address, site), (name, position) => {
    const declared = record.members.find(name);
    const item = isZero ? undefined : items[hasNames ? (initializer?.names?.indexOf(name) ?? -1) : position];
    if (item) return { form: 'value', items: [item] };
    const hasDefault = declared?.kind === 'field' && declared.initializer !== undefined;
    return initializer && !hasDefault && declared?.type.kind !== 'opaque' ? { form: 'braces', items: [] } : undefined;
  });
}

/** Whether the file shows all that happens to the fields when an object's life ends. */
function showsDestruction(record: RecordType, site: Site): boolean {
  const name = `~${record.name}`;
  if (!record.compound || record.bases.length > 0) return false;
  if (record.members.has(name) && record.methods(name).length === 0) return false;
  return fieldsOf(record, unknown(), site).every(({ field }) => field.type.kind !== 'record');
}

/** What a destructor that cannot be seen may close: the object's fields, and what a guard was told to watch. */
function entrusted(self: Term, initializer: Initializer | undefined): Expression[] {
  const { type, site } = self;
  if (type.kind === 'record') return showsDestruction(type.record, site) ? [] : [addressOf(self)];
  if (type.kind !== 'opaque' || !initializer) return [];
  return initializer.items.flatMap((item) => {
    const isKeyVariable = means(item.type, 'key') && item.code.kind === 'variable';
    return isKeyVariable && initializer.form !== 'value' ? addressOf(item) : [];
  });
}

/** What runs when an object's life ends. */
function destroy(cx: LoweringContext, self: Term): Statement[] {
  const { type, site } = self;
  if (type.kind === 'object') return type.model.destroy ? [evaluate(type.model.destroy(self))] : [];
  if (type.kind !== 'record' || !showsDestruction(type.record, site)) return [];
  const address = addressOf(self);
  const [destructor] = type.record.methods(`~${type.record.name}`);
  return [
    ...(destructor ? [evaluate(callRoutine(cx, destructor, [], site, address).code)] : []),
    ...fieldsOf(type.record, address, site).flatMap(({ field }) => destroy(cx, field)),
  ];
}
