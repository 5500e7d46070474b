/** The places where a file loads a package of these routes, or one that starts programs. */
import { isLoad, specifierOf } from '../imports/imports.js';
import { packageOf } from '../imports/packages.js';
import type { Node } from '../lower/ast.js';
import type { Script } from '../lower/script.js';
import { ROUTE_PACKAGES } from './glance.js';

const LAUNCHER = /^(?:child_process|execa|cross-spawn|zx|shelljs|bun|(?:@vscode\/)?sudo-prompt)$/;
const RUNTIMES = ['Bun', 'Deno'];

export function isRoutePackage(name: string): boolean {
  return ROUTE_PACKAGES.includes(name);
}

export function loadsOf({ outline }: Script, isWanted: (name: string) => boolean): Node[] {
  const imports = outline.statements.flatMap((node): readonly Node[] => {
    if (!isWanted(packageOf(specifierOf(node) ?? ''))) return [];
    return node.type === 'ImportDeclaration' ? node.specifiers : [node];
  });
  const loads = [...outline.callsByText].flatMap(([specifier, calls]) =>
    isWanted(packageOf(specifier))
      ? calls.filter((call) => call.type === 'ImportExpression' || isLoad(call, specifier))
      : [],
  );
  return [...imports, ...loads];
}

export function launcherSeedsOf(script: Script): Node[] {
  const runtimes = RUNTIMES.flatMap((name) => script.outline.globals.get(name) ?? []);
  return [...loadsOf(script, (name) => LAUNCHER.test(name)), ...runtimes];
}

/** The package that a cast names, as in `load() as typeof import('regedit')`. */
export function packageInCast(node: Node): string | undefined {
  const query = node.type === 'TSAsExpression' ? node.typeAnnotation : undefined;
  const name = query?.type === 'TSTypeQuery' && query.exprName.type === 'TSImportType' && query.exprName.source.value;
  return name && isRoutePackage(name) ? name : undefined;
}
