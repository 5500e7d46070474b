/** Functions, methods and lambdas. */
import type { Body, FunctionDefinition, Statement, Variable } from '../../../analysis/form/program.js';
import { LimitReached } from '../../../analysis/limits.js';
import { builtin, evaluate, unknown, variable } from '../../shared/build.js';
import { endProcess } from '../../shared/models.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { callsRegistry } from '../entries.js';
import type { Routine, Signature, Variant } from '../routine.js';
import type { Build } from '../syntax/build.js';
import { Fragment } from '../syntax/fragment.js';
import { repair } from '../syntax/repair.js';
import { invent, splitAtCommas, type Token } from '../syntax/tokens.js';
import { isUpperCase } from '../syntax/words.js';
import { OPAQUE, pointerTo, type CType } from '../types.js';
import { LoweringContext } from './context.js';
import { hasSpecifier, namedType, readDeclarator, typeOf } from './declarators.js';
import { lowerTerm } from './expressions.js';
import { initializeFields, readInitializer } from './initializers.js';
import { lowerStatements } from './statements.js';
import { exposed, term, type Term } from './terms.js';

export interface Parameter {
  readonly name: string;
  readonly type: CType;
  readonly isConstant?: boolean;
  readonly default?: Term;
}

const MAIN = /^(_t|w)?(main|WinMain)$/;
const DIRECTION = /^(IN|OUT|INOUT|OPTIONAL|\w*UNUSED\w*)$/;

function parameterOf(cx: LoweringContext, node: Syntax): Parameter {
  const { name = '', type } = readDeclarator(cx, node.field('declarator'), typeOf(cx, node.field('type')));
  const given = node.field('default_value');
  const isConstant = hasSpecifier(node, /const/) && type.kind !== 'pointer';
  const plain = type.kind === 'reference' && isConstant ? type.of : type;
  // Structs go by address, so that their fields can be followed.
  const passed: CType =
    plain.kind === 'record' ? { kind: 'reference', of: plain } : plain.kind === 'array' ? pointerTo(plain.of) : plain;
  return { name, type: passed, isConstant, default: given && lowerTerm(cx, given) };
}

function parametersIn(cx: LoweringContext, list: Syntax | undefined): Parameter[] {
  const nodes = list?.children.filter((node) => node.type.endsWith('parameter_declaration') && node.text !== 'void');
  return nodes?.map((node) => parameterOf(cx, node)) ?? [];
}

function parseParameters({ file, unit, record }: Routine, tokens: readonly Token[]): Parameter[] | undefined {
  const fragment = new Fragment([...invent('void f(', unit), ...tokens, ...invent(') {}', unit)], file.source);
  return fragment.parse(file.isCpp, (root) => {
    const list = root.children[0]?.field('declarator')?.field('parameters');
    return root.node.hasError ? undefined : parametersIn(new LoweringContext(file, fragment, record), list);
  });
}

export function readParameters(routine: Routine): Parameter[] {
  const tokens = routine.head.parameters.filter(({ text }) => !DIRECTION.test(text));
  if (tokens.length === 0) return [];
  const guess = (part: Token[]): Parameter => ({
    name: part.findLast(({ kind, text }) => kind === 'word' && !isUpperCase(text))?.text ?? '',
    type: OPAQUE,
  });
  return (
    parseParameters(routine, tokens) ??
    splitAtCommas(tokens).map((part) => parseParameters(routine, part)?.[0] ?? guess(part))
  );
}

/** The last known type in the head. Export macros and specifiers stand around it. */
export function returnTypeOf({ file, head, record }: Routine): CType {
  const words = head.returns.map(({ text }) => text);
  if (words.includes('<')) return OPAQUE;
  const cx = new LoweringContext(file, new Fragment([], file.source), record);
  const last = words.findLastIndex((word) => /^\w/.test(word) && word !== 'const');
  let type = namedType(cx, words[last] ?? '') ?? OPAQUE;
  for (const mark of words.slice(last + 1)) {
    if (mark === '*') type = pointerTo(type);
    else if (mark === '&') type = { kind: 'reference', of: type };
  }
  return type;
}

function declareParameters(cx: LoweringContext, parameters: readonly Parameter[]): Variable[] {
  return parameters.map(({ name, type, isConstant }) => {
    const target = cx.newVariable(name);
    cx.define(name, { kind: 'value', type, code: variable(target), isConstant });
    return target;
  });
}

/** The macros of a header may expand to more than the grammar or the limits allow, and are then left unexpanded. */
export function lowerFunction(routine: Routine, definition: Variant, build: Build): Body {
  try {
    const lowered = lowerExpanded(routine, definition, build, true);
    if (lowered.problem === undefined) return lowered;
  } catch (error) {
    if (!(error instanceof LimitReached)) throw error;
  }
  return lowerExpanded(routine, definition, build, false);
}

function lowerExpanded(routine: Routine, definition: Variant, build: Build, usesHeaders: boolean): Body {
  const { file, body = routine.unit } = routine;
  const tokens = file.tokensOf(body, build, usesHeaders);
  const lowered = lowerTokens(routine, definition, repair(tokens, file));
  if (lowered.problem === undefined) return lowered;
  // Anything may stand in the arguments of a macro.
  const second = lowerTokens(routine, definition, repair(tokens, file, true));
  return second.problem === undefined ? second : lowered;
}

function lowerTokens(routine: Routine, definition: Variant, tokens: readonly Token[]): Body {
  const { file, head, record, body = routine.unit, signature } = routine;
  const initializers = head.initializers.filter(({ text }) => text !== 'typename');
  const opening = [...invent(initializers.length > 0 ? 'X::X()' : 'void f()', body), ...initializers];
  const fragment = new Fragment([...opening, ...tokens], file.source);
  return fragment.parse(file.isCpp, (root) => {
    const [node] = root.children;
    const block = node?.field('body');
    const problem = fragment.problemIn(root) ?? (root.children.length > 1 ? 'its braces do not match' : undefined);
    if (problem !== undefined || !node || !block)
      return { parameters: [], statements: [], problem: problem ?? 'it has no body' };

    const cx = new LoweringContext(file, fragment, record);
    cx.frame = { definition, returns: signature.returns, isMain: !record && MAIN.test(head.name) };
    const self = record && cx.newVariable('this');
    cx.self = self && variable(self);
    const parameters = declareParameters(cx, signature.parameters);
    const statements = [
      ...(record?.name === head.name ? constructFields(cx, node) : []),
      ...lowerStatements(cx, block.children),
      ...(cx.frame.isMain ? [evaluate(builtin(endProcess, cx.site(block)))] : []),
    ];
    definition.lambdas.push(...cx.lambdas);
    return { parameters: self ? [self, ...parameters] : parameters, statements };
  });
}

function constructFields(cx: LoweringContext, node: Syntax): Statement[] {
  const { record, self } = cx;
  if (!record || !self) return [];
  const listed = new Map(
    (node.child('field_initializer_list')?.children ?? []).flatMap(({ children: [name, value] }) =>
      name && value ? [[name.text, readInitializer(cx, value)] as const] : [],
    ),
  );
  // What goes to a base class, or to a field that cannot be seen, is out of sight.
  const unseen = [...listed].filter(([name]) => record.members.find(name)?.kind !== 'field');
  return [
    ...unseen.map(([, { items }]) => evaluate(unknown(...items.map(exposed)))),
    ...initializeFields(cx, record, term(self, cx.site(node)), (name) => listed.get(name)),
  ];
}

export function lowerLambda(cx: LoweringContext, node: Syntax): Term {
  const [site, outer, guarded] = [cx.site(node), cx.frame, cx.guarded];
  const reachesRegistry = callsRegistry(node.text.split(' '), cx.file);
  let body: Body = { parameters: [], statements: [] };
  const definition: FunctionDefinition = {
    name: 'the lambda',
    site,
    parent: outer.definition,
    reachesRegistry,
    lower: () => body,
  };
  const signature: Signature = {
    parameters: parametersIn(cx, node.field('declarator')?.field('parameters')),
    returns: OPAQUE,
  };
  cx.scoped(() => {
    // `[key = std::move(other)]` stands for what it is initialized from.
    for (const capture of node.field('captures')?.children ?? []) {
      const [name, value] = capture.type === 'lambda_capture_initializer' ? capture.children : [];
      if (name && value) cx.define(name.text, { kind: 'value', ...lowerTerm(cx, value) });
    }
    [cx.frame, cx.guarded] = [{ definition, returns: OPAQUE }, undefined];
    const parameters = declareParameters(cx, signature.parameters);
    body = { parameters, statements: lowerStatements(cx, node.field('body')?.children ?? []) };
    [cx.frame, cx.guarded] = [outer, guarded];
  });
  if (reachesRegistry) cx.lambdas.push(definition);
  return term({ kind: 'function', definition }, site, { kind: 'lambda', signature });
}
