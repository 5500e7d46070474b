/** Calls to `wil::reg`. */
import { literal } from '../../shared/build.js';
import { KEY_ACCESS, WIL } from '../../../win32/wrappers/wil.js';
import { hasRole } from '../../../win32/outcomes.js';
import type { LoweredCall } from '../lower/calls.js';
import { exposed, term, type Term } from '../lower/terms.js';
import { INT, KEY, OPAQUE } from '../types.js';
import { outPointer, SHARED_KEY, UNIQUE_KEY } from './holders.js';
import { callRow } from './registry.js';

/** What a qualified name such as `wil::reg::key_access::read` stands for. */
export function wilAccessMask(name: string): number | undefined {
  return KEY_ACCESS.get(/\breg :: key_access :: (\w+)$/.exec(name)?.[1] ?? '');
}

export function callWil(call: LoweredCall): Term | undefined {
  const { name, node, site } = call;
  const row = /^(:: )?wil :: reg :: /.test(node.text) && Object.hasOwn(WIL, name) ? WIL[name] : undefined;
  if (!row) return undefined;
  const { parameters } = row;
  const lacksSubKey = hasRole(row, 'valueName') && call.args.length === parameters.length - 1;
  const given = lacksSubKey ? call.args.toSpliced(1, 0, term(literal(0), site, INT)) : call.args;
  const required = parameters.filter((parameter) => parameter.default === undefined).length;
  if (given.length < required || given.length > parameters.length) return undefined;

  // Outputs other than numbers go by reference.
  const args = given.map((argument, at) => {
    const role = parameters[at]?.role;
    if (role === 'newKey') return outPointer(argument);
    return role === 'structOut' && argument.type.kind === 'object' ? term(exposed(argument), argument.site) : argument;
  });
  const result = callRow(call, row, args, 2);
  if (row.returns !== 'key') return row.failure ? { ...result, type: OPAQUE } : result;
  return { ...result, type: { kind: 'object', model: name.includes('unique') ? UNIQUE_KEY : SHARED_KEY, of: KEY } };
}
