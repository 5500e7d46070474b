/** Parses expressions. */
import type { Cursor } from './cursor.js';
import { parseRoutine } from './declarations.js';
import { charactersIn, numberIn } from './tokens.js';
import type { Term } from './tree.js';

const PRECEDENCE = new Map(
  ['..', '= <> < <= > >= in is', '+ - or xor', '* / div mod and shl shr as'].flatMap((operators, level) =>
    operators.split(' ').map((operator) => [operator, level]),
  ),
);

export function parseTerm(cursor: Cursor, lowest = 0): Term {
  const first = cursor.token;
  let left = cursor.nested(() => parseFactor(cursor));
  for (;;) {
    const { kind, text } = cursor.token;
    // Shifts are two tokens, because `>>` also closes nested generics.
    const isShift = cursor.at('<', '>') && cursor.peek(1).text === text;
    const operator = isShift ? (text === '<' ? 'shl' : 'shr') : text;
    const level = kind === 'name' ? undefined : PRECEDENCE.get(operator);
    if (level === undefined || level < lowest) return left;
    cursor.position += isShift ? 2 : 1;
    left = cursor.node(first, { kind: 'binary', operator, left, right: parseTerm(cursor, level + 1) });
  }
}

function parseFactor(cursor: Cursor): Term {
  const first = cursor.token;
  if (cursor.accept('not', '-', '+', '@')) {
    return cursor.node(first, { kind: 'unary', operator: first.text, operand: parseTerm(cursor, Infinity) });
  }
  let term = parsePrimary(cursor);
  for (;;) {
    if (cursor.accept('.')) {
      term = cursor.node(first, { kind: 'member', object: term, name: cursor.next().text });
    } else if (cursor.accept('^')) {
      term = cursor.node(first, { kind: 'unary', operator: '^', operand: term });
    } else if (cursor.accept('(')) {
      term = cursor.node(first, { kind: 'call', callee: term, arguments: parseItems(cursor, ')') });
    } else if (cursor.accept('[')) {
      for (const index of parseItems(cursor, ']')) term = cursor.node(first, { kind: 'index', object: term, index });
    } else if (!skipsTypeArguments(cursor)) {
      return term;
    }
  }
}

function skipsTypeArguments(cursor: Cursor): boolean {
  const { position } = cursor;
  if (cursor.skipTypeArguments() && cursor.at('.', '(', ')', ';', ',', 'and', 'or', 'then', 'else', 'do', 'end'))
    return true;
  cursor.position = position;
  return false;
}

function parseItems(cursor: Cursor, closer: string): Term[] {
  const items: Term[] = [];
  while (!cursor.accept(closer)) {
    if (cursor.accept(',')) continue;
    items.push(parseTerm(cursor));
    // The field widths of Write, and the named arguments of OLE.
    while (cursor.accept(':', ':=')) parseTerm(cursor);
    if (!cursor.at(',', closer)) cursor.fail();
  }
  return items;
}

function parsePrimary(cursor: Cursor): Term {
  if (cursor.peek(1).kind === 'name') cursor.acceptName('specialize');
  const first = cursor.token;
  if (first.kind === 'name') return cursor.node(first, { kind: 'name', name: cursor.name() });
  if (first.kind === 'number') return cursor.node(first, { kind: 'literal', value: numberIn(cursor.next()) });
  if (first.kind === 'string' || cursor.at('^')) {
    return cursor.node(first, { kind: 'literal', value: parseString(cursor) });
  }
  if (cursor.at('procedure', 'function')) {
    return cursor.node(first, { kind: 'anonymous', routine: parseRoutine(cursor, 'anonymous') });
  }
  if (cursor.accept('nil')) return cursor.node(first, { kind: 'literal', value: null });
  if (cursor.accept('[')) return cursor.node(first, { kind: 'set', items: parseItems(cursor, ']') });
  if (cursor.accept('inherited')) {
    return cursor.node(first, { kind: 'inherited', name: cursor.token.kind === 'name' ? cursor.name() : undefined });
  }
  if (cursor.accept('if')) {
    const test = parseTerm(cursor);
    cursor.expect('then');
    const then = parseTerm(cursor);
    cursor.expect('else');
    return cursor.node(first, { kind: 'conditional', test, then, else: parseTerm(cursor) });
  }
  cursor.expect('(');
  const inner = parseTerm(cursor);
  cursor.expect(')');
  return inner;
}

/** Joins pieces such as `'It''s'#13^J`. */
function parseString(cursor: Cursor): string {
  let value = '';
  for (let wasQuoted = false; ;) {
    if (cursor.token.kind === 'string') {
      const isQuoted = cursor.token.text[0] === "'";
      value += (wasQuoted && isQuoted ? "'" : '') + charactersIn(cursor.next());
      wasQuoted = isQuoted;
    } else if (cursor.accept('^')) {
      value += String.fromCharCode(cursor.next().text.charCodeAt(0) & 31);
    } else {
      return value;
    }
  }
}
