/** Which members of a file can reach the registry, and which of them matter to their callers. */
import { mentionsNativeName } from '../../../win32/functions.js';
import { reachingUnits } from '../../shared/reach.js';
import type { Declarations, Field, Routine } from '../declarations.js';
import type { Type } from '../syntax/types.js';

/** Keys and handles, and delegates that may be given one. */
const CARRIES_KEY = /Key\b|KEY\b|Handle\b|\bnu?int\b|IDisposable|^(Func|Action)\b/;
/** What a status, or the null of a missing value, can be returned as. */
const CARRIES_RESULT = /^(string|object|byte|u?int|u?long|T|T[A-Z][a-z]+)(\[\]|\?)?$|Error|Status|STATUS|HRESULT|^\(/;

export interface Reach {
  /** Each is checked by itself. */
  readonly members: ReadonlySet<Routine | Field>;
  /** Those of them that are also checked as part of their callers. */
  readonly helpers: ReadonlySet<Routine | Field>;
}

export function reachOf({ routines, fields }: Declarations, seed: RegExp): Reach {
  const keyFields = new Set(fields.filter(({ type }) => carriesKey(type)).map(({ name }) => name));
  const units = [...routines, ...fields.filter(({ type, node }) => type === 'RegistryKey' || seed.test(node.text))].map(
    (member) => {
      const isField = !('parameters' in member);
      const names = isField || involvesCallers(member, keyFields) ? [member.name] : [];
      return { member, isField, names, text: member.node.text };
    },
  );
  const reached = [...reachingUnits(units, ({ isField, text }) => isField || seed.test(text))];
  return {
    members: new Set(reached.map(({ member }) => member)),
    helpers: new Set(reached.flatMap(({ member, names }) => (names.length > 0 ? member : []))),
  };
}

function carriesKey(type: Type): boolean {
  return CARRIES_KEY.test(type ?? '');
}

/** Whether a key, a status or an output can pass between a routine and its callers. */
function involvesCallers({ node, parameters, returns }: Routine, keyFields: ReadonlySet<string>): boolean {
  return (
    carriesKey(returns) ||
    CARRIES_RESULT.test(returns?.replace(/^(?:Value)?Task<(.+)>$/, '$1') ?? '') ||
    parameters.some(({ type, byReference }) => carriesKey(type) || (byReference && CARRIES_RESULT.test(type ?? ''))) ||
    mentionsNativeName(node.text) ||
    (keyFields.size > 0 && node.text.split(/\W+/).some((word) => keyFields.has(word)))
  );
}
