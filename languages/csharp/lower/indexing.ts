/** Elements, ranges and indices from the end. */
import type { Expression } from '../../../analysis/form/program.js';
import { assign, binary, builtin, element, literal, unknown, variable } from '../../shared/build.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { dereferenced, kept, lengthOf } from '../library/core.js';
import { slice } from '../library/memory.js';
import { characterAt, substring } from '../library/text.js';
import { termOf, type TermOf } from '../syntax/terms.js';
import { elementOf, isBuffer } from '../syntax/types.js';
import { lowerTerm } from './expressions.js';
import { siteOf } from './operators.js';
import type { CSharpScope, Typed } from './scope.js';

export function lowerIndex(term: TermOf<'applied'>, scope: CSharpScope): Typed {
  const { value, type } = lowerTerm(term.operand, scope);
  const site = siteOf(term);
  const subscripts = term.list.children.flatMap((argument) => argument.children.at(-1) ?? []);
  const held = variable(scope.temporary());
  const length = builtin(lengthOf(type), site, held);
  const position = (node: Syntax): Expression => {
    const index = termOf(node);
    const fromEnd = index.kind === 'prefix' && index.operator === '^';
    return fromEnd ? binary('-', length, lowerTerm(index.operand, scope).value) : lowerTerm(index, scope).value;
  };
  const object =
    term.list.text.includes('^') || subscripts[0]?.type === 'range_expression' ? assign(held, value) : value;

  const [only] = subscripts.length === 1 ? subscripts : [];
  if (only?.type === 'range_expression') {
    const dots = only.child('..')?.start ?? only.start;
    const [from, to] = [
      only.children.find(({ start }) => start < dots),
      only.children.find(({ start }) => start > dots),
    ];
    const start = from ? position(from) : literal(0);
    const count = binary('-', to ? position(to) : length, start);
    return { value: builtin(type === 'string' ? substring : slice, site, object, start, count), type };
  }
  if (only && type === 'string') return { value: builtin(characterAt, site, object, position(only)), type: 'char' };
  if (only && (isBuffer(type) || type?.endsWith('*')))
    return { value: element(object, position(only)), type: elementOf(type) };

  // The indexer of a list or dictionary.
  const operands = [builtin(dereferenced, site, object), ...subscripts.map(position)];
  return {
    value: unknown(...operands),
    type: elementOf(type),
    store: (item) => builtin(kept, site, ...operands, item),
  };
}
