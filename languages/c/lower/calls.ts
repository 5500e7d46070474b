/** Finds what a call refers to: a function of the project, a registry function, a library model, or unseen code. */
import type { Expression, Site } from '../../../analysis/form/program.js';
import { wrapperNames, type Settings } from '../../../analysis/settings.js';
import { external, member, unknown } from '../../shared/build.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { undeclaredHelper } from '../imports/linking.js';
import { callArrayMethod } from '../library/containers.js';
import { callLibrary } from '../library/index.js';
import { callManagedKey } from '../library/managed.js';
import { callRegistry } from '../library/registry.js';
import { callUnseen } from '../library/unseen.js';
import { chooseOverload } from '../overloads.js';
import { withDefaults, type Routine, type Signature } from '../routine.js';
import { SIZE_OF } from '../syntax/repair.js';
import { OPAQUE, SIZE } from '../types.js';
import type { LoweringContext } from './context.js';
import { convert } from './conversions.js';
import { namedType, typeOf, unqualified } from './declarators.js';
import { cast, construct, lowerTerm, receiverOf, sizeOfOperand } from './expressions.js';
import { addressOf, exposed, referent, term, valueOf, type Term } from './terms.js';

/** A call with its arguments lowered. */
export interface LoweredCall {
  readonly cx: LoweringContext;
  readonly node: Syntax;
  readonly name: string;
  readonly args: readonly Term[];
  readonly site: Site;
  /** The arguments in angle brackets. */
  readonly types: readonly Syntax[];
}

export function lowerCall(cx: LoweringContext, node: Syntax, site: Site): Term {
  let callee = node.field('function') ?? node;
  while (callee.type === 'parenthesized_expression' && callee.children[0]) callee = callee.children[0];
  const nodes = node.field('arguments')?.children ?? [];
  if (callee.text === SIZE_OF) return term((nodes[0] && sizeOfOperand(cx, nodes[0])) ?? unknown(), site, SIZE);

  const object = callee.type === 'field_expression' ? receiverOf(cx, callee) : undefined;
  const { last, qualifier } = unqualified((object && callee.field('field')) ?? callee);
  const isTemplate = last.type.startsWith('template_');
  const name = (isTemplate ? last.field('name') : last)?.text ?? '';
  const types = (isTemplate && last.field('arguments')?.children) || [];
  const call = { cx, node, name, args: nodes.map((part) => lowerTerm(cx, part)), site, types };
  const indirect = callThroughPointer(call);
  if (indirect) return indirect;
  if (object) return callMethod(call, object);
  const isNamed = isTemplate || /^(identifier|primitive_type)$/.test(last.type);
  const declared = qualifier === undefined ? cx.find(name) : undefined;
  if (isNamed && (declared?.kind ?? 'type') === 'type') return callNamed(call, qualifier);

  const target = lowerTerm(cx, callee);
  if (target.type.kind === 'lambda') return callWith(cx, target.code, target.type.signature, call.args, site);
  const functor = target.type.kind === 'record' ? callOwnMethod({ ...call, name: 'operator ( )' }, target) : undefined;
  return functor ?? callRegistry(call) ?? callUnseen(call, { code: valueOf(target) });
}

function isConfigured(name: string, settings: Settings): boolean {
  return settings.checks.includes(name) || wrapperNames(settings).includes(name);
}

function callNamed(call: LoweredCall, qualifier: string | undefined): Term {
  const { cx, name, args, site, types } = call;
  const { file } = cx;
  const [first] = args;
  if (/^(static|reinterpret|const|dynamic|narrow|checked)_cast$/.test(name) && first)
    return cast(cx, first, typeOf(cx, types[0]), site);
  if (isConfigured(name, file.settings))
    return callWith(
      cx,
      external(name),
      { parameters: args.map(({ type }) => ({ name, type: type.kind === 'object' ? OPAQUE : type })), returns: OPAQUE },
      args,
      site,
    );
  const type = namedType(cx, name, types);
  if (type && (file.isCpp || type.kind !== 'record')) return construct(cx, type, args, site);
  return callFunction(call, qualifier);
}

/** A method of the class in hand comes first, then a function of the project, then a library's. */
function callFunction(call: LoweredCall, qualifier: string | undefined): Term {
  const { cx, name, args, site } = call;
  const { file, record, self } = cx;
  const scope = qualifier === undefined ? record : file.recordNamed(qualifier);
  const methods = scope?.overloads(name) ?? [];
  const isGlobal = !qualifier || file.isNamespace(qualifier);
  const isOwn = scope !== undefined && record?.lineage.includes(scope) === true;
  const mayBeMethod =
    isOwn && (methods.length > 0 || !record.isComplete || record.lineage.some(({ members }) => members.has(name)));
  const functions = methods.length > 0 ? methods : isGlobal ? file.functionsNamed(name) : [];
  const helper = functions.length === 0 && isGlobal && !mayBeMethod ? undeclaredHelper(name, file) : undefined;
  const routine = chooseOverload(cx, helper ? [helper] : functions, args);
  if (routine?.implementation) return callRoutine(cx, routine, args, site, (isOwn && self) || unknown());

  const isLibrary = methods.length === 0 && (isGlobal || /^(std|wil|reg|ATL|base|String)$/.test(qualifier));
  const known = (isLibrary && isGlobal ? callRegistry(call) : undefined) ?? (isLibrary ? callLibrary(call) : undefined);
  const takesObject = mayBeMethod && qualifier !== '' && (!routine || (routine.record && !routine.isStatic));
  return known ?? callUnseen(call, { code: external(name), self: takesObject ? self : undefined, prototype: routine });
}

/** A variable that points to a registry function. */
function callThroughPointer(call: LoweredCall): Term | undefined {
  const name = call.cx.file.sketch.functionPointers.get(call.name);
  return name === undefined ? undefined : callRegistry({ ...call, name });
}

function callOwnMethod(call: LoweredCall, object: Term): Term | undefined {
  const { cx, name, args, site } = call;
  const routine =
    object.type.kind === 'record' ? chooseOverload(cx, object.type.record.overloads(name), args) : undefined;
  if (routine?.implementation) return callRoutine(cx, routine, args, site, addressOf(object));
  return routine && callUnseen(call, { code: member(exposed(object), name), prototype: routine });
}

function callMethod(call: LoweredCall, object: Term): Term {
  const { type } = object;
  const known =
    type.kind === 'array'
      ? callArrayMethod(call, object, type)
      : type.kind === 'object'
        ? type.model.call(call, object, type)
        : (callManagedKey(call, object) ?? callOwnMethod(call, object));
  // IRAPISession, or a table of functions that were looked up at run time.
  const isRegistry = call.name.startsWith('CeReg') || !call.cx.file.isCpp;
  return (
    known ??
    (isRegistry ? callRegistry(call) : undefined) ??
    callUnseen(call, { code: member(object.type.kind === 'opaque' ? addressOf(object) : exposed(object), call.name) })
  );
}

export function callRoutine(
  cx: LoweringContext,
  routine: Routine,
  args: readonly Term[],
  site: Site,
  self: Expression,
): Term {
  const { implementation, record, head } = routine;
  const callee: Expression = implementation
    ? { kind: 'function', definition: implementation.definition }
    : external(head.name);
  const signature =
    implementation && implementation !== routine
      ? withDefaults(implementation.signature, routine)
      : routine.callSignature;
  return callWith(cx, callee, signature, args, site, record && self);
}

function callWith(
  cx: LoweringContext,
  callee: Expression,
  { parameters, returns }: Signature,
  args: readonly Term[],
  site: Site,
  self?: Expression,
): Term {
  const passed = parameters.map(({ type, default: fallback }, at) => {
    const argument = args[at] ?? fallback;
    return { value: argument ? convert(cx, argument, type) : unknown(), site: args[at]?.site ?? site };
  });
  // The variable arguments are read in ways that are not followed.
  const rest = args.slice(parameters.length);
  if (rest.length > 0) passed.push({ value: unknown(...rest.map(exposed)), site });
  const code: Expression = {
    kind: 'call',
    callee,
    arguments: self ? [{ value: self, site }, ...passed] : passed,
    site,
  };
  return referent(term(code, site, returns));
}
