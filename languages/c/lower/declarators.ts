/** Reads types and declarators. */
import type { Syntax } from '../../tree-sitter/syntax.js';
import { libraryType } from '../library/classes.js';
import { windowsStructure } from '../library/structures.js';
import { THIS_COMPOUND } from '../declarations.js';
import { KEY, OPAQUE, pointerTo, sizedType, standardType, type CType } from '../types.js';
import type { LoweringContext } from './context.js';
import { lowerValue, lowerTerm } from './expressions.js';

export const AUTO: CType = { kind: 'opaque' };

export interface Declarator {
  readonly name?: string;
  readonly type: CType;
  /** An expression, or a list in braces or parentheses. */
  readonly initializer?: Syntax;
  /** It declares a function, or reads as if it did. */
  readonly isFunction?: boolean;
}

/** `std::vector<T>` gives its last part, and `std`. */
export function unqualified(node: Syntax): { readonly last: Syntax; readonly qualifier?: string } {
  let [last, qualifier]: [Syntax, string | undefined] = [node, undefined];
  while (last.type === 'qualified_identifier' && last.children.length > 0) {
    qualifier = last.children.length > 1 ? (/^\w+/.exec(last.text)?.[0] ?? '') : '';
    last = last.children.at(-1) ?? last;
  }
  return { last, qualifier };
}

export function namedType(cx: LoweringContext, name: string, args: readonly Syntax[] = []): CType | undefined {
  if (name === THIS_COMPOUND && cx.compound) return { kind: 'record', record: cx.compound };
  const standard = standardType(name, cx.file.tchar);
  if (standard) return standard;
  const declared = cx.find(name);
  if (declared?.kind === 'type') return declared.type;
  const record = cx.file.recordNamed(name);
  return record ? { kind: 'record', record } : (windowsStructure(name, cx.file.tchar) ?? libraryType(cx, name, args));
}

/** The type that a specifier or a whole type descriptor names. */
export function typeOf(cx: LoweringContext, node: Syntax | undefined): CType {
  return node ? cx.nested(() => readType(cx, node)) : OPAQUE;
}

function readType(cx: LoweringContext, node: Syntax): CType {
  switch (node.type) {
    case 'type_descriptor':
      return readDeclarator(cx, node.field('declarator'), typeOf(cx, node.field('type'))).type;
    case 'sized_type_specifier':
      return sizedType(node.text);
    case 'placeholder_type_specifier':
      return AUTO;
    case 'decltype': {
      const [operand] = node.children;
      return operand ? lowerTerm(cx, operand).type : OPAQUE;
    }
    case 'enum_specifier':
      return { kind: 'scalar', name: 'enum' };
    case 'struct_specifier':
    case 'class_specifier':
    case 'union_specifier': {
      const name = node.field('name')?.text ?? '';
      const record = node.field('body') ? undefined : cx.file.recordNamed(name);
      return record ? { kind: 'record', record } : OPAQUE;
    }
    default: {
      const { last } = unqualified(node);
      const isTemplate = last.type.startsWith('template_');
      const name = (isTemplate ? last.field('name') : last)?.text ?? '';
      if (name === 'HKEY__') return KEY;
      return namedType(cx, name, isTemplate ? last.field('arguments')?.children : []) ?? { kind: 'opaque', name };
    }
  }
}

export function readDeclarator(cx: LoweringContext, declarator: Syntax | undefined, base: CType): Declarator {
  let type = base;
  let initializer: Syntax | undefined;
  let isFunction = false;
  for (let node = declarator; node;) {
    const kind = node.type.replace('abstract_', '');
    if (!kind.endsWith('_declarator') || kind === 'structured_binding_declarator') {
      return { name: node.text, type, initializer, isFunction };
    }
    if (kind === 'init_declarator') initializer = node.field('value');
    else if (kind === 'pointer_declarator') [type, isFunction] = [type === AUTO ? type : pointerTo(type), false];
    else if (kind === 'reference_declarator') type = { kind: 'reference', of: type };
    else if (kind === 'function_declarator') [type, isFunction] = [OPAQUE, true];
    else if (kind === 'array_declarator') {
      const size = node.field('size');
      type = { kind: 'array', of: type, length: size && lowerValue(cx, size) };
    }
    node = /^(reference|parenthesized)/.test(kind) ? node.children.at(-1) : node.field('declarator');
  }
  return { type };
}

/** Whether a declaration or parameter has one of these words before its declarators. */
export function hasSpecifier(node: Syntax, words: RegExp): boolean {
  return node.parts.some(
    (part) => /^(type_qualifier|storage_class_specifier)$/.test(part.type) && words.test(part.text),
  );
}
