/** What the marshaller makes of strings, StringBuilders and arrays of characters on their way to the registry. */
import type { Expression } from '../../../analysis/form/program.js';
import { SIZED_BUFFERS, type ApiFunction } from '../../../win32/api.js';
import { builtin, literal } from '../../shared/build.js';
import { measuredBytes } from '../library/memory.js';
import { marshalledBuilder, marshalledCharacters, type Marshalling } from '../library/string-builder.js';
import { terminatedAs } from '../library/text.js';
import type { Type } from '../syntax/types.js';
import type { Passed } from './arguments.js';
import type { CSharpScope } from './scope.js';

export interface SizedBuffer extends Marshalling {
  readonly size: Passed;
  readonly buffer: Passed;
}

const PAIRS = [...SIZED_BUFFERS, { buffer: 'nameBuffer', size: 'nameCapacity' }, { buffer: 'data', size: 'dataSize' }];

export function marshal(
  api: ApiFunction,
  args: readonly Passed[],
  declared: readonly { type: Type; width?: 1 | 2 }[],
  scope: CSharpScope,
): readonly Passed[] {
  if (args.length !== api.parameters.length) return args;
  return args.map((argument, index) => {
    const role = api.parameters[index]?.role;
    const size = args.find((_, other) =>
      PAIRS.some((pair) => pair.buffer === role && pair.size === api.parameters[other]?.role),
    );
    if (!size) return argument;
    const { type, width } = declared[index] ?? {};
    const countsBytes = role === 'buffer' || role === 'data';
    scope.unit.sizes.set(size.site.start, { size, buffer: argument, width, countsBytes });

    if (type === 'char[]' && width !== 2) scope.unit.widensCharacters = true;

    const { value, site } = argument;
    if (type === 'StringBuilder') {
      const model = marshalledBuilder({ width, countsBytes }, isMadeFrom(argument, size, scope));
      return { ...argument, value: builtin(model, site, value, peek(size)) };
    }
    if (type === 'byte[]') return { ...argument, value: builtin(measuredBytes, site, value) };
    if (type === 'char[]')
      return { ...argument, value: builtin(marshalledCharacters({ width, countsBytes }), site, value, peek(size)) };
    return type === 'string' && role === 'data' && width
      ? { ...argument, value: builtin(terminatedAs(width), site, value) }
      : argument;
  });
}

/** Whether the function has `builder = new StringBuilder(size)`. */
function isMadeFrom(builder: Passed, size: Passed, { method }: CSharpScope): boolean {
  return method.routine.node.descendants('variable_declarator', 'assignment_expression').some(({ children }) => {
    const [target, value] = [children[0], children.at(-1)];
    if (target?.text !== builder.node?.text || !value?.type.endsWith('object_creation_expression')) return false;
    return value.descendants('identifier').some(({ text }) => text === size.node?.text);
  });
}

/** The size as it goes in, if it can be read a second time without effect. */
function peek({ value, referent, declares, node }: Passed): Expression {
  if (declares || !node || node.descendants('invocation_expression', 'assignment_expression').length > 0)
    return literal(null);
  return referent?.value ?? (value.kind === 'address' ? value.place : value);
}
