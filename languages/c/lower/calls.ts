/** Finds what a call refers to: a function of the file, a registry function, a library model, or unseen code. */
import type { Expression, Site } from '../../../analysis/form/program.js';
import { wrapperNames, type Settings } from '../../../analysis/settings.js';
import { external, member, unknown } from '../../shared/build.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { callArrayMethod } from '../library/containers.js';
import { callLibrary } from '../library/index.js';
import { callRegistry } from '../library/registry.js';
import { callUnseen } from '../library/unseen.js';
import type { Routine, Signature } from '../routine.js';
import { SIZE_OF } from '../syntax/repair.js';
import { bytesOf, elementOf, means, OPAQUE, SIZE, type CType } from '../types.js';
import type { Context } from './context.js';
import { convert } from './conversions.js';
import { namedType, typeOf, unqualified } from './declarators.js';
import { cast, construct, lowerTerm, receiverOf, sizeOfOperand } from './expressions.js';
import { addressOf, exposed, referent, term, valueOf, type Term } from './terms.js';

/** A call with its arguments lowered. */
export interface Call {
  readonly cx: Context;
  readonly node: Syntax;
  readonly name: string;
  readonly args: readonly Term[];
  readonly site: Site;
  /** The arguments in angle brackets. */
  readonly types: readonly Syntax[];
}

export function lowerCall(cx: Context, node: Syntax, site: Site): Term {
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
  if (object) return callMethod(call, object);
  const isNamed = isTemplate || /^(identifier|primitive_type)$/.test(last.type);
  const declared = qualifier === undefined ? cx.find(name) : undefined;
  if (isNamed && (declared?.kind ?? 'type') === 'type') return callNamed(call, qualifier);

  const target = lowerTerm(cx, callee);
  if (target.type.kind === 'lambda') return callWith(cx, target.code, target.type.signature, call.args, site);
  const functor = target.type.kind === 'record' ? callOwnMethod({ ...call, name: 'operator ( )' }, target) : undefined;
  return functor ?? callRegistry(call) ?? callUnseen(call, valueOf(target));
}

function isConfigured(name: string, settings: Settings): boolean {
  return settings.checks.includes(name) || wrapperNames(settings).includes(name);
}

function callNamed(call: Call, qualifier: string | undefined): Term {
  const { cx, name, args, site, types } = call;
  const { file, record, self } = cx;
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

  const scope = qualifier === undefined ? record : file.recordNamed(qualifier);
  const methods = scope?.methods(name) ?? [];
  const isGlobal = !qualifier || file.outline.namespaces.has(qualifier);
  const routines = methods.length > 0 ? methods : isGlobal ? file.routinesNamed(name).filter((one) => !one.record) : [];
  const routine = chooseOverload(cx, routines, args);
  const isOwn = scope !== undefined && record?.lineage.includes(scope) === true;
  if (routine) return callRoutine(cx, routine, args, site, (isOwn && self) || unknown());

  const known =
    (isGlobal ? callRegistry(call) : undefined) ??
    (isGlobal || qualifier === 'std' || /^(wil|ATL|base)$/.test(qualifier) ? callLibrary(call) : undefined);
  const mayBeMethod =
    isOwn && self && (!record.isComplete || record.lineage.some(({ members }) => members.names.has(name)));
  return known ?? callUnseen(call, external(name), mayBeMethod && qualifier !== '' ? self : undefined);
}

function callOwnMethod({ cx, name, args, site }: Call, object: Term): Term | undefined {
  const routine =
    object.type.kind === 'record' ? chooseOverload(cx, object.type.record.methods(name), args) : undefined;
  return routine && callRoutine(cx, routine, args, site, addressOf(object));
}

function callMethod(call: Call, object: Term): Term {
  const { type } = object;
  const known =
    type.kind === 'array'
      ? callArrayMethod(call, object, type)
      : type.kind === 'object'
        ? type.model.call(call, object, type)
        : callOwnMethod(call, object);
  // IRAPISession, or a table of functions that were looked up at run time.
  const isRegistry = call.name.startsWith('CeReg') || !call.cx.file.isCpp;
  return (
    known ??
    (isRegistry ? callRegistry(call) : undefined) ??
    callUnseen(call, member(object.type.kind === 'opaque' ? addressOf(object) : exposed(object), call.name))
  );
}

/** How well an argument suits a parameter: negative if it cannot be passed at all. */
function suitability(given: CType, parameter: CType): number {
  const wanted = parameter.kind === 'reference' ? parameter.of : parameter;
  if (given.kind === 'opaque' || wanted.kind === 'opaque') return 0;
  const [from, to] = [given, wanted].map((type) => (type.kind === 'object' ? type.of : elementOf(type)));
  if (from && to) {
    if (bytesOf(from) !== bytesOf(to) && !means(to, 'void') && from.kind !== 'opaque' && to.kind !== 'opaque')
      return -Infinity;
    return (given.kind === 'object') === (wanted.kind === 'object') ? 2 : 1;
  }
  if (given.kind === 'scalar' && wanted.kind === 'scalar')
    return given === wanted ? 2 : given.bytes === wanted.bytes ? 1 : 0;
  return given.kind === wanted.kind ? 2 : from && wanted.kind === 'scalar' ? -4 : -1;
}

/** The one definition that a call can mean. */
export function chooseOverload(cx: Context, routines: readonly Routine[], args: readonly Term[]): Routine | undefined {
  const { directives } = cx.file.outline;
  const build = routines.length > 1 ? cx.file.buildFor(cx.frame.definition?.site.start ?? 0) : undefined;
  const compiled = routines.filter(({ body }) => build?.compiles(directives.armAt(body.start)) ?? true);
  if (!cx.file.isCpp) return compiled[0];
  const scored = compiled
    .map((routine) => {
      const { parameters } = routine.signature;
      const score = args.reduce((sum, { type }, at) => sum + suitability(type, parameters[at]?.type ?? OPAQUE), 0);
      const omitted = parameters.slice(args.length).filter((parameter) => !parameter.default).length;
      // Defaults are often in a header, but so may another overload be.
      const isItself = routine.definition.site.start === cx.frame.definition?.site.start;
      return {
        routine,
        score: parameters.length < args.length || (omitted && isItself) ? -Infinity : score - 100 * omitted,
      };
    })
    .sort((a, b) => b.score - a.score);
  const [best, second] = scored;
  return best && best.score > (second?.score ?? -Infinity) ? best.routine : undefined;
}

export function callRoutine(cx: Context, routine: Routine, args: readonly Term[], site: Site, self: Expression): Term {
  const { definition, signature, record } = routine;
  return callWith(cx, { kind: 'function', definition }, signature, args, site, record && self);
}

function callWith(
  cx: Context,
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
