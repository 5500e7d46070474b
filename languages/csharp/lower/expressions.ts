import type { Expression } from '../../../analysis/form/program.js';
import {
  assign,
  binary,
  builtin,
  conditional,
  evaluate,
  isNull,
  literal,
  sequence,
  unknown,
  variable,
} from '../../shared/build.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { encodedAs } from '../library/text.js';
import { identifierOf, nameOf } from '../declarations.js';
import { integerValue, stringValue, unescape } from '../syntax/lexical.js';
import { termOf, type Term, type TermOf } from '../syntax/terms.js';
import { sizeOf, type Type } from '../syntax/types.js';
import { lowerCall } from './calls.js';
import { lowerArray, lowerNew, lowerRecord } from './creation.js';
import { lowerIndex } from './indexing.js';
import { memberOf, resolveName } from './names.js';
import { asText, lowerBinary, lowerCast, lowerUnary, siteOf } from './operators.js';
import { lowerSwitchExpression } from './patterns.js';
import { lowerQuery } from './queries.js';
import { readLocal, type CSharpScope, type Typed } from './scope.js';

/** `expected` gives a type to `default`, `new()` and `[...]`. */
export function lower(node: Syntax, scope: CSharpScope, expected?: Type): Typed {
  return lowerTerm(termOf(node), scope, expected);
}

/** The operands of `?.` that have been found not to be null, while the rest of their chain is lowered. */
const guarded = new WeakMap<Term, Typed>();

export function lowerTerm(term: Term, scope: CSharpScope, expected?: Type): Typed {
  return (
    guarded.get(term) ?? scope.deeper(() => lowerNullConditional(term, scope) ?? lowerPlain(term, scope, expected))
  );
}

/** A null skips all the rest of the chain. The null that results is the program's own: the registry's was tested. */
function lowerNullConditional(chain: Term, scope: CSharpScope): Typed | undefined {
  let first: Term | undefined;
  for (let link = chain; isLink(link) && !guarded.has(link.operand); link = link.operand) {
    if (link.operator.startsWith('?')) first = link.operand;
  }
  if (!first) return undefined;
  const { value, type } = lowerTerm(first, scope);
  const held = variable(scope.temporary());
  guarded.set(first, { value: held, type });
  const rest = lowerTerm(chain, scope);
  guarded.delete(first);
  const result = sequence([evaluate(assign(held, value))], conditional(isNull(held), literal(null), rest.value));
  return { value: result, type: sizeOf(rest.type) ? `${rest.type}?` : rest.type };
}

function isLink(term: Term): term is TermOf<'member' | 'applied' | 'postfix'> {
  return term.kind === 'member' || ((term.kind === 'applied' || term.kind === 'postfix') && term.operator !== 'switch');
}

function lowerPlain(term: Term, scope: CSharpScope, expected: Type): Typed {
  switch (term.kind) {
    case 'atom':
      return ATOMS[term.node.type]?.(term.node, scope, expected) ?? lowerUnknown(term.node, scope);
    case 'prefix':
    case 'postfix':
      return lowerUnary(term, scope);
    case 'cast':
      return lowerCast(lowerTerm(term.operand, scope), scope.typeOf(term.type), siteOf(term), scope);
    case 'binary':
      return lowerBinary(term, scope, expected);
    case 'member':
      return memberOf(lowerTerm(term.operand, scope), identifierOf(term.name), siteOf(term), scope);
    case 'applied':
      if (term.operator === '(') return lowerCall(term, scope);
      if (term.operator !== 'switch') return lowerIndex(term, scope);
      return lowerSwitchExpression(lowerTerm(term.operand, scope), term.list, scope, expected);
    case 'ternary': {
      const test = lowerTerm(term.test, scope).value;
      const [then, otherwise] = [lower(term.then, scope, expected), lowerTerm(term.else, scope, expected)];
      const type = then.type === 'null' ? otherwise.type : (then.type ?? otherwise.type);
      return { value: conditional(test, then.value, otherwise.value), type };
    }
  }
}

/** Whatever variables it mentions go out of sight. */
function lowerUnknown(node: Syntax, scope: CSharpScope): Typed {
  const locals = node.descendants('identifier').flatMap((name) => scope.local(identifierOf(name)) ?? []);
  return { value: unknown(...locals.map((local) => readLocal(local).value)) };
}

function lowerString(node: Syntax): Typed {
  if (!/u8$/i.test(node.text)) return { value: literal(stringValue(node.text)), type: 'string' };
  return { value: builtin(encodedAs(1), node.site, literal(stringValue(node.text.slice(0, -2)))), type: 'Span<byte>' };
}

function lowerInterpolated(node: Syntax, scope: CSharpScope): Typed {
  const isVerbatim = /^\$?@/.test(node.text);
  const pieces = node.children.flatMap((part): Expression[] => {
    if (part.type === 'string_content') return [literal(part.text)];
    if (part.type === 'escape_sequence') return [literal(isVerbatim ? part.text : unescape(part.text))];
    const hole = part.children.find(({ type }) => !type.startsWith('interpolation_'));
    return hole ? [asText(lower(hole, scope), hole.site)] : [];
  });
  return { value: pieces.reduce((text, piece) => binary('concat', text, piece), literal('')), type: 'string' };
}

function lowerInteger({ text }: Syntax): Typed {
  const value = integerValue(text);
  const isUnsigned = /u/i.test(text) || (value > 0x7fffffff && value <= 0xffffffff && !/l/i.test(text));
  return {
    value: literal(value),
    type: (isUnsigned ? 'u' : '') + (/l/i.test(text) || value > 0xffffffff ? 'long' : 'int'),
  };
}

function defaultOf(type: Type): Typed {
  return { value: literal(sizeOf(type) ? 0 : null), type };
}

type Lowering = (node: Syntax, scope: CSharpScope, expected: Type) => Typed | undefined;

const inner: Lowering = ({ children: [operand] }, scope, expected) => {
  const { value, type, store } = operand ? lower(operand, scope, expected) : { value: unknown() };
  return { value, type, store };
};
const lowerThis = (scope: CSharpScope, type: Type) => ({
  value: scope.method.self ? variable(scope.method.self) : unknown(),
  type,
});
const lowerName: Lowering = (node, scope) => resolveName(identifierOf(node.field('name') ?? node), node.site, scope);
const lowerLambda: Lowering = (node, scope) => {
  const routine = scope.unit.innerRoutine(node, scope.method.routine, scope);
  return { value: { kind: 'function', definition: scope.unit.definitionOf(routine) } };
};

const ATOMS: Readonly<Record<string, Lowering>> = {
  identifier: lowerName,
  generic_name: lowerName,
  predefined_type: lowerName,
  alias_qualified_name: lowerName,
  this: (_, scope) => lowerThis(scope, scope.method.routine.owner?.name),
  base: (_, scope) => lowerThis(scope, scope.method.routine.owner?.bases[0]),
  null_literal: () => ({ value: literal(null), type: 'null' }),
  boolean_literal: ({ text }) => ({ value: literal(text === 'true'), type: 'bool' }),
  integer_literal: lowerInteger,
  character_literal: ({ text }) => ({ value: literal(stringValue(text).charCodeAt(0)), type: 'char' }),
  string_literal: lowerString,
  verbatim_string_literal: lowerString,
  raw_string_literal: (node) => (node.text.includes('\n') ? { value: unknown(), type: 'string' } : lowerString(node)),
  interpolated_string_expression: lowerInterpolated,
  parenthesized_expression: inner,
  checked_expression: inner,
  default_expression: (node, scope, expected) => defaultOf(scope.typeOf(node.field('type')) ?? expected),
  sizeof_expression(node, scope) {
    const bytes = sizeOf(scope.typeOf(node.field('type')));
    return { value: bytes ? literal(bytes) : unknown(), type: 'int' };
  },
  typeof_expression: (node, scope) => ({
    value: literal(node.text),
    type: `typeof ${scope.typeOf(node.field('type'))}`,
  }),
  throw_expression({ children: [exception], site }, scope) {
    return { value: sequence([{ kind: 'throw', value: exception && lower(exception, scope).value, site }], unknown()) };
  },
  declaration_expression: (node, scope) => readLocal(scope.declare(nameOf(node), scope.typeOf(node.field('type')))),
  lambda_expression: lowerLambda,
  anonymous_method_expression: lowerLambda,
  object_creation_expression: lowerNew,
  implicit_object_creation_expression: lowerNew,
  array_creation_expression: lowerArray,
  implicit_array_creation_expression: lowerArray,
  stackalloc_expression: lowerArray,
  implicit_stackalloc_expression: lowerArray,
  initializer_expression: lowerArray,
  collection_expression: lowerArray,
  tuple_expression: lowerRecord,
  anonymous_object_creation_expression: lowerRecord,
  query_expression: lowerQuery,
};
