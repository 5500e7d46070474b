/** Parses types. */
import type { Cursor } from './cursor.js';
import { parseMembers, parseParameters } from './declarations.js';
import { parseTerm } from './terms.js';
import type { Declarations, TypeName } from './tree.js';

const OTHER: TypeName = { kind: 'other' };

export function parseType(cursor: Cursor): TypeName {
  return cursor.nested(() => {
    while (cursor.acceptName('packed', 'bitpacked', 'type', 'specialize'));
    if (cursor.accept('^')) return { kind: 'pointer', to: parseType(cursor) };
    if (cursor.accept('array')) return parseArray(cursor);
    if (cursor.acceptName('record', 'class', 'object', 'interface', 'dispinterface', 'helper')) {
      return parseStructure(cursor);
    }
    if (cursor.peek(1).text === 'to' && cursor.acceptName('reference')) cursor.next();
    if (cursor.accept('procedure', 'function')) return skipProcedural(cursor);
    if (cursor.token.kind === 'name' && !/^(\.\.|\(|[-+*])$/.test(cursor.peek(1).text)) return parseNamed(cursor);
    cursor.skipTo(';', '=', 'end');
    return OTHER;
  });
}

function parseNamed(cursor: Cursor): TypeName {
  let name = cursor.name();
  while (cursor.accept('.')) name = cursor.next().text;
  const argument = cursor.peek(1).text;
  if (cursor.skipTypeArguments() && name === 'tarray') return { kind: 'array', of: { kind: 'named', name: argument } };
  if (!cursor.at('[')) return { kind: 'named', name };
  // A short string.
  cursor.skipBrackets();
  return OTHER;
}

function parseArray(cursor: Cursor): TypeName {
  const dimensions = cursor.accept('[') ? cursor.list(() => parseTerm(cursor)) : [undefined];
  cursor.accept(']');
  cursor.expect('of');
  const item = cursor.accept('const') ? OTHER : parseType(cursor);
  return dimensions.reduceRight<TypeName>((of, bounds) => ({ kind: 'array', bounds, of }), item);
}

function skipProcedural(cursor: Cursor): TypeName {
  parseParameters(cursor);
  if (cursor.accept(':')) parseType(cursor);
  if (cursor.accept('of', 'is')) cursor.next();
  return OTHER;
}

function parseStructure(cursor: Cursor): TypeName {
  const opener = cursor.peek(-1).text;
  if (cursor.accept('of')) cursor.skipTo(';');
  if (cursor.at(';')) return OTHER;
  while (cursor.acceptName('abstract', 'sealed', 'helper'));
  let parent = cursor.accept('(') ? parseType(cursor) : undefined;
  if (parent) {
    cursor.skipTo();
    cursor.next();
  }
  if (cursor.accept('for')) parent = parseType(cursor);
  const members: Declarations = new Map();
  if (!cursor.at(';')) parseMembers(cursor, members);
  const kind = opener === 'record' || opener === 'object' ? 'record' : 'class';
  return { kind, parent: parent?.kind === 'named' ? parent.name : undefined, members };
}
