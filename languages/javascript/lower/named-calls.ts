/** The calls that a file spells like those of Windows. */
import type { Site } from '../../../analysis/form/program.js';
import { guessMakesMock } from '../../../analysis/contracts/guesses.js';
import { findFunction } from '../../../win32/functions.js';
import { consumerOf, lastName, memberName, type Node } from './ast.js';
import type { Script } from './script.js';

/** What a number or a promise has. */
const MEMBERS_OF_STATUS = /^(toString|valueOf|then|catch|finally)$/;

function callNamedBy(name: Node): Node | undefined {
  const callee = name.parent?.type === 'MemberExpression' && name.parent.property === name ? name.parent : name;
  const call = consumerOf(callee);
  return call?.type === 'CallExpression' && call.callee.range[1] >= name.range[1] ? call : undefined;
}

function isMock({ parent }: Node): boolean {
  return (
    parent?.type === 'Property' &&
    parent.value.type === 'CallExpression' &&
    guessMakesMock(lastName(parent.value.callee) ?? '')
  );
}

function callsIn({ outline }: Script): { name: Node; call: Node }[] {
  const mocks = new Set(outline.apiNames.filter(isMock).map(lastName));
  return outline.apiNames.flatMap((name) => {
    const call = name.type === 'Identifier' && findFunction(name.name) && !mocks.has(name.name) && callNamedBy(name);
    return call ? { name, call } : [];
  });
}

export function namedCallsOf(script: Script): Site[] {
  return callsIn(script).map(({ name }) => script.site(name));
}

/** Whether such a call gives an object in place of a status, which shows a foreign-function layer with ways of its own. */
export function wrapsResults(script: Script): boolean {
  const isReadAsObject = (value: Node): boolean => {
    const consumer = consumerOf(value);
    return (
      consumer?.type === 'MemberExpression' && !consumer.computed && !MEMBERS_OF_STATUS.test(memberName(consumer) ?? '')
    );
  };
  return callsIn(script).some(({ call }) => {
    const holder = consumerOf(call);
    if (holder?.type !== 'VariableDeclarator') return isReadAsObject(call);
    const references = script.bindingOf(holder.id)?.references ?? [];
    return holder.id.type === 'ObjectPattern' || references.some(({ identifier }) => isReadAsObject(identifier));
  });
}
