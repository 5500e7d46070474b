/** Calls to functions and macros of other files, and what their names suggest that they do. */
import type { Model } from '../../../analysis/machine.js';
import { phraseOf } from '../../../analysis/contracts/guesses.js';
import type { Expression, Statement } from '../../../analysis/form/program.js';
import { numberOf, originOf, type Value } from '../../../analysis/state/values.js';
import { assign, block, builtin, evaluate, not, sequence, unknown, variable } from '../../shared/build.js';
import { endProcess, print } from '../../shared/models.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import type { Call } from '../lower/calls.js';
import type { Context } from '../lower/context.js';
import { lowerTerm } from '../lower/expressions.js';
import { lowerTest } from '../lower/operators.js';
import { addressOf, exposed, keep, placeOf, term, valueOf, type Term } from '../lower/terms.js';
import { isJump, isUpperCase } from '../syntax/words.js';
import { CHAR, elementOf, means } from '../types.js';
import { isLibraryFunction } from './index.js';
import { guessAllocator } from './memory.js';
import { formatted, isFormat, scanned } from './strings.js';

const LOGS = /log|trace|debug|dbg|print| warn| info | verbose | unused | unreferenced /;
const TRACES_EXIT = /^(TRACE|LOG|DBG|DEBUG)_?(FUNC\w*)?(EXIT|LEAVE)$/i;
const HARMLESS = /^(USES_CONVERSION|AFX_MANAGE_STATE|PAGED_CODE|Py_\w+_THREADS)$/;
const FILLS =
  /^ (\w+ )?(get|load|read|query|format|fill|init\w*|make|build|copy|generate) |cpy|s[nc]?w?printf| default /;
const MAKES_STRING = /^(push_back|emplace_back|AddString|from(WCharArray|Utf16|Utf8|Latin1|Local8Bit))$/;
const TAKES_TCHARS = /^(Get(ModuleFileName|(Windows|System|Current)Directory|TempPath|ShortPathName|ComputerName))$/;
const SCANS_FIRST = /^_?s[wt]?scanf(_s)?$/;
/** Such a name, with no result to give, is a macro that assigns its argument. */
const ALLOCATES = /alloc|dup|grow|resize/i;
const GROWS = /grow/i;
const CONDITIONAL = / (if|on|unless|when) /;
const REQUIRES = /assert| (d?check|verify|require|ensure|expect|ok|test) /;

/** A reference parameter can give a variable its first value, or replace a default. */
const mayBeAssigned: Model = (machine, [value]) =>
  value?.kind === 'contents' || (value?.kind === 'constant' && !value.origin) ? machine.derive() : value;

/** A macro that grows an array changes its capacity each time. */
const mayBeResized: Model = (machine, [value]) =>
  value?.kind === 'pointer' || originOf(value) ? value : machine.derive();

/** A buffer that a failed call left unset may be about to get its contents from elsewhere. */
const mayBeFilled: Model = (machine, [pointer]) => {
  if (pointer?.kind === 'pointer' && originOf(machine.read(pointer))?.invalid) machine.fill(pointer, machine.derive());
  return pointer;
};

function isLogger(name: string): boolean {
  const phrase = phraseOf(name);
  return (
    LOGS.test(phrase) && !/ (dialog|logon|login|sprintf?|snprintf?) |s[nc]?w?printf/.test(phrase) && !isJump(phrase)
  );
}

function callLogger({ name, args, site }: Call): Term | undefined {
  const at = args.findIndex(isFormat);
  const format = args[at];
  if (TRACES_EXIT.test(name)) return term(builtin(print, site, ...args.map(valueOf)), site);
  if (!format || !isLogger(name) || args.slice(0, at).some(({ type }) => type.kind === 'array')) return undefined;
  const values = [...args.slice(0, at).map(valueOf), ...formatted(format, args.slice(at + 1))];
  return term(builtin(print, site, ...values), site);
}

/** `TCHAR`s go to an A function, or `char`s to an unsuffixed one. */
function showsNarrowBuild({ name, args }: Call): boolean {
  const items = args.map(({ type }) => elementOf(type));
  if (/^[A-Z]\w+[a-z]A$/.test(name)) return items.some((item) => means(item, 'tchar'));
  return TAKES_TCHARS.test(name) && items.includes(CHAR);
}

/** `self` is the object of what may be a method. */
export function callUnseen(call: Call, callee: Expression, self?: Expression): Term {
  const { cx, name, args, site } = call;
  const isStatement = call.node.parent?.type === 'expression_statement';
  const [level] = args;
  const isStreamed = call.node.parent?.field('operator')?.type === '<<';
  if ((isStatement || isStreamed) && level?.code.kind === 'external' && /(?<!NON_?)FATAL/.test(level.code.path))
    return term(builtin(endProcess, site, unknown(...args.map(exposed))), site);
  // A logger whose result is used may turn the failure into a code.
  const known = guessAllocator(call) ?? (isStatement ? callLogger(call) : undefined);
  if (known) return known;
  if (showsNarrowBuild(call)) cx.file.noteNarrowCode();
  const fills = FILLS.test(phraseOf(name));
  const makesString = args.length === 1 && MAKES_STRING.test(name);
  const passed = args.map((argument, at) => ({
    value:
      (makesString && argument.type.kind === 'array') || (at === 0 && SCANS_FIRST.test(name))
        ? scanned(argument)
        : fills && elementOf(argument.type)
          ? builtin(mayBeFilled, site, exposed(argument))
          : exposed(argument),
    site: argument.site,
  }));
  const code: Expression = {
    kind: 'call',
    callee,
    arguments: self ? [...passed, { value: self, site }] : passed,
    site,
  };

  const takesReferences =
    (cx.file.isCpp || isUpperCase(name) || (isStatement && ALLOCATES.test(name))) && !isLogger(name);
  const grows = isStatement && GROWS.test(name);
  const assigned = args.flatMap((argument) => {
    const place =
      takesReferences && !argument.isConstant && /^(scalar|pointer|opaque)$/.test(argument.type.kind)
        ? placeOf(argument)
        : undefined;
    const model = grows && argument.type.kind === 'scalar' ? mayBeResized : mayBeAssigned;
    return place?.kind === 'variable' ? evaluate(assign(place, builtin(model, site, place))) : [];
  });
  if (assigned.length === 0) return term(code, site);
  if (isStatement) return term(sequence([evaluate(code), ...assigned], unknown()), site);
  const result = cx.newVariable('result');
  return term(sequence([{ kind: 'declare', variable: result, value: code }, ...assigned], variable(result)), site);
}

function hasFailed(value: Value): boolean {
  const origin = originOf(value);
  return (
    origin !== undefined &&
    (origin.part === 'status'
      ? numberOf(value) !== 0
      : origin.invalid === true && /^(newKey|result)$/.test(origin.part))
  );
}

const leaveOnFailure: Model = (machine, args) => {
  machine.keep(...args.filter((value) => originOf(value)?.part === 'status'));
  return args.some(hasFailed) || (numberOf(args[0]) ?? 0) < 0 ? machine.exit() : machine.callUnseen(...args);
};

/** The keys in scope, or with `everything` all variables, any of which a macro may mention. */
function variablesInScope(cx: Context, node: Syntax, everything: boolean): Expression[] {
  return [...cx.locals.values()].flatMap((declared) => {
    if (declared.kind !== 'value' || declared.isConstant || declared.code.kind !== 'variable') return [];
    const local = term(declared.code, cx.site(node), declared.type);
    return everything ? addressOf(local) : means(declared.type, 'key') ? addressOf(local) : [];
  });
}

function isVisible(cx: Context, name: string): boolean {
  return (
    Boolean(cx.find(name)) ||
    cx.file.routinesNamed(name).length > 0 ||
    isLibraryFunction(name) ||
    cx.file.settings.checks.includes(name)
  );
}

/** A statement that looks like a macro of another file. It may test its argument, jump, and close keys. */
export function lowerUnseenStatement(cx: Context, node: Syntax): Statement | undefined {
  const callee = node.type === 'call_expression' ? node.field('function') : node;
  if (callee?.type !== 'identifier') return undefined;
  const [name, site] = [callee.text, cx.site(node)];
  const phrase = phraseOf(name);
  const [jumps, requires] = [isJump(phrase), REQUIRES.test(phrase)];
  const isMacro =
    isUpperCase(name) ||
    /^(assert|ok)$/.test(name) ||
    (jumps && CONDITIONAL.test(phrase)) ||
    /^Exit(Function|With)/.test(name);
  if (!isMacro || isVisible(cx, name) || TRACES_EXIT.test(name) || HARMLESS.test(name) || (isLogger(name) && !requires))
    return undefined;

  const nodes = node.field('arguments')?.children ?? [];
  const stop = evaluate(builtin(endProcess, site));
  const [first] = nodes;
  const isCondition =
    (first !== undefined && /^(binary|unary)_expression$/.test(first.type)) ||
    /^(SUCCEEDED|FAILED) /.test(first?.text ?? '');
  if (first && isCondition && (requires || jumps)) {
    const test = lowerTest(cx, first);
    const leavesIfTrue =
      !/ (false|not|unless) /.test(phrase) &&
      !/^assert|ASSERT/.test(name) &&
      / (if|true|when|on) /.test(phrase) &&
      (jumps || !requires);
    const isDenial = requires && / false /.test(phrase);
    return { kind: 'if', test: leavesIfTrue || isDenial ? test : not(test), then: stop };
  }
  const args = nodes.map((part) => exposed(lowerTerm(cx, part)));
  const endsBlock =
    node.parent?.parent?.children.at(-1) === node.parent && node.parent?.parent?.parent?.type !== 'function_definition';
  if (jumps && !CONDITIONAL.test(phrase) && !requires) return evaluate(builtin(endProcess, site, unknown(...args)));
  if (isCondition || (endsBlock && / (error|err) /.test(phrase))) return block([evaluate(unknown(...args)), stop]);

  const mentioned = requires || jumps ? [] : variablesInScope(cx, node, nodes.length === 0);
  const touched = nodes.length === 0 ? unknown(...mentioned) : builtin(keep, site, ...mentioned);
  const assigned = nodes.flatMap((part) => {
    const operand = part.type === 'identifier' ? lowerTerm(cx, part) : undefined;
    const place =
      operand && !operand.isConstant && /^(scalar|pointer)$/.test(operand.type.kind) && !requires && !jumps
        ? placeOf(operand)
        : undefined;
    return place ? evaluate(assign(place, unknown())) : [];
  });
  return block([evaluate(builtin(leaveOnFailure, site, ...args)), evaluate(touched), ...assigned]);
}
