/** Parses declarations. One that makes no sense is skipped, and bodies are left until they are needed. */
import { SyntaxProblem } from '../../shared/parsing.js';
import { parseCommand, parseCommands } from './commands.js';
import { Cursor } from './cursor.js';
import { parseTerm } from './terms.js';
import { charactersIn, type Token } from './tokens.js';
import type { Command, Declaration, Declarations, Parameter, Routine, Term, TypeName } from './tree.js';
import { parseType } from './types.js';

const MOST_STRINGS = 32;

/** Where a routine stands, which decides whether a body follows its heading. */
type Position = 'heading' | 'definition' | 'anonymous';

const SECTIONS = ['const', 'resourcestring', 'type', 'var', 'threadvar'];
const ROUTINES = ['procedure', 'function', 'constructor', 'destructor'];
const VISIBILITIES = ['strict', 'private', 'protected', 'public', 'published', 'automated'];
const DIRECTIVES = new Set(
  `abstract alias assembler cdecl cppdecl default deprecated dispid dynamic experimental export external far final
  forward inline library local message mwpascal near noreturn nostackframe overload override pascal platform
  register reintroduce safecall static stdcall unsafe varargs virtual winapi`.split(/\s+/),
);

export interface ParsedUnit {
  readonly declarations: Declarations;
  /** The names that the interface declares. */
  readonly exported: ReadonlySet<string>;
  /** The units in its `uses` clauses, in their order. */
  readonly uses: readonly string[];
  /** The main block, `initialization` and `finalization`. */
  readonly blocks: readonly Routine[];
}

export function parseUnit(tokens: readonly Token[]): ParsedUnit {
  const cursor = new Cursor(tokens);
  const declarations: Declarations = new Map();
  const blocks: Routine[] = [];
  let exported = new Set<string>();
  let position: Position = 'definition';
  while (!cursor.done) {
    parseSections(cursor, declarations, position);
    const first = cursor.token;
    if (cursor.at('begin', 'initialization', 'finalization')) {
      const body = later(cursor, (inside) => (inside.next(), parseCommands(inside)));
      if (first.text === 'begin') cursor.skipBlock();
      else
        do cursor.next();
        while (!cursor.done && !cursor.at('finalization'));
      const name = first.text === 'begin' ? 'the main block' : first.text;
      blocks.push(cursor.node(first, { kind: 'routine', name, nameRange: first, locals: new Map(), body }));
      if (cursor.at('.')) break;
    } else if (cursor.accept('interface', 'implementation')) {
      position = first.text === 'interface' ? 'heading' : 'definition';
      exported = new Set(declarations.keys());
    } else if (cursor.next().text === 'end' && cursor.at('.')) {
      break;
    }
  }
  return { declarations, exported, uses: usesIn(tokens), blocks };
}

function usesIn(tokens: readonly Token[]): string[] {
  let clauses = '';
  let isInside = false;
  for (const { kind, text } of tokens) {
    if (isInside && kind !== 'string' && kind !== 'keyword') clauses += text;
    isInside = isInside ? text !== ';' : kind === 'keyword' && text === 'uses';
  }
  return clauses.split(/[,;]/).filter(Boolean);
}

function later(cursor: Cursor, parse: (cursor: Cursor) => Command): () => Command {
  const { tokens, position } = cursor;
  return () => parse(new Cursor(tokens, position));
}

function add(declarations: Declarations, name: string, declaration: Declaration): void {
  const others = declarations.get(name);
  if (others && declaration.kind === 'routine') others.push(declaration);
  else declarations.set(name, [declaration]);
}

/** Gives `undefined` after a syntax error, and goes on from the next semicolon. */
function tolerate<T>(cursor: Cursor, parse: () => T): T | undefined {
  const { position } = cursor;
  try {
    return parse();
  } catch (error) {
    if (!(error instanceof SyntaxProblem)) throw error;
    if (cursor.position === position) cursor.next();
    cursor.skipTo(';', 'begin', 'end', ...ROUTINES);
    return undefined;
  }
}

/** The members of a class or record, with its `end`. */
export function parseMembers(cursor: Cursor, members: Declarations): void {
  while (!cursor.done && !cursor.accept('end') && !cursor.at('implementation', 'begin')) {
    if (cursor.accept('case')) cursor.skipTo('of');
    parseSections(cursor, members, 'heading', 'var');
    // The labels and brackets of a variant record.
    if (!cursor.at('end', 'case', 'implementation', 'begin')) cursor.next();
  }
}

/** Stops at the first token that can begin no declaration. */
function parseSections(cursor: Cursor, into: Declarations, position: Position, section?: string): void {
  for (;;) {
    const { kind, text } = cursor.token;
    const following = cursor.peek(1).text;
    if (cursor.accept(';', 'class') || (text === 'generic' && !/^[:=,]$/.test(following) && cursor.next())) continue;
    if (cursor.accept(...SECTIONS)) {
      section = text;
    } else if (cursor.at('[')) {
      cursor.skipBrackets();
    } else if (cursor.accept('uses', 'label', 'exports')) {
      cursor.skipTo(';');
    } else if (cursor.at(...ROUTINES) || (text === 'operator' && following !== ',' && following !== ':')) {
      const routine = tolerate(cursor, () => cursor.nested(() => parseRoutine(cursor, position)));
      if (routine) add(into, routine.owner ? `${routine.owner}.${routine.name}` : routine.name, routine);
    } else if (cursor.accept('property')) {
      tolerate(cursor, () => parseProperty(cursor, into));
    } else if (kind !== 'name' || !section) {
      return;
    } else if (/^[:=,<]$/.test(following)) {
      const current = section;
      tolerate(cursor, () => parseEntry(cursor, into, current));
    } else {
      if (VISIBILITIES.includes(text)) section = 'var';
      cursor.next();
      if (DIRECTIVES.has(text)) cursor.skipTo(';', 'end', 'begin');
    }
  }
}

function parseEntry(cursor: Cursor, into: Declarations, section: string): void {
  const nameRange = cursor.token;
  const names = cursor.list(() => cursor.name());
  let declaration: Declaration;
  if (section === 'type') {
    if (!cursor.skipTypeArguments() || cursor.at('=')) cursor.expect('=');
    declaration = { kind: 'type', type: parseType(cursor) };
  } else if (section.endsWith('var')) {
    cursor.expect(':');
    const type = parseType(cursor);
    const initial = cursor.accept('=') ? parseInitializer(cursor) : undefined;
    declaration = { kind: 'variable', type, initial, isAlias: cursor.token.text === 'absolute' };
    // Another name for the same memory: neither can be followed.
    const [aliased] = declaration.isAlias ? (into.get(cursor.peek(1).text) ?? []) : [];
    if (aliased?.kind === 'variable') add(into, cursor.peek(1).text, { ...aliased, isAlias: true });
  } else {
    const type = cursor.accept(':') ? parseType(cursor) : undefined;
    cursor.expect('=');
    declaration = { kind: 'constant', type, nameRange, value: type ? parseInitializer(cursor) : parseTerm(cursor) };
  }
  for (const name of names) add(into, name, declaration);
  cursor.skipTo(';', 'end', 'begin');
}

/** The contents of an array or record are passed over, unless they are a few strings. */
function parseInitializer(cursor: Cursor): Term {
  const first = cursor.token;
  if (!cursor.at('(')) return parseTerm(cursor);
  let count = 0;
  while (
    count < MOST_STRINGS &&
    cursor.peek(2 * count + 1).kind === 'string' &&
    cursor.peek(2 * count + 2).text === ','
  )
    count++;
  if (cursor.peek(2 * count + 1).kind === 'string' && cursor.peek(2 * count + 2).text === ')') {
    cursor.next();
    const items = cursor.list(() => parseTerm(cursor));
    cursor.next();
    return cursor.node(first, { kind: 'set', items });
  }
  cursor.skipTo(';');
  return cursor.node(first, { kind: 'name', name: '' });
}

function parseProperty(cursor: Cursor, into: Declarations): void {
  const name = cursor.name();
  const isIndexed = cursor.at('[');
  cursor.skipBrackets();
  const type = cursor.accept(':') ? parseType(cursor) : undefined;
  const reads = cursor.acceptName('read') ? cursor.name() : undefined;
  const writes = cursor.acceptName('write') ? cursor.name() : reads;
  add(into, name, {
    kind: 'property',
    type: isIndexed ? undefined : type,
    field: reads === writes ? reads : undefined,
  });
  cursor.skipTo(';', 'end');
}

export function parseParameters(cursor: Cursor): Parameter[] | undefined {
  if (!cursor.accept('(')) return undefined;
  const parameters: Parameter[] = [];
  while (!cursor.accept(')')) {
    cursor.skipBrackets();
    let mode: Parameter['mode'] = 'value';
    if (cursor.accept('var') || (cursor.peek(1).kind === 'name' && cursor.acceptName('out'))) mode = 'var';
    else if (cursor.acceptName('const', 'constref')) mode = 'const';
    cursor.skipBrackets();
    const names = cursor.list(() => cursor.name());
    const type: TypeName | undefined = cursor.accept(':') ? parseType(cursor) : undefined;
    const preset: Term | undefined = cursor.accept('=') ? parseTerm(cursor) : undefined;
    for (const name of names) parameters.push({ name, mode: type ? mode : 'var', type, default: preset });
    cursor.accept(';');
  }
  return parameters;
}

export function parseRoutine(cursor: Cursor, position: Position): Routine {
  const first = cursor.next();
  const path: Token[] = [];
  if (position !== 'anonymous') {
    do {
      path.push(cursor.next());
      cursor.skipTypeArguments();
    } while (cursor.accept('.'));
  }
  const nameRange = path.at(-1) ?? first;
  const parameters = parseParameters(cursor);
  // Free Pascal's operators name their result.
  if (first.text === 'operator' && cursor.token.kind === 'name') cursor.next();
  const returns = cursor.accept(':') ? parseType(cursor) : undefined;
  const directives = parseDirectives(cursor);

  const locals: Declarations = new Map();
  let body: Routine['body'];
  if (position !== 'heading' && !directives.has('forward') && !directives.has('external')) {
    parseSections(cursor, locals, 'definition');
    body = later(cursor, (inside) => (inside.at('begin', 'asm') ? parseCommand(inside) : inside.fail()));
    cursor.skipBlock();
  }
  return cursor.node(first, {
    kind: 'routine',
    name: nameRange.text,
    nameRange,
    owner: path.at(-2)?.text,
    parameters,
    returns,
    isConstructor: first.text === 'constructor',
    isVirtual: ['virtual', 'dynamic', 'override'].some((directive) => directives.has(directive)),
    external: directives.has('external') ? (directives.get('name') ?? nameRange.text) : undefined,
    locals,
    body,
  });
}

/** The words after a heading, each with the string that follows it. */
function parseDirectives(cursor: Cursor): Map<string, string | undefined> {
  const directives = new Map<string, string | undefined>();
  for (;;) {
    cursor.accept(';');
    const isField = /^[:,]$/.test(cursor.peek(1).text);
    // A lone word is a calling convention behind a macro.
    const isDirective =
      DIRECTIVES.has(cursor.token.text) ||
      (cursor.token.kind === 'name' && cursor.peek(1).text === ';') ||
      (cursor.token.text === 'public' && cursor.peek(2).kind === 'string');
    if (!isDirective || isField) return directives;
    while (!cursor.done && !cursor.at(';', 'begin', 'end', 'var', 'const')) {
      const { text } = cursor.next();
      directives.set(text, cursor.token.kind === 'string' ? charactersIn(cursor.token) : undefined);
    }
  }
}
