/** Objects that own a key or a buffer: smart pointers, wil's handles and ATL's CRegKey. */
import { native, type Machine, type Model } from '../../../analysis/machine.js';
import type { Expression } from '../../../analysis/form/program.js';
import { constant, numberOf, originOf, UNDEFINED, UNSET, ZERO, type Value } from '../../../analysis/state/values.js';
import { ADVAPI32 } from '../../../win32/advapi32.js';
import type { ApiFunction } from '../../../win32/api.js';
import { CREGKEY } from '../../../win32/wrappers/atl.js';
import { builtin, evaluate, literal, not, sequence, unknown } from '../../shared/build.js';
import { scalarOf } from '../lower/conversions.js';
import { addressOf, keep, placeOf, term, valueOf, type Term } from '../lower/terms.js';
import { BOOL, bytesOf, elementOf, INT, KEY, pointerTo, sizeOf, times } from '../types.js';
import type { Construction, LibraryClass } from './classes.js';
import { callRow } from './registry.js';

const adopt: Model = (machine, [key]) => {
  // A pointer to a key variable, as `unique_ptr<HKEY, Closer>` takes, is no key itself.
  if (key?.kind === 'pointer') machine.keep(key);
  else if (key) machine.adopt(key);
  return key;
};

/** A key that was not opened has been reported where it was adopted, or is null. */
const closeIfOpen: Model = (machine, [key]) => {
  const origin = originOf(key);
  return key && origin && !origin.invalid ? machine.call(native(ADVAPI32.RegCloseKey), [key]) : UNDEFINED;
};

function replace(self: Term, value: Expression, yieldsOld = false): Expression {
  const place = placeOf(self);
  return place ? { kind: 'assign', place, value, yieldsOld } : self.code;
}

function destroy(self: Term): Expression {
  return builtin(closeIfOpen, self.site, self.code);
}

function construct({ cx, args: [key], site }: Construction): Expression {
  if (!key) return literal(0);
  if (key.type.kind !== 'object') return builtin(adopt, site, scalarOf(cx, key));
  // A shared key has several owners, and any other leaves the old one.
  return key.type.model === SHARED_KEY ? key.code : builtin(keep, site, replace(key, literal(0), true));
}

/** Closes the key that a holder has, and gives the place for the next one. */
export function outPointer(self: Term): Term {
  const end = self.type.kind === 'object' ? self.type.model.destroy?.(self) : undefined;
  const cleared = end ? [evaluate(end), evaluate(replace(self, literal(0)))] : [];
  return term(sequence(cleared, builtin(keep, self.site, addressOf(self))), self.site, pointerTo(KEY));
}

const callHolder: LibraryClass['call'] = ({ cx, name, args, site }, self, type) => {
  const held = type.of === KEY ? KEY : pointerTo(type.of);
  switch (name) {
    case 'get':
      return term(self.code, self.site, held);
    case 'is_valid':
      return term(not(not(self.code)), site, BOOL);
    case 'release':
    case 'Detach':
      return term(replace(self, literal(0), true), site, held);
    case 'reset':
    case 'Attach': {
      const end = name === 'reset' ? type.model.destroy?.({ ...self, site }) : undefined;
      return term(
        sequence(end ? [evaluate(end)] : [], replace(self, type.model.construct({ cx, type, args, site }))),
        site,
      );
    }
    case 'put':
      return outPointer(self);
    case 'addressof':
      return term(builtin(keep, site, addressOf(self)), site, pointerTo(KEY));
    default:
      return undefined;
  }
};

export const UNIQUE_KEY: LibraryClass = { construct, destroy, call: callHolder, addressOf: outPointer };
export const SHARED_KEY: LibraryClass = { construct, call: callHolder, addressOf: outPointer };

export const MEMORY_HOLDER: LibraryClass = {
  isSmartPointer: true,
  construct: ({ args: [pointer] }) => (pointer ? valueOf(pointer) : literal(0)),
  call: callHolder,
};

/** ATL's holders of memory, which allocate it themselves. */
export const ATL_MEMORY: LibraryClass = {
  construct: ({ args }) => (args.length > 0 ? unknown(...args.map(valueOf)) : literal(0)),
  call(call, self, type) {
    const { name, args, site } = call;
    const each = name === 'Allocate' ? sizeOf(type.of) : name === 'AllocateBytes' ? literal(1) : undefined;
    if (!each || !args[0]) return callHolder(call, self, type);
    const allocate: Model = (machine, [bytes]) => machine.allocate({ bytes, width: bytesOf(type.of), holding: UNSET });
    return term(replace(self, builtin(allocate, site, times(valueOf(args[0]), each))), site, pointerTo(type.of));
  },
};

/** A CRegKey goes on holding its closed key, so that a later use can name the close. To the program it is null. */
const CLOSED = 'closed';

function isClosed(machine: Machine, key: Value): boolean {
  return originOf(key)?.part === 'newKey' && numberOf(machine.get(key, CLOSED)) === 1;
}

const closeRegKey: Model = (machine, [key = ZERO]) => {
  const origin = originOf(key);
  if (!origin || origin.invalid || isClosed(machine, key)) return ZERO;
  return machine.call(native(CREGKEY.Close), [key], (status) => {
    machine.set(key, CLOSED, constant(1));
    return status;
  });
};

const heldKey: Model = (machine, [key = ZERO]) => (isClosed(machine, key) ? ZERO : key);

const ROWS: Readonly<Record<string, ApiFunction>> = CREGKEY;

const callRegKey: LibraryClass['call'] = (call, self, type) => {
  const { name, args } = call;
  const row = Object.hasOwn(ROWS, name) ? ROWS[name] : undefined;
  if (!row) return callHolder(call, self, type);
  const required = row.parameters.filter((parameter) => parameter.default === undefined).length - 1;
  // The old overloads of SetValue and QueryValue take their arguments in another order.
  const isOld = name === 'SetValue' && args[1] !== undefined && elementOf(args[1].type) !== undefined;
  if (isOld || args.length < required || args.length >= row.parameters.length) return undefined;

  const byReference = /^Query([DQ]WORD|GUID)Value$/.test(name);
  const passed = args.map((argument, at) =>
    byReference && at === 1 ? term(addressOf(argument), argument.site) : argument,
  );
  const key = row.operation === 'open' ? term(addressOf(self), self.site, pointerTo(KEY)) : { ...self, type: KEY };
  if (name === 'Close') return term(builtin(closeRegKey, call.site, self.code), call.site, INT);
  return callRow(call, row, [key, ...passed]);
};

/** `m_hKey`, which is assigned without closing the key before it. */
const HANDLE_FIELD: LibraryClass = {
  construct,
  call: () => undefined,
  read: ({ code, site }) => builtin(heldKey, site, code),
};

export const REG_KEY: LibraryClass = {
  ...HANDLE_FIELD,
  destroy: ({ code, site }) => builtin(closeRegKey, site, code),
  call: callRegKey,
  field: (self, name) =>
    name === 'm_hKey' ? { ...self, type: { kind: 'object', model: HANDLE_FIELD, of: KEY } } : undefined,
};
