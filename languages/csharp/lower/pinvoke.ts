/** P/Invoke: `DllImport` and `LibraryImport` declarations, and calls to those that are kept in another file. */
import type { Binding, DeclaredType } from '../../../analysis/machine.js';
import type { Expression, Site } from '../../../analysis/form/program.js';
import { ROLES, type Parameter } from '../../../win32/api.js';
import { findFunction } from '../../../win32/functions.js';
import { builtin, external, literal } from '../../shared/build.js';
import { KERNEL32 } from '../../shared/kernel32.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { attributeOf, nameOf, type Routine } from '../declarations.js';
import { stringValue } from '../syntax/lexical.js';
import { elementOf, isSafeHandle, sizeOf, type Type } from '../syntax/types.js';
import { call, declareOutput, type Passed } from './arguments.js';
import type { Invocation } from './calls.js';
import { marshal } from './marshalling.js';
import type { CSharpScope, Typed } from './scope.js';
import type { CompilationUnit } from './unit.js';

export interface Import {
  readonly entryPoint: string;
  /** Bytes per character, which also picks the A or W function. */
  readonly width?: 1 | 2;
  readonly binding: Binding;
  readonly types: readonly Type[];
}

const TEXT_TYPE = /^(string|StringBuilder|char\[\])$/;

const imports = new WeakMap<Routine, Import | undefined>();

export function importOf(routine: Routine, unit: CompilationUnit): Import | undefined {
  if (!imports.has(routine)) imports.set(routine, readImport(routine, unit.homeOf(routine)));
  return imports.get(routine);
}

function readImport(routine: Routine, unit: CompilationUnit): Import | undefined {
  const { node, name, parameters, returns } = routine;
  const attribute = routine.body ? undefined : attributeOf(node, /\b(Dll|Library)Import(Attribute)?$/);
  if (!attribute) return undefined;
  const option = (key: string) =>
    attribute
      .child('attribute_argument_list')
      ?.children.find((each) => nameOf(each) === key)
      ?.children.at(-1);
  const entry = option('EntryPoint');
  const entryPoint = entry ? (constantText(entry, unit) ?? '') : name;
  const isGenerated = nameOf(attribute).includes('LibraryImport');
  const charset = option('CharSet') ?? option('StringMarshalling');
  const width = charset ? widthIn(charset.text) : isGenerated ? undefined : defaultWidth(entryPoint, unit);
  const declared = parameters.map(({ type, byReference, node: where }): DeclaredType => {
    if (byReference)
      return {
        bytes: 8,
        pointee: type === 'bool' ? 4 : sizeOf(type),
        ownership: isSafeHandle(type) ? 'collected' : undefined,
      };
    if (!TEXT_TYPE.test(type ?? '')) return declaredType(type);
    const marshalAs = attributeOf(where, /\bMarshal(As|Using)(Attribute)?$/)?.text;
    return { bytes: 8, text: marshalAs && !/LPArray/.test(marshalAs) ? widthIn(marshalAs) : width };
  });
  const binding = { site: (node.field('name') ?? node).site, parameters: declared, returns: declaredType(returns) };
  return { entryPoint, width, binding, types: parameters.map(({ type }) => type) };
}

/** An enum is left unknown: as a key it can hold only predefined ones, for which 32 bits are enough. */
function declaredType(type: Type): DeclaredType {
  if (type?.endsWith('*')) return { bytes: 8, pointee: sizeOf(elementOf(type)) };
  return { bytes: type === 'bool' ? 4 : type?.endsWith('[]') || isSafeHandle(type) ? 8 : sizeOf(type) };
}

function widthIn(text: string): 1 | 2 | undefined {
  if (/\b(Unicode|Auto|Utf16|LPWStr|LPTStr|BStr)\b/.test(text)) return 2;
  return /\b(Ansi|None|Utf8|LPStr|LPUTF8Str)\b/.test(text) ? 1 : undefined;
}

function defaultWidth(entryPoint: string, { declarations: { root } }: CompilationUnit): 1 | 2 | undefined {
  const attributes = root.children.flatMap(({ type, children }) => (type === 'global_attribute' ? children : []));
  const setting = attributes.find((attribute) => nameOf(attribute).includes('DefaultCharSet'));
  return setting ? widthIn(setting.text) : entryPoint ? 1 : undefined;
}

function constantText(node: Syntax, unit: CompilationUnit): string | undefined {
  if (node.type.endsWith('string_literal')) return stringValue(node.text);
  const name = /(\w+)\)?$/.exec(node.text)?.[1];
  if (node.text.startsWith('nameof')) return name;
  const initializer = unit.declarations.fields.find((field) => field.name === name)?.initializer;
  return initializer?.type.endsWith('string_literal') ? stringValue(initializer.text) : undefined;
}

/** Evaluating it checks the declaration, and gives the function. */
export function lowerBinding(imported: Import | undefined): Expression | undefined {
  const spelling = imported && findFunction(imported.entryPoint);
  if (!imported || !spelling) return undefined;
  const { entryPoint, binding, width } = imported;
  return builtin((machine) => machine.declare(entryPoint, binding, spelling.width ?? width), binding.site);
}

export function lowerImportedCall(
  imported: Import,
  args: readonly Passed[],
  site: Site,
  scope: CSharpScope,
): Expression {
  const { entryPoint, binding, types } = imported;
  const [callee, spelling] = [lowerBinding(imported), findFunction(entryPoint)];
  if (!callee || !spelling) return lowerOtherImport(entryPoint, args, site);
  const declared = types.map((type, index) => ({ type, width: binding.parameters?.[index]?.text }));
  return call(callee, marshal(spelling.api, args, declared, scope), site);
}

function lowerOtherImport(name: string, args: readonly Passed[], site: Site): Expression {
  const model = KERNEL32.get(name);
  return model
    ? builtin(model, site, ...args.map(({ value }) => value))
    : call(external(name || 'an import'), args, site);
}

/** Only a call with the function's arity counts. Generated bindings leave out reserved arguments; they are put back. */
export function lowerUndeclaredCall({ name, args, site }: Invocation, scope: CSharpScope): Typed | undefined {
  if (KERNEL32.has(name) && name !== 'Sleep') return { value: lowerOtherImport(name, args, site) };
  const spelling = findFunction(name);
  const arranged = spelling && arrange(spelling.api.parameters, args, site);
  if (!spelling || !arranged) return undefined;

  const { api, width } = spelling;
  const closesByHand = scope.tokens.some(({ text }) => findFunction(text)?.api.operation === 'close');
  const typed = arranged.map((argument, index) => {
    return api.parameters[index]?.role === 'newKey'
      ? declareOutput(argument, closesByHand ? 'nint' : 'SafeHandle')
      : argument;
  });
  const parameters = typed.map(({ type, referent }): DeclaredType =>
    referent && isSafeHandle(type) ? { ownership: 'collected' } : {},
  );
  const callee = builtin((machine) => machine.declare(name, { site, parameters, anyArity: true }, width), site);
  return {
    value: call(
      callee,
      marshal(
        api,
        typed,
        typed.map(({ type }) => ({ type, width })),
        scope,
      ),
      site,
    ),
  };
}

function arrange(parameters: readonly Parameter[], args: readonly Passed[], site: Site): Passed[] | undefined {
  const spelled = parameters.filter(({ role }) => args.length === parameters.length || !role.startsWith('reserved'));
  if (args.length !== spelled.length) return undefined;
  const named = spelled.map(({ name }) => args.find((argument) => argument.name?.toLowerCase() === name.toLowerCase()));
  // Names that are not the header's tell nothing. They are taken to be in order, unless an output is then misplaced.
  const isByName = args.every((argument) => !argument.name || named.includes(argument));
  const ordered = args.map((argument, index) => (isByName && named[index]) || argument);
  const isMisplaced = (argument: Passed, index: number) =>
    argument.referent !== undefined && /^(handle|dword|string)$/.test(ROLES[spelled[index]?.role ?? 'pointer'].type);
  if (!isByName && ordered.some(isMisplaced)) return undefined;
  return parameters.map((parameter) => ({
    value: literal(0),
    site,
    ...ordered[spelled.indexOf(parameter)],
    name: undefined,
  }));
}
