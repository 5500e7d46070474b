/** Declarations, inside functions and outside them. */
import type { Expression, Module, Statement, Variable } from '../../../analysis/form/program.js';
import { REGISTRY_CONSTANTS } from '../../../win32/constants.js';
import { binary, literal, unknown, variable } from '../../shared/build.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { declarationOf } from '../declarations.js';
import type { RecordType } from '../records.js';
import type { SourceFile } from '../symbols.js';
import { Fragment } from '../syntax/fragment.js';
import { numberIn } from '../syntax/literals.js';
import type { Unit } from '../syntax/outline.js';
import { repair } from '../syntax/repair.js';
import { invent, tokenize } from '../syntax/tokens.js';
import { constantIn, INT, OPAQUE, type CType } from '../types.js';
import { LoweringContext } from './context.js';
import { AUTO, hasSpecifier, readDeclarator, typeOf, type Declarator } from './declarators.js';
import { lowerValue } from './expressions.js';
import { initialize, readInitializer, type Initializer } from './initializers.js';
import { referent, term, valueOf, type Term } from './terms.js';

export type Declared =
  | { readonly kind: 'type'; readonly type: CType }
  | { readonly kind: 'value'; readonly type: CType; readonly code: Expression; readonly isConstant?: boolean }
  | { readonly kind: 'field'; readonly type: CType; readonly initializer?: Initializer };

export const DECLARATIONS = /^(declaration|type_definition|alias_declaration|\w+_specifier)$/;

/** What a declaration outside any function declares. */
export function readDeclarations(file: SourceFile, unit: Unit, record?: RecordType): ReadonlyMap<string, Declared> {
  const tokens = [...invent('void f() {', unit), ...declarationOf(file, unit), ...invent('}', unit)];
  const fragment = new Fragment(repair(tokens, file), file.source);
  const cx = new LoweringContext(file, fragment, record);
  const compound = file.outline.compounds.get(unit);
  cx.compound = compound && file.recordOf(compound);
  fragment.parse(file.isCpp, (root) => {
    const nodes = root.children[0]?.field('body')?.children ?? [];
    for (const node of nodes) if (DECLARATIONS.test(node.type) && !node.node.hasError) lowerDeclaration(cx, node);
  });
  return cx.locals;
}

/** The registry's constants that the file defines as plain numbers. */
export function constantsOf({ outline, source }: SourceFile): Module['constants'] {
  return [...outline.directives.definitions.values()].flat().flatMap((definition) => {
    const { name, start, end } = definition;
    if (!REGISTRY_CONSTANTS.has(name) || !/^(KEY_WOW64|RRF|REG_(OPTION|NOTIFY|QWORD))/.test(name)) return [];
    const [value, ...rest] = tokenize(source.text, { start, end }).filter(({ text }) => !/^[()]$/.test(text));
    if (value?.kind !== 'number' || rest.length > 0) return [];
    return { name, site: { source, start: start - name.length, end: value.end }, value: literal(numberIn(value.text)) };
  });
}

export function lowerDeclaration(cx: LoweringContext, node: Syntax): Statement[] {
  const specifier = node.type.endsWith('_specifier') ? node : node.field('type');
  if (specifier?.type === 'enum_specifier') defineEnumerators(cx, specifier);
  const base = typeOf(cx, specifier);
  if (node.type === 'alias_declaration') cx.define(node.field('name')?.text ?? '', { kind: 'type', type: base });
  return node.fields('declarator').flatMap((part) => {
    const declarator = readDeclarator(cx, part, base);
    const { name, type } = declarator;
    if (name === undefined) return [];
    if (node.type === 'type_definition') cx.define(name, { kind: 'type', type });
    else if (!declarator.isFunction) return declareVariable(cx, node, name, declarator);
    else if (cx.file.isCpp && cx.frame.definition && !/\( \) $/.test(`${part.text} `)) {
      cx.define(name, { kind: 'value', type: OPAQUE, code: variable({ name }) });
    }
    return [];
  });
}

function defineEnumerators(cx: LoweringContext, specifier: Syntax): void {
  if (specifier.child('class', 'struct')) return;
  let next = literal(0);
  for (const item of specifier.field('body')?.children ?? []) {
    const given = item.field('value');
    const code = given ? lowerValue(cx, given) : next;
    cx.define(item.field('name')?.text ?? '', { kind: 'value', type: INT, code, isConstant: true });
    const known = constantIn(code);
    next = known === undefined ? (given ? binary('+', code, literal(1)) : unknown()) : literal(known + 1);
  }
}

/** What `auto` or an empty pair of brackets leaves to the initializer. */
function completed(type: CType, initializer: Initializer | undefined): CType {
  const [first] = initializer?.items ?? [];
  const given = first?.type ?? OPAQUE;
  if (type === AUTO) return given.kind === 'array' ? { kind: 'pointer', of: given.of } : given;
  if (type.kind === 'reference' && type.of === AUTO) return { kind: 'reference', of: given };
  if (type.kind !== 'array' || type.length) return type;
  if (given.kind === 'array' && type.of.kind === 'scalar') return { ...type, length: given.length };
  return initializer?.form === 'braces' ? { ...type, length: literal(initializer.items.length) } : type;
}

function declareVariable(cx: LoweringContext, node: Syntax, name: string, declarator: Declarator): Statement[] {
  const isStatic = hasSpecifier(node, /static|extern/);
  const isLocal = cx.frame.definition !== undefined;
  const isField = !isLocal && cx.record !== undefined && !isStatic;
  // After `const char *p` the pointer can still change, though outside a function it seldom does.
  const isConstant = hasSpecifier(node, /const/) && (declarator.type.kind !== 'pointer' || !isLocal);
  let initial: Expression | undefined;
  const isShared = !isLocal || (isStatic && !isConstant);
  const target: Variable = isShared ? { name, initializer: () => initial } : cx.newVariable(name);
  const code = variable(target);

  // The name is in scope in its own initializer: `DWORD size = sizeof(size)`.
  cx.define(name, { kind: 'value', type: declarator.type, code });
  const source = declarator.initializer ?? node.field('value');
  const initializer = source && readInitializer(cx, source);
  const type = completed(declarator.type, initializer);
  const [first] = initializer?.items ?? [];
  if (isField) {
    // An array of one item at the end of a struct is as long as its allocation.
    const isOpenEnded = type.kind === 'array' && (constantIn(type.length) ?? 2) < 2;
    cx.define(name, { kind: 'field', type: isOpenEnded ? { ...type, length: undefined } : type, initializer });
  } else if (isConstant && first && isSimpleConstant(first, type, initializer)) {
    cx.define(name, { kind: 'value', type, code: first.code, isConstant });
  } else {
    cx.define(name, { kind: 'value', type, code, isConstant });
    if (isConstant && first && type.kind === 'scalar') initial = valueOf(first);
    if (!isShared) return initialize(cx, target, term(code, cx.site(node), type), initializer);
  }
  return [];
}

/** A constant string needs no variable. */
function isSimpleConstant({ code }: Term, type: CType, initializer: Initializer | undefined): boolean {
  if (code.kind !== 'literal' || initializer?.items.length !== 1) return false;
  return (
    typeof code.value === 'string' && (type.kind === 'pointer' || (type.kind === 'array' && type.of.kind === 'scalar'))
  );
}

/** Declares the variable of a range-based `for` or a handler, which is given its value from outside. */
export function declareBound(cx: LoweringContext, node: Syntax, given: CType = OPAQUE): Variable {
  const { name = '', type } = readDeclarator(cx, node.field('declarator'), typeOf(cx, node.field('type')));
  const plain = type.kind === 'reference' ? type.of : type;
  const target = cx.newVariable(name);
  cx.define(name, { kind: 'value', type: plain === AUTO ? given : plain, code: variable(target), isConstant: true });
  return target;
}

/** The declaration in a condition, and its value. */
export function declareInCondition(cx: LoweringContext, node: Syntax): { statements: Statement[]; value: Term } {
  const statements = lowerDeclaration(cx, node);
  const declared = cx.local(readDeclarator(cx, node.field('declarator'), OPAQUE).name ?? '');
  const site = cx.site(node);
  return { statements, value: declared?.kind === 'value' ? referent({ ...declared, site }) : term(unknown(), site) };
}
