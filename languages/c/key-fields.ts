/** The private fields of a class that hold a key, and what its methods do with them. */
import { findFunction } from '../../win32/functions.js';
import { CREGKEY } from '../../win32/wrappers/atl.js';
import type { RecordType } from './records.js';
import type { Routine } from './routine.js';
import type { SourceFile } from './symbols.js';
import type { Compound, Unit } from './syntax/outline.js';
import { spellingsIn } from './syntax/tokens.js';
import { isKeyType } from './syntax/words.js';

export interface KeyField {
  readonly name: string;
  /** Something may close its key, or give it to code that does. */
  readonly isReleased: boolean;
}

export interface KeyClass {
  readonly constructors: readonly Routine[];
  /** Those that nothing but the constructors assigns. */
  readonly fields: readonly KeyField[];
}

type Use = 'reads' | 'releases' | 'assigns';

const METHODS: Readonly<Record<string, { readonly operation: string } | undefined>> = CREGKEY;

function useAt(tokens: readonly string[], at: number): Use {
  const [callee = '', before = '', after = '', member = ''] = [
    tokens[at - 2],
    tokens[at - 1],
    tokens[at + 1],
    tokens[at + 2],
  ];
  const operation =
    after === '.' ? METHODS[member]?.operation : before === '(' ? findFunction(callee)?.api.operation : undefined;
  if (operation === 'close') return 'releases';
  if (operation !== undefined) return after === '.' && operation === 'open' ? 'assigns' : 'reads';
  if (before === 'return') return 'releases';
  // Any other function may take it by reference.
  return /^([=!]=|!)$/.test(before) || /^[=!]=$/.test(after) || (callee === 'if' && after === ')')
    ? 'reads'
    : 'assigns';
}

function privateKeys({ head, members }: Compound, { text }: SourceFile): string[] {
  let isPrivate = spellingsIn(text, head).includes('class');
  return members.flatMap((unit) => {
    const tokens = spellingsIn(text, {
      start: unit.start,
      end: unit.isFunction ? (unit.braces?.start ?? unit.end) : unit.end,
    });
    const label = tokens.findLast((word) => /^(public|protected|private)$/.test(word));
    if (label) isPrivate = label === 'private';
    const type = tokens.findIndex(isKeyType);
    const isField = isPrivate && type >= 0 && !tokens.some((word) => /^([(*&[,]|static)$/.test(word));
    return isField ? tokens.slice(type + 1, type + 2) : [];
  });
}

/** All its methods, unless one is defined where it cannot be seen, or a friend may do their work. */
function methodsOf(record: RecordType, compound: Compound, linted: SourceFile): Routine[] | undefined {
  const { file } = record;
  const outside = linted.sketch.unitsNaming(record.name).filter(({ isFunction }) => isFunction);
  const inside = compound.members.filter(({ isFunction }) => isFunction);
  const methods = [
    ...inside.map((unit) => file.routineAt(unit)),
    ...outside.map((unit) => linted.routineAt(unit)),
  ].filter((method) => method.record === record);
  const isAccountedFor = (unit: Unit): boolean => {
    const tokens = spellingsIn(file.text, unit);
    if (tokens.includes('friend')) return false;
    if (unit.isFunction || !tokens.includes('(') || /^(default|delete|0)$/.test(tokens.at(-2) ?? '')) return true;
    return record.overloads(file.routineAt(unit).head.name).every(({ body }) => body);
  };
  return compound.members.every(isAccountedFor) ? methods : undefined;
}

export function keyClassOf(record: RecordType): KeyClass | undefined {
  const { compound, file } = record;
  const names = compound && record.holdsKey ? privateKeys(compound, file) : [];
  const methods = compound && names.length > 0 ? methodsOf(record, compound, file.program.linted) : undefined;
  if (!methods) return undefined;
  // An edit to any method may add an assignment.
  file.program.lowering(undefined, () => methods.forEach((method) => file.program.noteUse(method)));

  const constructors = methods.filter(({ head }) => head.name === record.name);
  const fields = names.flatMap((name) => {
    const uses = methods.flatMap((method) => {
      const tokens = spellingsIn(method.file.text, method.unit);
      const all = tokens.flatMap((word, at) => (word === name ? useAt(tokens, at) : []));
      // A constructor may close a key that it opened by mistake, and a destructor may clear the field.
      if (constructors.includes(method)) return [];
      return method.head.name.startsWith('~') ? all.map((use) => (use === 'assigns' ? 'releases' : use)) : all;
    });
    return uses.includes('assigns') ? [] : { name, isReleased: uses.includes('releases') };
  });
  return constructors.length > 0 && fields.length > 0 ? { constructors, fields } : undefined;
}
