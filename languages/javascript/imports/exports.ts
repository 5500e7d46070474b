/** What a file exports, in ES, CommonJS or TypeScript syntax. */
import type { TSESTree } from '@typescript-eslint/utils';
import type { Expression, Variable } from '../../../analysis/form/program.js';
import { member, variable } from '../../shared/build.js';
import { remember } from '../../shared/maps.js';
import {
  bare,
  identifiersIn,
  isClass,
  isFunction,
  keyName,
  lastName,
  stringIn,
  type Binding,
  type Node,
} from '../lower/ast.js';
import type { Script } from '../lower/script.js';
import { assignedValue, EXPORTS } from '../lower/statics.js';
import { importedName, lowerExport, specifierOf } from './imports.js';
import { namespace } from './namespace.js';

export function declaredNames({ declaration }: TSESTree.ExportNamedDeclaration): TSESTree.Identifier[] {
  if (declaration?.type === 'VariableDeclaration')
    return declaration.declarations.flatMap(({ id }) => identifiersIn(id));
  return declaration?.id?.type === 'Identifier' ? [declaration.id] : [];
}

interface Table {
  /** For each name: an identifier, an expression, or a re-export. */
  readonly named: Map<string | undefined, Node>;
  /** The modules of `export *`. */
  readonly stars: string[];
}

export class Exports {
  private table?: Table;
  private readonly variables = new Map<string, Variable | undefined>();

  constructor(private readonly script: Script) {}

  named(name: string): Variable | undefined {
    return remember(this.variables, name, () => {
      // A cycle of `export *` asks again before there is an answer.
      this.variables.set(name, undefined);
      const node = this.nodeOf(name);
      if (node) return this.variableFor(node);
      const whole = this.assigned();
      if (name === 'default')
        return whole || this.isCommonJs() ? { name, initializer: () => this.required() } : undefined;
      if (whole) return { name, initializer: () => member(variable(this.variableFor(whole)), name) };
      return this.passedOn(name);
    });
  }

  /** What `import * as` gives. */
  namespace(): Expression {
    return namespace(this.script.site(this.script.outline.tree.ast), (name) => this.named(name));
  }

  /** What `require` gives. */
  required(): Expression {
    const whole = this.assigned();
    if (!whole) return this.namespace();
    const base = this.variableFor(whole);
    const value = this.script.bindingOf(whole)?.defs[0]?.node ?? whole;
    const isExtended = (this.script.outline.members.get('exports') ?? []).some(
      ({ parent }) => parent?.type === 'MemberExpression' && parent.object.type === 'MemberExpression',
    );
    if (!isExtended || isClass(value)) return variable(base);
    return namespace(this.script.site(whole), (name) => this.script.statics.memberOf(EXPORTS, name), base);
  }

  /** Whether an export, or without a name any of them, can reach the registry. */
  reaches(name?: string): boolean {
    const { nodes, bindings } = this.script.reach;
    const node = name === undefined ? undefined : this.nodeOf(name);
    const binding = node && this.script.bindingOf(node);
    if (binding) return bindings.has(binding) || this.isExtended(binding);
    if (node) return nodes.has(node);
    const whole = this.assigned();
    const field =
      whole?.type === 'ObjectExpression' && whole.properties.find((each) => 'key' in each && keyName(each) === name);
    return field ? nodes.has(field) : nodes.size > 0;
  }

  private isCommonJs(): boolean {
    const { globals } = this.script.outline;
    return globals.has('exports') || globals.has('module');
  }

  /** The value of `module.exports = ` or `export = `. */
  private assigned(): Node | undefined {
    const node = this.read().named.get('=') ?? this.script.statics.valueOf(EXPORTS, 'exports');
    return node && assignedValue(node);
  }

  private nodeOf(name: string): Node | undefined {
    const node =
      this.read().named.get(name) ?? this.script.statics.valueOf({ root: 'exports', names: `.${name}` }, name);
    return node && bare(node);
  }

  private passedOn(name: string): Variable | undefined {
    const { project } = this.script;
    for (const specifier of this.read().stars) {
      const found = project.load(specifier, this.script)?.exports.named(name);
      if (found) return found;
    }
    const unseen = this.read().stars.find((specifier) => !project.load(specifier, this.script));
    return unseen === undefined ? undefined : { name, initializer: () => lowerExport(this.script, unseen, name) };
  }

  private isExtended(binding: Binding): boolean {
    const declaration = binding.defs[0]?.node;
    const value = declaration?.type === 'VariableDeclarator' && declaration.init && assignedValue(declaration.init);
    return value ? value.type === 'ObjectExpression' && this.script.statics.isExtended(binding) : false;
  }

  private variableFor(node: Node): Variable {
    const { script } = this;
    const specifier = specifierOf(node) ?? (node.parent && specifierOf(node.parent));
    if (specifier !== undefined)
      return script.constantFor(node, () => lowerExport(script, specifier, importedName(node)));
    const holder = node.parent?.type === 'AssignmentExpression' ? node.parent.parent : undefined;
    const binding = script.bindingOf(holder?.type === 'VariableDeclarator' ? holder.id : node);
    if (!binding) return script.constantFor(node);
    const base = script.variableOf(binding);
    if (!this.isExtended(binding)) return base;
    const memberOf = (name: string): Variable | undefined =>
      script.statics.memberOf({ root: binding, names: '' }, name);
    return { name: binding.name, initializer: () => namespace(script.site(node), memberOf, base) };
  }

  private read(): Table {
    if (this.table) return this.table;
    const table: Table = { named: new Map(), stars: [] };
    const nameOf = (key: Node): string | undefined => keyName({ key, computed: false });
    for (const node of this.script.outline.statements) {
      if (node.type === 'ExportNamedDeclaration') {
        for (const name of declaredNames(node)) table.named.set(name.name, name);
        for (const each of node.specifiers) table.named.set(nameOf(each.exported), node.source ? each : each.local);
      } else if (node.type === 'ExportAllDeclaration') {
        if (node.exported) table.named.set(nameOf(node.exported), node);
        else table.stars.push(node.source.value);
      } else if (node.type === 'ExportDefaultDeclaration') {
        table.named.set('default', ('id' in node.declaration ? node.declaration.id : null) ?? node.declaration);
      } else if (node.type === 'TSExportAssignment') {
        table.named.set('=', node.expression);
      } else if (node.type === 'ExpressionStatement' && node.expression.type === 'CallExpression') {
        readCompiledExport(node.expression, table);
      }
    }
    return (this.table = table);
  }
}

/** `__exportStar(require(...), exports)` and `Object.defineProperty(exports, name, { get })`, as compilers write them. */
function readCompiledExport(
  { callee, arguments: [first, second, third] }: TSESTree.CallExpression,
  table: Table,
): void {
  if (lastName(callee) === '__exportStar' && first?.type === 'CallExpression')
    table.stars.push(stringIn(first.arguments[0]) ?? '');
  if (
    lastName(callee) !== 'defineProperty' ||
    !first ||
    lastName(first) !== 'exports' ||
    third?.type !== 'ObjectExpression'
  )
    return;
  for (const property of third.properties) {
    if (property.type !== 'Property' || keyName(property) !== 'get' || !isFunction(property.value)) continue;
    const { body } = property.value;
    const [only] = body.type === 'BlockStatement' ? body.body : [];
    const value = only?.type === 'ReturnStatement' ? only.argument : only ? null : body;
    if (value) table.named.set(stringIn(second), value);
  }
}
