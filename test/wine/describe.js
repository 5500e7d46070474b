import { Right } from '../../win32/constants.js';
import { findFunction } from '../../win32/functions.js';
import { toAnsi } from './session.mjs';

const NAMEABLE = /^(?!.*[^\\]{256})/;

/** A step with its arguments by role, and what the simulator holds at its key before it runs. */
export function describeStep([name, ...args], { registry, session }) {
  const { api } = findFunction(name);
  const at = (role) => api.parameters.findIndex((parameter) => parameter.role === role);
  const width = name.endsWith('A') ? 1 : 2;
  const asSeen = (arg) => (typeof arg === 'string' && width === 1 ? toAnsi(arg) : arg);
  const given = Object.fromEntries(api.parameters.map(({ role }) => [role, asSeen(args[at(role)])]));
  const handleOf = (key) => (typeof key === 'number' ? key : session.handleIn(key?.key));
  const key = registry.handleInfo(handleOf(given.key));
  const view = (given.access ?? given.view ?? given.restriction >> 8) & Right.KEY_WOW64_RES;

  // The key that the call is about, or for a user-specific key the two.
  const below = key?.path.replace(/^\w+/, '') ?? `\\${given.subKey}`;
  const sides = NAMEABLE.test(below) ? ['HKCU', 'HKLM'].map((root) => root + below) : [];
  const targets = api.handle ? sides : [[handleOf(given.key), given.subKey ?? null, view]];
  return {
    name,
    api,
    at,
    given,
    view,
    width,
    registry,
    key,
    otherKey: registry.handleInfo(handleOf(given.otherKey)),
    targets,
    values: targets.flatMap((target) => registry.getRawValue(target, given.valueName ?? '') ?? []),
  };
}
