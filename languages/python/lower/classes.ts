/** Classes: their members, inherited ones included, and what their constructors leave. */
import type { ClassDefinition, FunctionDefinition } from '../../../analysis/form/program.js';
import { variable } from '../../shared/build.js';
import { preludeOf } from '../../shared/prelude.js';
import type { Syntax } from '../../tree-sitter/syntax.js';
import { decoratorsOf } from './functions.js';
import type { PythonScope } from './scope.js';

export class PythonClass implements ClassDefinition {
  readonly name: string;
  readonly scope: PythonScope;

  constructor(
    private readonly node: Syntax,
    private readonly outer: PythonScope,
  ) {
    this.name = node.field('name')?.text ?? '';
    this.scope = outer.inner({ kind: 'class', owner: outer.options.owner, body: node.field('body') });
  }

  get construct(): FunctionDefinition | undefined {
    const { value, scope } = this.find('__init__') ?? {};
    return value?.type === 'function_definition' ? scope?.file.functionOf(value, scope).definition : undefined;
  }

  member(name: string, of: 'instance' | 'class'): ReturnType<ClassDefinition['member']> {
    const { value, scope } = this.find(name) ?? {};
    if (!value || !scope || this.writesOf(name).length > 0) return undefined;
    if (value.type !== 'function_definition') return variable(scope.own(name));
    const needsInstance = !decoratorsOf(value).some((each) => /^(static|class)method$/.test(each));
    return of === 'class' && needsInstance ? undefined : scope.file.valueOf(value, scope);
  }

  preludeFor(method: FunctionDefinition): FunctionDefinition | undefined {
    const { value, scope } = this.find('__init__') ?? {};
    if (!value || !scope || method === this.construct) return undefined;
    const { outline } = scope.file;
    const isKept = (field: string) => this.writesOf(field).length === outline.fieldWrites.get(field)?.length;
    return preludeOf(this, outline.fieldsSetOnlyBy(value).filter(isKept));
  }

  /** In the files of this class and of those that it inherits from. */
  private writesOf(field: string): Syntax[] {
    const files = new Set(this.lineage().map(({ scope }) => scope.file));
    return [...files].flatMap(({ outline }) => outline.fieldWrites.get(field) ?? []);
  }

  private find(name: string): { value?: Syntax; scope: PythonScope } | undefined {
    const scope = this.lineage().find((each) => each.scope.declares(name))?.scope;
    return scope && { value: scope.definitionOf(name)?.value, scope };
  }

  private lineage(): PythonClass[] {
    const lineage = new Set<PythonClass>([this]);
    for (const { node, outer } of lineage) {
      for (const base of node.field('superclasses')?.children ?? []) {
        const parent = outer.definitionAt(base);
        if (parent?.value.type === 'class_definition')
          lineage.add(parent.scope.file.classOf(parent.value, parent.scope));
      }
    }
    return [...lineage];
  }
}
