/** Parses statements. */
import type { Cursor } from './cursor.js';
import { parseTerm } from './terms.js';
import type { CaseArm, Command, CommandShape, Handler, Term } from './tree.js';
import { parseType } from './types.js';

const CLOSERS = ['end', 'until', 'except', 'finally', 'else', 'finalization'];

/** Statements up to the keyword that closes them, which is not taken. */
export function parseCommands(cursor: Cursor): Command {
  const first = cursor.token;
  const body: Command[] = [];
  do body.push(parseCommand(cursor));
  while (cursor.accept(';'));
  if (!cursor.at(...CLOSERS)) cursor.fail();
  return cursor.node(first, { kind: 'block', body });
}

export function parseCommand(cursor: Cursor): Command {
  const first = cursor.token;
  const shape = cursor.nested(() => parseShape(cursor));
  return cursor.node(first, shape);
}

function parseShape(cursor: Cursor): CommandShape {
  if (cursor.at(';', ...CLOSERS) || cursor.token.text === 'otherwise') return { kind: 'block', body: [] };
  if (cursor.peek(1).text === ':') {
    const label = cursor.next().text;
    return { kind: 'labelled', label, body: after(cursor, ':', parseCommand) };
  }
  if (cursor.at('asm')) return cursor.skipBlock() ? { kind: 'block', body: [] } : cursor.fail();
  const parse = cursor.token.kind === 'keyword' ? STATEMENTS.get(cursor.token.text) : undefined;
  if (!parse) return parseSimple(cursor);
  cursor.next();
  return parse(cursor);
}

function after<T>(cursor: Cursor, keyword: string, parse: (cursor: Cursor) => T): T {
  cursor.expect(keyword);
  return parse(cursor);
}

function ended<T>(cursor: Cursor, parsed: T): T {
  cursor.expect('end');
  return parsed;
}

const parseTerms = (cursor: Cursor): Term[] => cursor.list(() => parseTerm(cursor));

const STATEMENTS = new Map<string, (cursor: Cursor) => CommandShape>(
  Object.entries<(cursor: Cursor) => CommandShape>({
    begin: (cursor) => ended(cursor, parseCommands(cursor)),
    if: (cursor) => ({
      kind: 'if',
      test: parseTerm(cursor),
      then: after(cursor, 'then', parseCommand),
      else: cursor.accept('else') ? parseCommand(cursor) : undefined,
    }),
    while: (cursor) => ({ kind: 'while', test: parseTerm(cursor), body: after(cursor, 'do', parseCommand) }),
    repeat: (cursor) => ({ kind: 'repeat', body: parseCommands(cursor), test: after(cursor, 'until', parseTerm) }),
    with: (cursor) => ({ kind: 'with', subjects: parseTerms(cursor), body: after(cursor, 'do', parseCommand) }),
    goto: (cursor) => ({ kind: 'goto', label: cursor.next().text }),
    for: parseFor,
    case: parseCase,
    try: parseTry,
    raise: parseRaise,
    var: parseInlineVariable,
    const: parseInlineVariable,
  }),
);

function parseSimple(cursor: Cursor): CommandShape {
  const target = parseTerm(cursor);
  const operator = cursor.token.text;
  if (cursor.accept(':=')) return { kind: 'assign', target, value: parseTerm(cursor) };
  if (!cursor.accept('+=', '-=', '*=', '/=')) return { kind: 'call', call: target };
  const right = parseTerm(cursor);
  const value = cursor.node(target, { kind: 'binary', operator: operator.charAt(0), left: target, right });
  return { kind: 'assign', target, value };
}

function parseInlineVariable(cursor: Cursor): CommandShape {
  const names = cursor.list(() => cursor.name());
  const type = cursor.accept(':') ? parseType(cursor) : undefined;
  return { kind: 'var', names, type, value: cursor.accept(':=', '=') ? parseTerm(cursor) : undefined };
}

function parseFor(cursor: Cursor): CommandShape {
  const declares = cursor.accept('var');
  const counter = cursor.node(cursor.token, { kind: 'name', name: cursor.name() });
  if (cursor.accept(':')) parseType(cursor);
  if (!cursor.accept(':=', 'in')) cursor.fail();
  const from = parseTerm(cursor);
  const step = cursor.at('downto') ? -1 : 1;
  const to = cursor.accept('to', 'downto') ? ({ step, limit: parseTerm(cursor) } as const) : undefined;
  return { kind: 'for', declares, counter, from, to, body: after(cursor, 'do', parseCommand) };
}

function parseCase(cursor: Cursor): CommandShape {
  const subject = parseTerm(cursor);
  cursor.expect('of');
  const arms: CaseArm[] = [];
  while (!cursor.at('end') && !cursor.acceptName('else', 'otherwise')) {
    if (!cursor.accept(';')) arms.push({ labels: parseTerms(cursor), body: after(cursor, ':', parseCommand) });
  }
  return ended(cursor, { kind: 'case', subject, arms, else: parseCommands(cursor) });
}

function parseTry(cursor: Cursor): CommandShape {
  const body = parseCommands(cursor);
  if (cursor.accept('finally')) return ended(cursor, { kind: 'finally', body, finalizer: parseCommands(cursor) });
  cursor.expect('except');
  const handlers: Handler[] = [];
  while (cursor.peek(1).kind === 'name' && cursor.acceptName('on')) {
    const name = cursor.peek(1).text === ':' ? cursor.name() : undefined;
    cursor.skipTo('do');
    handlers.push({ name, body: after(cursor, 'do', parseCommand) });
    while (cursor.accept(';'));
  }
  if (handlers.length === 0 || cursor.accept('else')) handlers.push({ body: parseCommands(cursor) });
  return ended(cursor, { kind: 'except', body, handlers });
}

function parseRaise(cursor: Cursor): CommandShape {
  const value = cursor.at(';', ...CLOSERS) ? undefined : parseTerm(cursor);
  if (cursor.acceptName('at')) parseTerms(cursor);
  return { kind: 'raise', value };
}
