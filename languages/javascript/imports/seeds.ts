/** The places where a file meets the registry: names from the API, and imports of code that reaches it. */
import { wrapperNames } from '../../../analysis/settings.js';
import { consumerOf, keyName, memberName, type Node } from '../lower/ast.js';
import type { Script } from '../lower/script.js';
import { keyParameterSeedsOf } from '../lower/typed-keys.js';
import { targetOf } from './aliases.js';
import { WRAPPER_PACKAGES } from './glance.js';
import { importedName, isLoad, specifierOf } from './imports.js';
import { packageOf } from './packages.js';

export function seedsOf(script: Script): Node[] {
  const { apiNames, commands } = script.outline;
  return [
    ...apiNames,
    ...commands,
    ...configuredSeeds(script),
    ...importSeeds(script),
    ...loadSeeds(script),
    ...keyParameterSeedsOf(script),
  ];
}

function configuredSeeds({ project, outline }: Script): Node[] {
  const names = new Set(wrapperNames(project.settings).map((name) => name.replace(/^.*\./, '')));
  if (names.size === 0) return [];
  return [
    ...[...names].flatMap((name) => [...(outline.members.get(name) ?? []), ...(outline.globals.get(name) ?? [])]),
    ...[...outline.bindings].filter(([, binding]) => names.has(binding.name)).map(([node]) => node),
  ];
}

/** Tells whether an export of a module, or without a name any part of it, reaches the registry. */
function testFor(script: Script, specifier: string): ((name?: string) => boolean) | undefined {
  if (!targetOf(specifier, script.source.path))
    return WRAPPER_PACKAGES.includes(packageOf(specifier).replace(/\..*/, '')) ? () => true : undefined;
  const target = script.project.loadIfReaching(specifier, script);
  return target && ((name) => target.exports.reaches(name));
}

function importSeeds(script: Script): Node[] {
  return script.outline.statements.flatMap((node): Node[] => {
    const specifier = specifierOf(node);
    const reaches = specifier === undefined ? undefined : testFor(script, specifier);
    if (!reaches) return [];
    if (node.type === 'ImportDeclaration') return node.specifiers.filter((each) => reaches(importedName(each)));
    if (node.type === 'ExportNamedDeclaration') return node.specifiers.filter((each) => reaches(importedName(each)));
    return reaches() ? [node.type === 'TSImportEqualsDeclaration' ? node.moduleReference : node] : [];
  });
}

function loadSeeds(script: Script): Node[] {
  return [...script.outline.callsByText].flatMap(([specifier, calls]) => {
    const loads = calls.filter((call) => call.type === 'ImportExpression' || isLoad(call, specifier));
    const reaches = loads.length > 0 && testFor(script, specifier);
    if (!reaches) return [];
    return loads.flatMap((call): Node[] => {
      const consumer = consumerOf(call);
      if (consumer?.type !== 'VariableDeclarator' || consumer.id.type !== 'ObjectPattern') {
        return reaches(consumer && memberName(consumer)) ? [call] : [];
      }
      return consumer.id.properties.filter((each) => reaches('key' in each ? keyName(each) : undefined));
    });
  });
}
