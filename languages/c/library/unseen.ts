/** Calls whose callee's body is not read. A table or a prototype gives the contract, and the name is a last resort. */
import type { Contract } from '../../../analysis/contracts/contract.js';
import { guessIsFatalLevel, guessMacro, guessMakesString } from '../../../analysis/contracts/guesses.js';
import { mayBeAssigned, mayBeFilled, mayBeResized } from '../../../analysis/contracts/macros.js';
import type { Argument, Expression, Statement } from '../../../analysis/form/program.js';
import { assign, builtin, evaluate, sequence, unknown, variable } from '../../shared/build.js';
import { endProcess, print } from '../../shared/models.js';
import type { LoweredCall } from '../lower/calls.js';
import { convert, scalarOf } from '../lower/conversions.js';
import { addressOf, exposed, placeOf, term, valueOf, type Term } from '../lower/terms.js';
import type { Routine } from '../routine.js';
import { isUpperCase } from '../syntax/words.js';
import { CHAR, elementOf, means, OPAQUE, type CType } from '../types.js';
import { standardContract } from './contracts.js';
import { guessAllocator } from './memory.js';
import { formatted, isFormat } from './formats.js';
import { scanned } from './scans.js';

const TAKES_TCHARS = /^(Get(ModuleFileName|(Windows|System|Current)Directory|TempPath|ShortPathName|ComputerName))$/;

/** What is known of a callee beside its name. */
export interface UnseenCallee {
  readonly code: Expression;
  /** The object of what may be a method. */
  readonly self?: Expression;
  readonly prototype?: Routine;
}

/** `TCHAR`s go to an A function, or `char`s to an unsuffixed one. */
function showsNarrowBuild({ name, args }: LoweredCall): boolean {
  const items = args.map(({ type }) => elementOf(type));
  if (/^[A-Z]\w+[a-z]A$/.test(name)) return items.some((item) => means(item, 'tchar'));
  return TAKES_TCHARS.test(name) && items.includes(CHAR);
}

function isStatement({ node }: LoweredCall): boolean {
  return node.parent?.type === 'expression_statement';
}

function logsFatally(call: LoweredCall): boolean {
  const level = call.args[0]?.code;
  const isStreamed = call.node.parent?.field('operator')?.type === '<<';
  return level?.kind === 'external' && guessIsFatalLevel(level.path) && (isStatement(call) || isStreamed);
}

/** A logger whose result is used may turn the failure into a code, so only a statement counts. */
function callLogger(call: LoweredCall): Term | undefined {
  const { name, args, site } = call;
  const { logs, tracesExit } = guessMacro(name);
  if (!isStatement(call)) return undefined;
  if (tracesExit) return term(builtin(print, site, ...args.map(valueOf)), site);
  const at = args.findIndex(isFormat);
  const format = args[at];
  if (!format || !logs || args.slice(0, at).some(({ type }) => type.kind === 'array')) return undefined;
  return term(builtin(print, site, ...args.slice(0, at).map(valueOf), ...formatted(format, args.slice(at + 1))), site);
}

/** The arguments that a format with `%s` in it reads as strings, by their position. */
function formatArguments({ args }: LoweredCall): Map<number, Expression> {
  const at = args.findIndex((argument) => isFormat(argument));
  const [format, rest] = [args[at], args.slice(at + 1)];
  const values = format ? formatted(format, rest) : [];
  return new Map(
    values.flatMap((value, index) =>
      value.kind === 'builtin' && value !== rest[index]?.code ? [[at + 1 + index, value]] : [],
    ),
  );
}

/** An argument as a parameter of a known type receives it. */
function passAs(call: LoweredCall, argument: Term, type: CType): Expression {
  if (type.kind === 'reference') return addressOf(argument);
  if (type.kind === 'object' && argument.type.kind !== 'object') return convert(call.cx, argument, type);
  return type.kind === 'scalar' ? scalarOf(call.cx, argument) : exposed(argument);
}

function argumentsOf(call: LoweredCall, { prototype }: UnseenCallee, contract: Contract | undefined): Argument[] {
  const { name, args, site } = call;
  const parameters = prototype?.signature.parameters ?? [];
  const strings = /scanf/.test(name) ? undefined : formatArguments(call);
  return args.map((argument, at) => {
    const [type, memory] = [parameters[at]?.type, contract?.parameters?.[at]?.memory];
    const makesString = args.length === 1 && argument.type.kind === 'array' && guessMakesString(name);
    const isString =
      (memory === 'scans' && argument.type.kind !== 'object') ||
      makesString ||
      (at === 0 && /^_?s[wt]?scanf(_s)?$/.test(name));
    const mayFill = memory === undefined && elementOf(argument.type) !== undefined && guessMacro(name).fills;
    const value = (type ? undefined : strings?.get(at)) ?? (isString ? scanned(argument) : undefined);
    const plain = (): Expression => (type ? passAs(call, argument, type) : exposed(argument));
    return { value: value ?? (mayFill ? builtin(mayBeFilled, site, plain()) : plain()), site: argument.site };
  });
}

/** With no prototype, a C++ function may take references, and a macro may assign what it is given. */
function assignmentsBy(call: LoweredCall): Statement[] {
  const { cx, name, args, site } = call;
  const { logs, allocates } = guessMacro(name);
  const reallocates = isStatement(call) ? allocates : undefined;
  if (logs || !(cx.file.isCpp || isUpperCase(name) || reallocates)) return [];
  return args.flatMap((argument) => {
    const place =
      !argument.isConstant && /^(scalar|pointer|opaque)$/.test(argument.type.kind) ? placeOf(argument) : undefined;
    const model = reallocates === 'more' && argument.type.kind === 'scalar' ? mayBeResized : mayBeAssigned;
    return place?.kind === 'variable' ? evaluate(assign(place, builtin(model, site, place))) : [];
  });
}

export function callUnseen(call: LoweredCall, callee: UnseenCallee): Term {
  const { cx, name, args, site } = call;
  const { self, prototype } = callee;
  const contract = prototype?.contract ?? (callee.code.kind === 'external' ? standardContract(name) : undefined);
  if (logsFatally(call)) return term(builtin(endProcess, site, unknown(...args.map(exposed))), site);
  const known = guessAllocator(call) ?? (contract?.returns === false ? undefined : callLogger(call));
  if (known) return known;
  if (!prototype && showsNarrowBuild(call)) cx.file.noteNarrowCode();

  const passed = [...argumentsOf(call, callee, contract), ...(self ? [{ value: self, site }] : [])];
  const code: Expression = { kind: 'call', callee: callee.code, arguments: passed, site, contract };
  const returns = prototype?.signature.returns ?? OPAQUE;
  const assignments = contract ? [] : assignmentsBy(call);
  if (assignments.length === 0)
    return term(code, site, returns.kind === 'scalar' || returns.kind === 'pointer' ? returns : OPAQUE);
  if (isStatement(call)) return term(sequence([evaluate(code), ...assignments], unknown()), site);
  const result = cx.newVariable('result');
  return term(sequence([{ kind: 'declare', variable: result, value: code }, ...assignments], variable(result)), site);
}
