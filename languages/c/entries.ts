/** Chooses what to analyse: the functions that reach the registry, in enough builds to cover their `#if` arms. */
import type { FunctionDefinition } from '../../analysis/form/program.js';
import type { Settings } from '../../analysis/settings.js';
import { namesRegistry, reachingUnits, type Unit } from '../shared/reach.js';
import type { Range } from '../shared/parsing.js';
import type { Routine, Variant } from './routine.js';
import type { SourceFile } from './symbols.js';
import type { Arm } from './syntax/directives.js';
import { OPAQUE, spell, splitAtCommas } from './syntax/tokens.js';

const MOST_BUILDS = 8;
/** A function of up to this many characters may do no more than pass a call on. */
const LONGEST_WRAPPER = 500;
/** A longer one that neither takes nor gives a key does a job of its own. */
const LONGEST_HELPER = 3000;
/** A method of up to this many may open or close its object's key for the others. */
const LONGEST_METHOD = 1200;
const WRAPPER_NAME = /\bCRegKey\b|_hkey\b/;
const RAW_MEMORY = /\b(void|byte) (const )?\*|\b(L?PC?(BYTE|VOID)|HANDLE)\b/i;
const SCALAR_MEMORY =
  /(char|char_t|word|long|int\w*|size_t|str|string\w?|bool|>) (\w+ )?[*&[]|\bL?P((T|W|OLE)?STR|DWORD|U?LONG|[TWU]?CHAR)\b/i;
const NOT_CODE = new RegExp(OPAQUE, 'g');

export function mentionsRegistry(text: string, settings: Settings): boolean {
  return namesRegistry(text, WRAPPER_NAME, settings);
}

interface Candidate extends Unit {
  readonly routine?: Routine;
}

function callsRegistry(text: string, settings: Settings): boolean {
  return mentionsRegistry(text, settings) && mentionsRegistry(text.replace(NOT_CODE, ' '), settings);
}

/** Whether a parameter or result is memory for a value's data, as opposed to a name or a struct. */
function isBuffer(declaration: string): boolean {
  return RAW_MEMORY.test(declaration) || (SCALAR_MEMORY.test(declaration) && !/\bconst\b/.test(declaration));
}

/** Whether a function can share a fault with its callers. Those of any other are not worth analysing. */
function involvesCallers({ file, head, record }: Routine, text: string): boolean {
  const signature = spell([...head.returns, ...head.parameters]);
  if (/HKEY|CRegKey|_hkey/.test(signature)) return true;
  if (text.length > LONGEST_HELPER) return false;
  const exchangesData = [head.returns, ...splitAtCommas(head.parameters)].some((part) => isBuffer(spell(part)));
  if (!callsRegistry(text, file.settings)) return exchangesData && text.length <= LONGEST_WRAPPER;
  return exchangesData || text.length <= (record ? LONGEST_METHOD : LONGEST_WRAPPER);
}

/** Functions, macros, and the declarations of variables and types that wrap a key. */
function candidatesIn(file: SourceFile): Candidate[] {
  const textOf = ({ start, end }: Range): string => file.text.slice(start, end);
  const routines = file.routines.map((routine) => {
    const { name } = routine.head;
    const text = textOf(routine.unit);
    const names = /^(~|operator)/.test(name) ? [routine.record?.name ?? name] : [name];
    return { names: involvesCallers(routine, text) ? names : [], text, routine };
  });
  const macros = [...file.outline.directives.definitions.values()].flat();
  const holders = file.outline.units.filter(
    (unit) => !unit.isFunction && !unit.braces && WRAPPER_NAME.test(textOf(unit)),
  );
  return [
    ...routines,
    ...macros.map((macro) => ({ names: [macro.name], text: textOf(macro) })),
    ...holders.map((unit) => ({ names: textOf(unit).match(/\w+(?=\s*[,;=])/g) ?? [], text: textOf(unit) })),
  ];
}

export function entriesOf(file: SourceFile): FunctionDefinition[] {
  const reaching = reachingUnits(candidatesIn(file), ({ text }) => callsRegistry(text, file.settings));
  for (const { routine, names } of reaching) if (routine) routine.role = names.length > 0 ? 'helper' : 'entry';
  return file.routines.filter((routine) => routine.role !== undefined).flatMap(variantsOf);
}

function variantsOf(routine: Routine): FunctionDefinition[] {
  const { file, body, definition } = routine;
  const { directives } = file.outline;
  const arms = new Set(directives.within(body).flatMap(({ arm }) => (arm && arm.start > body.start ? arm : [])));
  const isVital = (arm: Arm): boolean => callsRegistry(file.text.slice(arm.start, arm.end), file.settings);
  const first = file.buildFor(body.start);
  first.tokensOf(body);

  const variants: Variant[] = [definition];
  let left = [...arms].filter((arm) => isVital(arm) && !first.compiles(arm) && file.buildFor(body.start).prefer(arm));
  while (left.length > 0 && variants.length < MOST_BUILDS) {
    const build = file.buildFor(body.start);
    left = left.filter((arm) => !build.prefer(arm));
    variants.push(routine.define(build));
  }

  // Conditions that the file does not relate may exclude each other, so a build that does not parse may not exist.
  const sound = variants.filter((variant) => variant.lower().problem === undefined);
  const entries = sound.length > 0 ? sound.flatMap((variant) => [variant, ...variant.lambdas]) : [definition];
  if (left.length === 0) return entries;
  const problem = `its #if arms need more than ${String(MOST_BUILDS)} builds`;
  return [...entries, { ...definition, lower: () => ({ parameters: [], statements: [], problem }) }];
}
