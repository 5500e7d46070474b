/** Expressions: names, literals, members and casts. Operators and calls have files of their own. */
import type { Expression, Site } from '../../../analysis/form/program.js';
import { textOf } from '../../../analysis/form/sites.js';
import { WINDOWS_CONSTANTS } from '../../../win32/constants.js';
import { findFunction } from '../../../win32/functions.js';
import {
  builtin,
  conditional,
  evaluate,
  literal,
  lostEscape,
  sequence,
  stringLiteral,
  unknown,
} from '../../shared/build.js';
import { discard, pure } from '../../shared/models.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { namedConstant, unknownConstant } from '../library/externals.js';
import { CONSTANTS } from '../library/index.js';
import { managedRoot } from '../library/managed.js';
import { lowerDelete, lowerNew } from '../library/memory.js';
import { wilAccessMask } from '../library/wil.js';
import { charactersIn, numberIn } from '../syntax/literals.js';
import { isUpperCase } from '../syntax/words.js';
import {
  BOOL,
  bytesOf,
  CHAR,
  constantIn,
  elementOf,
  INT,
  means,
  OPAQUE,
  SIZE,
  sizeOf,
  WCHAR,
  type CType,
} from '../types.js';
import { lowerCall } from './calls.js';
import type { LoweringContext } from './context.js';
import { convert, ownOperator, scalarOf } from './conversions.js';
import type { Declared } from './declarations.js';
import { namedType, typeOf, unqualified } from './declarators.js';
import { lowerLambda } from './functions.js';
import { readInitializer } from './initializers.js';
import { lowerAssignment, lowerBinary, lowerTest, lowerUnary, lowerUpdate } from './operators.js';
import { SIZE_OF_CONTAINER, SIZE_OF_POINTER, sizeOfPointer } from './sizes.js';
import { lowerStatements } from './statements.js';
import { addressOf, exposed, fieldAt, itemAt, referent, term, unseenConstructor, valueOf, type Term } from './terms.js';

export function lowerValue(cx: LoweringContext, node: Syntax): Expression {
  return scalarOf(cx, lowerTerm(cx, node));
}

export function lowerTerm(cx: LoweringContext, node: Syntax): Term {
  return cx.nested(() => lower(cx, node, cx.site(node)));
}

/** A field of a node that the grammar requires. */
export function operandOf(cx: LoweringContext, node: Syntax, field: string): Term {
  const operand = node.field(field);
  return operand ? lowerTerm(cx, operand) : term(unknown(), cx.site(node));
}

function lower(cx: LoweringContext, node: Syntax, site: Site): Term {
  switch (node.type) {
    case 'identifier':
    case 'true':
    case 'false':
    case 'null':
      return lowerName(cx, node.text, site);
    case 'qualified_identifier':
      return lowerQualified(cx, node, site);
    case 'this':
      return term(cx.self ?? unknown(), site, {
        kind: 'pointer',
        of: cx.record ? { kind: 'record', record: cx.record } : OPAQUE,
      });
    case 'number_literal':
      return lowerNumber(cx, node, site);
    case 'string_literal':
    case 'concatenated_string':
      return lowerString(cx, node, site);
    case 'parenthesized_expression':
      return node.children[0] ? { ...lowerTerm(cx, node.children[0]), site } : term(unknown(), site);
    case 'compound_statement':
      return term(
        sequence(
          cx.scoped(() => lowerStatements(cx, node.children)),
          unknown(),
        ),
        site,
      );
    case 'comma_expression': {
      const [left, right] = [operandOf(cx, node, 'left'), operandOf(cx, node, 'right')];
      if (left.code.kind === 'literal') return right;
      return term(sequence([evaluate(left.code)], valueOf(right)), right.site, decayed(right.type));
    }
    case 'conditional_expression': {
      const test = node.field('condition');
      const code = test ? lowerTest(cx, test) : unknown();
      const [then, otherwise] = [operandOf(cx, node, 'consequence'), operandOf(cx, node, 'alternative')];
      const type = decayed(then.code.kind === 'literal' && then.type.kind !== 'array' ? otherwise.type : then.type);
      return term(conditional(code, scalarOf(cx, then), scalarOf(cx, otherwise)), site, type);
    }
    case 'assignment_expression':
      return lowerAssignment(cx, node, site);
    case 'binary_expression':
      return lowerBinary(cx, node, site);
    case 'unary_expression':
    case 'pointer_expression':
      return lowerUnary(cx, node, site);
    case 'update_expression':
      return lowerUpdate(cx, node, site);
    case 'cast_expression':
      return cast(cx, operandOf(cx, node, 'value'), typeOf(cx, node.field('type')), site);
    case 'sizeof_expression': {
      const [type, value] = [node.field('type'), node.field('value')];
      return term((value ? sizeOfOperand(cx, value) : sizeOf(typeOf(cx, type))) ?? unknown(), site, SIZE);
    }
    case 'field_expression':
      return lowerField(cx, receiverOf(cx, node), node.field('field')?.text ?? '', site);
    case 'subscript_expression':
      return lowerSubscript(cx, node, site);
    case 'call_expression':
      return lowerCall(cx, node, site);
    case 'lambda_expression':
      return lowerLambda(cx, node);
    case 'new_expression':
      return lowerNew(cx, node, site);
    case 'delete_expression':
      return lowerDelete(cx, node, site);
    case 'compound_literal_expression':
      return construct(
        cx,
        typeOf(cx, node.field('type')),
        readInitializer(cx, node.field('value') ?? node).items,
        site,
      );
    case 'initializer_list':
      return node.children.length > 0
        ? term(unknown(...readInitializer(cx, node).items.map(exposed)), site)
        : term(literal(0), site);
    default:
      return term(
        unknown(
          ...node.children
            .filter((part) => /_expression$|^identifier$/.test(part.type))
            .map((part) => exposed(lowerTerm(cx, part))),
        ),
        site,
      );
  }
}

function decayed(type: CType): CType {
  return type.kind === 'array' ? { kind: 'pointer', of: type.of } : type.kind === 'record' ? OPAQUE : type;
}

function declaredTerm(
  declared: Declared | undefined,
  self: Expression | undefined,
  name: string,
  site: Site,
): Term | undefined {
  if (declared?.kind === 'value') return referent({ ...declared, site });
  return declared?.kind === 'field' ? fieldAt(self ?? unknown(), name, declared.type, site) : undefined;
}

export function lowerName(cx: LoweringContext, name: string, site: Site): Term {
  const declared = declaredTerm(cx.find(name), cx.self, name, site);
  if (declared) return declared;
  const known = CONSTANTS.get(name) ?? WINDOWS_CONSTANTS.get(name);
  if (known !== undefined) return term(literal(known), site, /^(true|false)$/.test(name) ? BOOL : INT);
  const routine = cx.file.ownRoutines(name).find(({ body, record }) => body && !record);
  if (routine) return term({ kind: 'function', definition: routine.definition }, site);
  const spelling = findFunction(name);
  if (spelling) return term(cx.file.library.refer({ kind: 'native', ...spelling }), site);
  return term(isUpperCase(name) || cx.file.sketch.isVerdict(name) ? namedConstant(name) : cx.undeclared(name), site);
}

function lowerQualified(cx: LoweringContext, node: Syntax, site: Site): Term {
  const { last, qualifier = '' } = unqualified(node);
  const mask = wilAccessMask(node.text);
  if (mask !== undefined) return term(literal(mask), site, INT);
  const root = managedRoot(cx, qualifier, last.text, site);
  if (root) return root;
  const isFileLevel = qualifier === '' || cx.file.isNamespace(qualifier);
  const declared = isFileLevel ? cx.file.global(last.text) : cx.file.recordNamed(qualifier)?.member(last.text);
  const known = declaredTerm(declared, cx.self, last.text, site);
  if (known ?? !qualifier) return known ?? lowerName(cx, last.text, site);
  const isConstant = /^k?[A-Z]|^npos$/.test(last.text);
  return term(isConstant ? namedConstant(node.text) : cx.undeclared(last.text), site);
}

function lowerNumber(cx: LoweringContext, node: Syntax, site: Site): Term {
  const [{ kind, text } = { kind: 'number', text: '0' }] = cx.fragment.tokensOf(node);
  const value = kind === 'character' ? charactersIn(text).charCodeAt(0) : numberIn(text);
  return term(Number.isInteger(value) ? literal(value) : unknown(), site, INT);
}

function lowerString(cx: LoweringContext, node: Syntax, site: Site): Term {
  const parts = cx.fragment.tokensOf(node).map((token) => token.text);
  const string = stringLiteral(parts.map((part) => charactersIn(part, lostEscape)).join(''));
  const of = parts.some((part) => part.startsWith('T'))
    ? cx.file.tchar
    : parts.some((part) => /^[Lu](?!8)/.test(part))
      ? WCHAR
      : CHAR;
  return term({ ...string, width: bytesOf(of) === 1 ? 1 : 2 }, site, {
    kind: 'array',
    of,
    length: literal(string.value.length + 1),
  });
}

/** The size of an expression, or of a type that has the shape of one. */
export function sizeOfOperand(cx: LoweringContext, node: Syntax): Expression | undefined {
  const name = /^(?:\( )*([A-Za-z_]\w*)(?: \))*$/.exec(node.text)?.[1];
  const isType = name !== undefined && (cx.find(name)?.kind ?? 'type') === 'type';
  const operand = isType ? term(unknown(), cx.site(node), namedType(cx, name) ?? OPAQUE) : lowerTerm(cx, node);
  const { type } = operand;
  const size = (type.kind === 'object' ? undefined : sizeOf(type)) ?? unknownConstant(`sizeof ${node.text}`);
  if (type.kind === 'opaque') cx.measured.set(textOf(cx.site(node)), { bytes: size });
  if (type.kind === 'object' && type.model.hasSize) return sizeOfPointer(operand, literal(SIZE_OF_CONTAINER));
  if (type.kind === 'object' && type.model.isSmartPointer) return sizeOfPointer(operand, literal(SIZE_OF_POINTER));
  return type.kind === 'pointer' ? sizeOfPointer(operand, size) : size;
}

export function cast(cx: LoweringContext, operand: Term, type: CType, site: Site): Term {
  if (means(type, 'void') && operand.code.kind === 'literal') return operand;
  if (means(type, 'void'))
    return term(
      builtin(
        discard,
        site,
        operand.type.kind === 'array' || operand.type.kind === 'record' ? literal(0) : operand.code,
      ),
      site,
      type,
    );
  if (type.kind === 'reference') return { ...operand, type: type.of, address: addressOf(operand) };
  const known = constantIn(operand.code);
  if (known !== undefined && known < 0 && type.kind === 'scalar' && type.is === undefined)
    return term(unknown(), site, type);
  const isComputed = means(type, 'bool') || type.kind === 'object' || type.kind === 'record';
  const code = isComputed ? convert(cx, operand, type) : scalarOf(cx, operand);
  // The site stays the operand's, so that messages name it without its casts.
  return {
    code,
    type: decayed(type),
    site: operand.site,
    uncast: operand.uncast ?? operand.type,
    isText: operand.type.kind === 'object' ? operand.type.model.isText : operand.isText,
    container: operand.container,
    isConstant: true,
  };
}

/** `T(a, b)` or `T{a, b}`. */
export function construct(cx: LoweringContext, type: CType, args: readonly Term[], site: Site): Term {
  const [first] = args;
  if (type.kind === 'object')
    return term(type.model.construct({ cx, type, args, site, form: 'parentheses' }), site, type);
  if (type.kind !== 'scalar' && type.kind !== 'pointer') return term(unseenConstructor(args, site), site);
  return first ? cast(cx, first, type, site) : term(literal(0), site, type);
}

/** The object before a `.` or `->`. */
export function receiverOf(cx: LoweringContext, node: Syntax): Term {
  const operand = operandOf(cx, node, 'argument');
  if (node.field('operator')?.type !== '->') return operand;
  const pointer = ownOperator(cx, operand, '->') ?? operand;
  return itemAt(
    pointer.type.kind === 'object' ? { ...pointer, type: { kind: 'pointer', of: pointer.type.of } } : pointer,
    literal(0),
    operand.site,
  );
}

function lowerField(cx: LoweringContext, object: Term, name: string, site: Site): Term {
  const { type } = object;
  if (type.kind === 'object') return type.model.field?.(object, name) ?? term(builtin(pure, site, object.code), site);
  // Each item of an array of structs is an object of its own.
  const address = object.code.kind === 'element' && !object.address ? object.code : addressOf(object);
  if (type.kind !== 'record')
    return fieldAt(address, name, (type.kind === 'opaque' && type.structure?.members.get(name)) || OPAQUE, site);
  const declared = type.record.member(name);
  // The members of a union share their storage, which is not modelled.
  if (type.record.isUnion) return fieldAt(unknown(address), name, declared?.type ?? OPAQUE, site);
  return declaredTerm(declared, address, name, site) ?? fieldAt(address, name, OPAQUE, site);
}

function lowerSubscript(cx: LoweringContext, node: Syntax, site: Site): Term {
  const base = operandOf(cx, node, 'argument');
  const position = node.field('index') ?? node.field('indices')?.children[0];
  const index = position ? lowerTerm(cx, position) : term(unknown(), site);
  const { type } = base;
  if (type.kind === 'object') {
    const item = itemAt(term(base.code, site, { kind: 'pointer', of: type.of }), valueOf(index), site);
    return constantIn(index.code) === 0 && type.model.hasSize ? { ...item, container: base.site } : item;
  }
  // A numbered item of a member is the same item each time, whether the member is an array or a container.
  const isNumberedItem = base.code.kind === 'member' && index.type.kind === 'scalar' && !means(index.type, 'key');
  if (elementOf(type) ?? (!cx.file.isCpp || isNumberedItem)) return itemAt(base, valueOf(index), site);
  // It may be a container, which keeps what is stored in it.
  return itemAt(term(unknown(exposed(base), exposed(index)), site), literal(0), site);
}
