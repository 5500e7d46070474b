/** Finds the statements that give names their values in one function, class or module. */
import type { Syntax } from '../tree-sitter/syntax.js';

interface Binding {
  readonly name: string;
  /** The statement, or the part of an import, that binds the name. */
  readonly node: Syntax;
  /** The expression, `def` or `class` that is bound, where there is just one. */
  readonly value?: Syntax;
  /** The dotted path of what is imported. */
  readonly imports?: string;
}

export interface Bindings {
  readonly byName: ReadonlyMap<string, readonly Binding[]>;
  /** Names declared `global` or `nonlocal`. */
  readonly outer: ReadonlySet<string>;
  readonly definitions: readonly Syntax[];
}

const COMPOUND =
  /^(module|block|decorated_definition|expression_statement|with_item|(if|for|while|try|with|match)_statement|(elif|else|except|finally|with|case)_clause)$/;
export const SEQUENCE = /^(pattern_list|(tuple|list)(_pattern)?|expression_list)$/;

/** The plain names in an assignment's target. */
export function namesIn(target: Syntax | undefined): string[] {
  const names: string[] = [];
  const pending = target ? [target] : [];
  for (const node of pending) {
    if (node.type === 'identifier') names.push(node.text);
    else if (node.type !== 'attribute' && node.type !== 'subscript') pending.push(...node.children);
  }
  return names;
}

/** A name with the attributes that follow it, such as `os.path.join`. */
export function dottedName(node: Syntax | undefined): string | undefined {
  const names: string[] = [];
  let head = node;
  for (; head?.type === 'attribute'; head = head.field('object')) names.unshift(head.field('attribute')?.text ?? '');
  return head?.type === 'identifier' ? [head.text, ...names].join('.') : undefined;
}

export function importsOf(statement: Syntax): Binding[] {
  const from = statement.field('module_name')?.text;
  return statement.fields('name').map((node) => {
    const alias = node.field('alias')?.text;
    const path = node.field('name')?.text ?? node.text;
    if (from !== undefined) return { name: alias ?? path, node, imports: `${from.replace(/\.$/, '')}.${path}` };
    const head = path.replace(/\..*/, '');
    return { name: alias ?? head, node, imports: alias ? path : head };
  });
}

function assignmentsOf(node: Syntax): Binding[] {
  const targets: Syntax[] = [];
  let value: Syntax | undefined = node;
  for (; value?.type === 'assignment'; value = value.field('right')) targets.push(...value.fields('left'));
  return targets.flatMap((target) => (value ? pairsOf(node, target, value) : []));
}

function pairsOf(node: Syntax, target: Syntax, value: Syntax): Binding[] {
  if (target.type === 'identifier') return [{ name: target.text, node, value }];
  const { children } = target;
  const isPaired = SEQUENCE.test(target.type) && SEQUENCE.test(value.type) && value.children.length === children.length;
  if (!isPaired || children.some(({ type }) => type !== 'identifier')) return unvalued(node, target);
  return children.map(({ text }, index) => ({ name: text, node, value: value.children[index] }));
}

function unvalued(node: Syntax, target: Syntax | undefined): Binding[] {
  return namesIn(target).map((name) => ({ name, node }));
}

function bindingsOf(node: Syntax): Binding[] {
  switch (node.type) {
    case 'import_statement':
    case 'import_from_statement':
      return importsOf(node);
    case 'assignment':
      return assignmentsOf(node);
    case 'function_definition':
    case 'class_definition':
      return [{ name: node.field('name')?.text ?? '', node, value: node }];
    case 'augmented_assignment':
    case 'for_statement':
      return unvalued(node, node.field('left'));
    case 'as_pattern':
      return unvalued(node, node.field('alias'));
    case 'named_expression':
      return unvalued(node, node.field('name'));
    default:
      return [];
  }
}

export function scanBindings(body: Syntax | undefined): Bindings {
  const byName = new Map<string, Binding[]>();
  const outer = new Set<string>();
  const definitions: Syntax[] = [];
  const pending = body ? [body] : [];
  const inExpressions = body?.descendants('named_expression') ?? [];

  for (let node = pending.pop(); node; node = pending.pop()) {
    for (const binding of bindingsOf(node)) add(binding);
    if (node.type.endsWith('_definition') && node.type !== 'decorated_definition') definitions.push(node);
    else if (/^(global|nonlocal)_statement$/.test(node.type)) for (const name of namesIn(node)) outer.add(name);
    else if (COMPOUND.test(node.type) || node.parent?.type === 'with_item') {
      for (const child of node.children.toReversed()) pending.push(child);
    }
  }
  for (const node of inExpressions) {
    if (!definitions.some(({ start, end }) => start <= node.start && node.end <= end)) bindingsOf(node).forEach(add);
  }
  return { byName, outer, definitions };

  function add(binding: Binding): void {
    const known = byName.get(binding.name);
    if (known) known.push(binding);
    else byName.set(binding.name, [binding]);
  }
}
