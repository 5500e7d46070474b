/** `import` and `require`. An import from the project is the other file's export; an installed package is an external. */
import type { TSESTree } from '@typescript-eslint/utils';
import type { Expression } from '../../../analysis/form/program.js';
import { external, member, unknown, variable } from '../../shared/build.js';
import { keyName, lastName, stringIn, type CallNode, type Node } from '../lower/ast.js';
import { lowerExpression } from '../lower/expressions.js';
import type { ScriptFrame } from '../lower/frame.js';
import type { Script } from '../lower/script.js';
import { targetOf } from './aliases.js';
import { isBindingPackage, packageOf } from './packages.js';

/** What compilers wrap a `require` in. */
const INTEROP = /^(__importDefault|__importStar|__toESM|_interopRequire\w+|_interopDefault\w*)$/;

/** Whether a call loads a module. `require` goes by many names, so for a known package any callee will do. */
export function isLoad(call: TSESTree.CallExpression, specifier: string): boolean {
  const name = lastName(call.callee);
  if (call.arguments.length !== 1) return false;
  if (name !== undefined && /^_*(\w*R|r)equire\d*_*$|^require[_$]/.test(name)) return true;
  return (name === undefined || /req|load|import/i.test(name)) && isBindingPackage(specifier);
}

export function lowerLoad(frame: ScriptFrame, node: CallNode): Expression | undefined {
  const [first] = node.arguments;
  if (!first || node.type !== 'CallExpression') return undefined;
  const specifier = stringIn(first);
  if (specifier !== undefined && isLoad(node, specifier)) return lowerModule(frame.script, specifier, 'require');
  if (!INTEROP.test(lastName(node.callee) ?? '')) return undefined;
  const inner = first.type === 'CallExpression' ? stringIn(first.arguments[0]) : undefined;
  return inner === undefined ? lowerExpression(frame, first) : lowerModule(frame.script, inner, 'import');
}

export function lowerModule(script: Script, specifier: string, by: 'import' | 'require'): Expression {
  if (!targetOf(specifier, script.source.path)) return specifier ? external(packageOf(specifier)) : unknown();
  const initializer = (): Expression => {
    const exports = script.project.load(specifier, script)?.exports;
    return (by === 'import' ? exports?.namespace() : exports?.required()) ?? unseen(specifier);
  };
  return variable({ name: '', initializer });
}

/** The export `name` of a module, or without a name all of them. */
export function lowerExport(script: Script, specifier: string, name: string | undefined): Expression {
  const exports = script.project.load(specifier, script)?.exports;
  if (name === undefined) return exports?.namespace() ?? unseen(specifier);
  const exported = exports?.named(name);
  if (exported) return variable(exported);
  return name === 'default' ? unseen(specifier) : member(unseen(specifier), name);
}

function unseen(specifier: string): Expression {
  return external(packageOf(specifier));
}

/** The value of the name that an import declares. */
export function lowerImport(script: Script, node: Node): Expression | undefined {
  const specifier = specifierOf(node) ?? (node.parent && specifierOf(node.parent));
  if (specifier === undefined) return undefined;
  if (node.type === 'TSImportEqualsDeclaration') return lowerModule(script, specifier, 'require');
  return lowerExport(script, specifier, importedName(node));
}

/** The module that a declaration takes values from. */
export function specifierOf(node: Node): string | undefined {
  switch (node.type) {
    case 'ImportDeclaration':
      return node.importKind === 'type' ? undefined : node.source.value;
    case 'ExportNamedDeclaration':
    case 'ExportAllDeclaration':
      return node.exportKind === 'type' ? undefined : node.source?.value;
    case 'TSImportEqualsDeclaration':
      return node.moduleReference.type === 'TSExternalModuleReference'
        ? stringIn(node.moduleReference.expression)
        : undefined;
    default:
      return undefined;
  }
}

export function importedName(node: Node): string | undefined {
  if (node.type === 'ImportDefaultSpecifier') return 'default';
  if (node.type === 'ImportSpecifier') return keyName({ key: node.imported, computed: false });
  return node.type === 'ExportSpecifier' ? keyName({ key: node.local, computed: false }) : undefined;
}
