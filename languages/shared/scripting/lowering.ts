/** What lowering Python and lowering Ruby have in common. */
import type { Model } from '../../../analysis/machine.js';
import type { Expression, FunctionDefinition, Site, Statement, Variable } from '../../../analysis/form/program.js';
import { constant } from '../../../analysis/state/values.js';
import {
  assign,
  binary,
  block,
  builtin,
  conditional,
  countedLoop,
  declare,
  evaluate,
  literal,
  sequence,
  stringLiteral,
  unknown,
  variable,
  type Count,
} from '../build.js';
import { pure } from '../models.js';
import { Nesting } from '../parsing.js';
import { store, unpacking } from './collections.js';

const MOST_ITEMS = 32;

/** The state of lowering one function's body. */
export class Lowering extends Nesting {
  private labels = 0;

  constructor(readonly owner: FunctionDefinition) {
    super();
  }

  temporary(name: string): Variable {
    return { name, owner: this.owner };
  }

  label(): string {
    return `label${++this.labels}`;
  }

  /** The bounds are evaluated once, and the body cannot change the counter. */
  counted(count: Count, label: string, body: (counter: Expression) => Statement): Statement {
    const counter = variable(this.temporary('index'));
    return countedLoop(counter, this.temporary('end'), count, body(counter), label);
  }

  each(collection: Expression, label: string, body: (item: Expression) => Statement): Statement {
    const item = this.temporary('item');
    return { kind: 'each', item, collection, label, body: body(variable(item)) };
  }
}

export function labelled(label: string, body: readonly Statement[]): Statement {
  return { kind: 'block', label, body };
}

/** Leaves a labelled block, with the jump's value in `result`. */
export function leave(label: string, result: Variable): (value: Expression, site: Site) => Statement {
  return (value, site) => block([evaluate(assign(variable(result), value)), { kind: 'break', label, site }]);
}

/** An entry point's unknown argument is not taken to be missing, which would be an assumption about the caller. */
const isMissing: Model = (_machine, [value]) => constant(value?.kind === 'constant' && value.value === undefined);

export function withDefault(parameter: Variable, fallback: Expression, site: Site): Statement {
  const place = variable(parameter);
  return evaluate(conditional(builtin(isMissing, site, place), assign(place, fallback), place));
}

export function numberLiteral(text: string): Expression {
  const value = Number(text.replace(/_|[lL]$/g, '').replace(/^0(?=\d)/, '0o'));
  return Number.isInteger(value) ? literal(value) : unknown();
}

/** Something that holds these values, and whose contents are not followed. */
export function container(items: readonly Expression[], site: Site): Expression {
  const flat = items.flatMap((item) => (item.kind === 'builtin' && item.model === store ? item.operands : item));
  return { kind: 'builtin', model: store, operands: flat.filter(({ kind }) => kind !== 'literal'), site };
}

/** An empty list is there to be filled, and a long one is a table of data: the items of neither are followed. */
export function listOf(items: readonly Expression[], isSpread: boolean, site: Site): Expression {
  const isKnown = !isSpread && items.length > 0 && items.length <= MOST_ITEMS;
  return isKnown ? { kind: 'list', items } : container(items, site);
}

/** The pieces of a string literal as one text. */
export function joined(pieces: readonly Expression[], site: Site): Expression {
  const merged: Expression[] = [];
  for (const piece of pieces) {
    const last = merged.at(-1);
    if (last?.kind !== 'literal' || piece.kind !== 'literal') merged.push(piece);
    else merged[merged.length - 1] = stringLiteral(`${last.written ?? last.value}${piece.written ?? piece.value}`);
  }
  if (merged.length > MOST_ITEMS) return { kind: 'builtin', model: pure, operands: merged, site };
  const [first = literal(''), ...rest] = merged;
  return rest.reduce((left, right) => binary('concat', left, right), first);
}

/** Assigns the items of a list to several targets. The one at `rest`, if any, takes what the others leave. */
export function unpack<Target extends { readonly site: Site }>(
  lowering: Lowering,
  targets: readonly Target[],
  rest: number,
  value: Expression,
  assignTo: (target: Target, item: Expression) => Expression,
): Expression {
  const list = lowering.temporary('items');
  const steps = targets.map((target, index) => {
    const position = rest >= 0 && index > rest ? index - targets.length : index;
    const item = index === rest ? unknown(variable(list)) : builtin(unpacking(position), target.site, variable(list));
    return evaluate(lowering.nested(() => assignTo(target, item)));
  });
  return sequence([declare(list, value), ...steps], variable(list));
}
