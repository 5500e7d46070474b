/** The types and members that a file declares. Bodies are not looked into. */
import type { Syntax } from '../tree-sitter/syntax.js';
import { normalizeType, type Type } from './syntax/types.js';

export interface Parameter {
  readonly name: string;
  readonly type: Type;
  readonly node: Syntax;
  readonly byReference: boolean;
  /** `this` or `params`. */
  readonly modifier?: string;
  readonly default?: Syntax;
}

/** Anything with code of its own: a method, accessor, lambda or initializer, or the top-level statements. */
export interface Routine {
  readonly name: string;
  readonly node: Syntax;
  /** Statements, or one expression. Absent for an `extern` or abstract method. */
  readonly body?: readonly Syntax[];
  readonly parameters: readonly Parameter[];
  readonly returns: Type;
  readonly owner?: TypeDeclaration;
  /** For a lambda or local function. */
  readonly parent?: Routine;
  readonly takesThis: boolean;
}

/** A field, property, constant or member of an enum. */
export interface Field {
  readonly name: string;
  readonly node: Syntax;
  readonly type: Type;
  readonly owner: TypeDeclaration;
  readonly modifiers: readonly string[];
  readonly initializer?: Syntax;
  readonly getter?: Routine;
  readonly setter?: Routine;
}

export interface TypeDeclaration {
  readonly name: string;
  readonly isEnum: boolean;
  readonly outer?: TypeDeclaration;
  readonly bases: string[];
  readonly fields: Map<string, Field>;
  /** Constructors go by the type's name. */
  readonly methods: Map<string, Routine[]>;
}

const TYPES = /^(class|struct|record|interface|enum)_declaration$/;
const METHODS = /^(method|constructor|destructor|operator|conversion_operator)_declaration$/;
const CONTAINERS = /^(compilation_unit|namespace_declaration|declaration_list|extension_(declaration|body)|ERROR)$/;

export class Declarations {
  readonly types = new Map<string, TypeDeclaration>();
  readonly routines: Routine[] = [];
  readonly fields: Field[] = [];
  /** The last name of each `using static`. */
  readonly staticImports: string[] = [];
  readonly aliases = new Map<string, string>();
  /** Stretches between members that could not be parsed. */
  readonly wreckage: Syntax[] = [];
  private readonly statements: Syntax[] = [];

  constructor(readonly root: Syntax) {
    const pending: [Syntax, TypeDeclaration?][] = [[root]];
    for (let item = pending.pop(); item; item = pending.pop()) {
      const [node, owner] = item;
      const inner = TYPES.test(node.type) ? this.addType(node, owner) : owner;
      const container = TYPES.test(node.type) ? node.field('body') : CONTAINERS.test(node.type) ? node : undefined;
      if (node.type === 'ERROR') this.wreckage.push(node);
      for (const child of container?.children.toReversed() ?? []) pending.push([child, inner]);
      if (!container) this.addMember(node, owner);
    }
    const [first] = this.statements;
    if (first) {
      const body = this.statements;
      this.routines.unshift({ name: 'Main', node: root, body, parameters: [], returns: undefined, takesThis: false });
    }
  }

  typeOf(node: Syntax | undefined): Type {
    return normalizeType(node?.text, this.aliases);
  }

  /** The type and those that it inherits from, as far as they are in this file. */
  lineage(type: TypeDeclaration | undefined): TypeDeclaration[] {
    const found = new Set(type && [type]);
    for (const { bases } of found) {
      for (const base of bases.flatMap((name) => this.types.get(name) ?? [])) found.add(base);
    }
    return [...found];
  }

  describe(node: Syntax, name: string, owner: TypeDeclaration | undefined, parent?: Routine): Routine {
    const body = node.field('body') ?? (node.type === 'anonymous_method_expression' ? node.child('block') : undefined);
    return {
      name,
      node,
      body: body && [body.type === 'arrow_expression_clause' ? (body.children[0] ?? body) : body],
      parameters: this.parametersOf(node.field('parameters')),
      returns: this.typeOf(node.field('returns') ?? node.field('type')),
      owner,
      parent,
      takesThis: !parent && !modifiersOf(node).includes('static'),
    };
  }

  private parametersOf(list: Syntax | undefined): Parameter[] {
    if (list?.type === 'implicit_parameter')
      return [{ name: list.text, type: undefined, node: list, byReference: false }];
    const declared = (list?.children ?? [])
      .filter((node) => node.type === 'parameter')
      .map((node): Parameter => {
        const modifiers = modifiersOf(node);
        return {
          name: nameOf(node),
          type: this.typeOf(node.field('type')),
          node,
          byReference: modifiers.includes('ref') || modifiers.includes('out'),
          modifier: modifiers.find((modifier) => modifier === 'this'),
          default: initializerOf(node),
        };
      });
    if (!list?.child('params')) return declared;
    const type = this.typeOf(list.field('type'));
    return [...declared, { name: nameOf(list), type, node: list, byReference: false, modifier: 'params' }];
  }

  /** The parts of a partial type become one. So do namesakes, which is rarely wrong within a file. */
  private addType(node: Syntax, outer: TypeDeclaration | undefined): TypeDeclaration {
    const name = nameOf(node);
    const isEnum = node.type === 'enum_declaration';
    const type: TypeDeclaration = this.types.get(name) ?? {
      name,
      isEnum,
      outer,
      bases: [],
      fields: new Map(),
      methods: new Map(),
    };
    type.bases.push(...(node.child('base_list')?.children ?? []).flatMap((base) => this.typeOf(base) ?? []));
    this.types.set(name, type);
    for (const parameter of this.parametersOf(node.child('parameter_list'))) {
      this.addField({ ...parameter, owner: type, modifiers: [] });
    }
    return type;
  }

  private addMember(node: Syntax, owner: TypeDeclaration | undefined): void {
    if (node.type === 'using_directive') this.addUsing(node);
    else if (node.type === 'global_statement') this.statements.push(...node.children);
    else if (METHODS.test(node.type)) this.addMethod(node, owner);
    else if (!owner) return;
    else if (/^(property|indexer|event)_declaration$/.test(node.type)) this.addProperty(node, owner);
    else if (node.type === 'enum_member_declaration') {
      const initializer = node.field('value');
      this.addField({ name: nameOf(node), node, type: owner.name, owner, modifiers: ['const'], initializer });
    } else if (node.type === 'field_declaration') {
      const declaration = node.child('variable_declaration');
      const shared = { type: this.typeOf(declaration?.field('type')), owner, modifiers: modifiersOf(node) };
      for (const each of declaratorsOf(declaration)) {
        this.addField({ ...shared, name: nameOf(each), node: each, initializer: initializerOf(each) });
      }
    }
  }

  private addUsing(node: Syntax): void {
    const target = this.typeOf(node.children.at(-1)) ?? '';
    if (node.child('static')) this.staticImports.push(target);
    else if (node.child('=')) this.aliases.set(nameOf(node), target);
  }

  private addMethod(node: Syntax, owner: TypeDeclaration | undefined): void {
    const prefix = node.type === 'destructor_declaration' ? '~' : '';
    const routine = this.describe(node, prefix + (nameOf(node) || 'operator'), owner);
    this.routines.push(routine);
    owner?.methods.set(routine.name, [...(owner.methods.get(routine.name) ?? []), routine]);
  }

  private addProperty(node: Syntax, owner: TypeDeclaration): void {
    const name = nameOf(node) || 'this[]';
    const type = this.typeOf(node.field('type'));
    const modifiers = modifiersOf(node);
    const shared = { ...this.describe(node, name, owner), returns: type };
    const value = node.field('value');
    const arrow = value?.type === 'arrow_expression_clause' ? value : undefined;
    let getter = arrow && { ...shared, body: arrow.children };
    let setter: Routine | undefined;
    const accessors = node.field('accessors')?.children ?? [];
    for (const accessor of accessors) {
      const { body } = this.describe(accessor, name, owner);
      if (!body) continue;
      const parameters = [...shared.parameters, { name: 'value', type, node: accessor, byReference: false }];
      if (nameOf(accessor) === 'get') getter = { ...shared, node: accessor, body };
      else this.routines.push((setter = { ...shared, node: accessor, body, parameters, returns: 'void' }));
    }
    if (getter) this.routines.push(getter);
    if (accessors.length === 1) modifiers.push('readonly');
    this.addField({ name, node, type, owner, modifiers, initializer: arrow ? undefined : value, getter, setter });
  }

  private addField(field: Field): void {
    const { name, node, owner, initializer, type } = field;
    this.fields.push(field);
    owner.fields.set(name, field);
    if (initializer && !field.modifiers.includes('const')) {
      this.routines.push({ name, node, body: [initializer], parameters: [], returns: type, owner, takesThis: false });
    }
  }
}

export function nameOf(node: Syntax): string {
  return identifierOf(node.field('name'));
}

/** Without the `@` that escapes a keyword, and without type arguments. */
export function identifierOf(node: Syntax | undefined): string {
  return node?.text.replace(/^@|\s*<[^]*/g, '') ?? '';
}

export function modifiersOf(node: Syntax): string[] {
  return node.parts.filter((part) => part.type === 'modifier').map((modifier) => modifier.text);
}

export function declaratorsOf(declaration: Syntax | undefined): Syntax[] {
  return declaration?.children.filter((child) => child.type === 'variable_declarator') ?? [];
}

export function initializerOf(node: Syntax): Syntax | undefined {
  return node.child('=') && node.parts.at(-1);
}

export function attributeOf(node: Syntax, pattern: RegExp): Syntax | undefined {
  return node.children
    .flatMap((list) => (list.type === 'attribute_list' ? list.children : []))
    .find((attribute) => attribute.type === 'attribute' && pattern.test(nameOf(attribute)));
}
