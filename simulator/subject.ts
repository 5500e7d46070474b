/** What a call is about: which key, and which of its values or entries. */
import { nameIn, PredefinedKey, REGISTRY_CONSTANTS } from '../win32/constants.js';
import { hasRole } from '../win32/outcomes.js';
import type { Call, Registry } from './registry/index.js';

export interface Subject {
  /** The full path, with the call's subkey. Empty when the handle is not valid. */
  readonly key: string;
  readonly value?: string;
  readonly index?: number;
}

/** Several interceptors ask about each call. */
const subjects = new WeakMap<Call, Subject>();

export function subjectOf(call: Call, registry: Registry): Subject {
  const subject = subjects.get(call) ?? findSubject(call, registry);
  subjects.set(call, subject);
  return subject;
}

function findSubject(call: Call, registry: Registry): Subject {
  const { api } = call;
  const parent = registry.handleInfo(parentOf(call))?.path;
  return {
    key: parent === undefined ? '' : normalizePath(`${parent}\\${call.text('subKey') ?? ''}`),
    value: hasRole(api, 'valueName') || api.operation === 'read' ? (call.text('valueName') ?? '') : undefined,
    index: hasRole(api, 'index') ? call.number('index') : undefined,
  };
}

/** Functions that take no key begin at HKEY_CURRENT_USER. */
export function parentOf(call: Call): number {
  if (hasRole(call.api, 'key')) return call.handle('key');
  return call.handle('otherKey') || PredefinedKey.HKEY_CURRENT_USER;
}

/** As the path of a handle is spelled: with the root's long name, and no empty parts. */
export function normalizePath(path: string): string {
  const [root = '', ...names] = path.split('\\').filter(Boolean);
  const whole = [nameIn(PredefinedKey, REGISTRY_CONSTANTS.get(root.toUpperCase()) ?? 0) ?? root, ...names].join('\\');
  return whole.replace(/^(HKEY_LOCAL_MACHINE\\SYSTEM\\)ControlSet001\b/i, '$1CurrentControlSet');
}

export function sameName(a: string, b: string): boolean {
  return a === b || a.toUpperCase() === b.toUpperCase();
}

/** For messages. */
export function describeSubject({ key, value, index }: Subject): string {
  if (value !== undefined) return value === '' ? 'the default value' : JSON.stringify(value);
  return index === undefined ? key : `entry ${index}`;
}
