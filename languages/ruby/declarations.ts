/** The classes and modules of a program, with the methods and constants that each defines. */
import { LimitReached, LIMITS } from '../../analysis/limits.js';
import type { Syntax } from '../tree-sitter/syntax.js';

export interface Method {
  readonly name: string;
  readonly node: Syntax;
  readonly home: Namespace;
  /** `self` is the class or module itself. */
  readonly isSingleton: boolean;
}

export interface Constant {
  readonly name: string;
  readonly home: Namespace;
  /** Each assignment to it. */
  readonly nodes: Syntax[];
}

export class Namespace {
  readonly methods = new Map<string, Method[]>();
  readonly constants = new Map<string, Constant | Namespace>();
  /** The superclass and the included modules, as they are spelled. */
  readonly ancestors: string[] = [];
  readonly attributes = new Set<string>();

  constructor(
    readonly name: string,
    readonly outer?: Namespace,
  ) {}

  get top(): Namespace {
    return this.outer?.top ?? this;
  }

  /** Looks up a path such as `A::B` from inside this namespace. */
  resolve(path: string): Constant | Namespace | undefined {
    const [head = '', ...rest] = path.split('::');
    const first = head === '' ? this.top : (this.lexical(head) ?? this.inherited(head));
    return rest.reduce((found, name) => (found instanceof Namespace ? found.inherited(name) : undefined), first);
  }

  /** Modules are used at both levels, through `module_function` and `extend`, so either kind of method will do. */
  method(name: string, isSingleton: boolean): Method | undefined {
    const found = this.lineage().flatMap((each) => each.methods.get(name) ?? []);
    return found.find((method) => method.isSingleton === isSingleton) ?? found[0];
  }

  hasAttribute(name: string): boolean {
    return this.lineage().some((each) => each.attributes.has(name));
  }

  /** The namespace that a `class` or `module` statement opens. */
  open(path: string): Namespace {
    return path.split('::').reduce<Namespace>((outer, name) => {
      if (name === '') return this.top;
      const known = outer.constants.get(name);
      if (known instanceof Namespace) return known;
      const created = new Namespace(name, outer);
      outer.constants.set(name, created);
      return created;
    }, this);
  }

  private lexical(name: string): Constant | Namespace | undefined {
    return this.constants.get(name) ?? this.outer?.lexical(name);
  }

  private inherited(name: string): Constant | Namespace | undefined {
    return this.lineage()
      .map((each) => each.constants.get(name))
      .find(Boolean);
  }

  private lineage(): Namespace[] {
    const lineage = new Set<Namespace>([this]);
    for (const each of lineage) {
      for (const path of each.ancestors) {
        const [head = '', ...rest] = path.split('::');
        const first = head === '' ? this.top : each.lexical(head);
        const found = rest.reduce((at, name) => (at instanceof Namespace ? at.constants.get(name) : undefined), first);
        if (found instanceof Namespace) lineage.add(found);
      }
    }
    return [...lineage];
  }
}

export interface Definitions {
  readonly top: Namespace;
  readonly methods: readonly Method[];
  readonly constants: readonly Constant[];
}

interface Enclosing {
  readonly end: number;
  readonly home: Namespace;
  readonly isSingleton?: boolean;
  readonly isMethod?: boolean;
}

const DEFINING = ['class', 'module', 'singleton_class', 'method', 'singleton_method', 'assignment', 'call'];

function noteDeclaration(call: Syntax, home: Namespace): void {
  const keyword = call.field('receiver') ? '' : (call.field('method')?.text ?? '');
  const words = () => call.field('arguments')?.children.map(({ text }) => text) ?? [];
  if (/^attr_(reader|accessor)$/.test(keyword))
    for (const word of words()) home.attributes.add(word.replace(/\W/g, ''));
  else if (/^(include|extend|prepend)$/.test(keyword)) home.ancestors.push(...words());
}

/** Ruby's classes are open, so each file adds to those of the files before it. */
export function scanDefinitions(roots: readonly Syntax[]): Definitions {
  const top = new Namespace('Object');
  const methods: Method[] = [];
  const constants: Constant[] = [];
  for (const root of roots) scanFile(root, top, methods, constants);
  return { top, methods, constants };
}

function scanFile(root: Syntax, top: Namespace, methods: Method[], constants: Constant[]): void {
  const open: Enclosing[] = [];
  for (const node of root.descendants(...DEFINING)) {
    while ((open.at(-1)?.end ?? Infinity) <= node.start) open.pop();
    const { home = top, isSingleton = false, isMethod = false } = open.at(-1) ?? {};
    const { type, end } = node;
    if (type === 'call') {
      if (!isMethod) noteDeclaration(node, home);
    } else if (type === 'assignment') {
      const left = isMethod ? undefined : node.field('left');
      if (left?.type !== 'constant') continue;
      const name = left.text;
      const known = home.constants.get(name);
      const constant = known && !(known instanceof Namespace) ? known : { name, home, nodes: [] };
      if (constant !== known) constants.push(constant);
      constant.nodes.push(node);
      home.constants.set(name, constant);
    } else if (type === 'singleton_class') open.push({ end, home, isSingleton: true });
    else if (type.endsWith('method')) {
      const name = node.field('name')?.text ?? '';
      const method = { name, node, home, isSingleton: isSingleton || type !== 'method' || home === top };
      home.methods.set(name, [method, ...(home.methods.get(name) ?? [])]);
      methods.push(method);
      open.push({ end, home, isMethod: true });
    } else if (node.node.isNamed) {
      const inner = home.open(node.field('name')?.text ?? '');
      inner.ancestors.push(...(node.field('superclass')?.children.map(({ text }) => text) ?? []));
      open.push({ end, home: inner });
    }
    if (open.length > LIMITS.nesting) throw new LimitReached(`it is nested more than ${LIMITS.nesting} deep`);
  }
}
