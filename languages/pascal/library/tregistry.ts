/** What TRegistry's methods do to the object, which holds one open key at a time. */
import { native, type Machine, type Model } from '../../../analysis/machine.js';
import {
  constant,
  isNullPointer,
  NULL,
  numberOf,
  originOf,
  same,
  stringOf,
  UNDEFINED,
  ZERO,
  type Value,
} from '../../../analysis/state/values.js';
import type { ApiFunction } from '../../../win32/api.js';
import { PredefinedKey, Right } from '../../../win32/constants.js';
import { hasRole } from '../../../win32/outcomes.js';
import { TREGISTRY } from '../../../win32/wrappers/tregistry.js';

/** The open key, or 0. The other fields are not TRegistry's own, and hold notes. */
export const CURRENT_KEY = 'currentkey';
/** While no key is open: the key that failed to open, or that was closed. */
const GONE = '#gone';
/** The key whose subkeys were listed last. */
const LISTED = '#listed';
/** Whether a key stayed open when another failed to, and now answers in its place. */
const PREVIOUS = '#previous';

const ROOT = constant(PredefinedKey.HKEY_CURRENT_USER);
/** Without an open key these find nothing, which is as good as a test of the open. */
const NOTHING_FOUND = new Map<ApiFunction, Value>([
  [TREGISTRY.ValueExists, constant(false)],
  [TREGISTRY.HasSubKeys, constant(false)],
  [TREGISTRY.GetKeyInfo, constant(false)],
  [TREGISTRY.GetDataInfo, constant(false)],
  [TREGISTRY.GetDataSize, constant(-1)],
  [TREGISTRY.GetDataType, ZERO],
]);

/** A note is wrapped, because keeping it is no use of the value by the program. */
function note(machine: Machine, self: Value, field: string, value: Value): void {
  machine.set(self, field, { kind: 'host', tag: field, holds: [value] });
}

function noted(machine: Machine, self: Value, field: string): Value | undefined {
  const held = machine.get(self, field);
  return held.kind === 'host' ? held.holds?.[0] : undefined;
}

function hold(machine: Machine, self: Value, key: Value): void {
  machine.set(self, CURRENT_KEY, key);
  machine.set(self, GONE, ZERO);
}

/** Of a descendant with a constructor of its own, only the need to be freed is known. */
export const create =
  (isPlain: boolean): Model =>
  (machine, args) =>
    machine.call(native(TREGISTRY.Create), [], (self) => {
      machine.keep(...args);
      if (!isPlain) return self;
      machine.set(self, 'access', args[0] ?? constant(Right.KEY_ALL_ACCESS));
      machine.set(self, 'rootkey', ROOT);
      hold(machine, self, ZERO);
      return self;
    });

/** `Free`, of any object. */
export const freeObject: Model = (machine, [self = NULL]) =>
  machine.openerOf(self) === TREGISTRY.Create ? machine.call(native(TREGISTRY.Free), [self]) : UNDEFINED;

/** Another root closes the open key. */
export const setRootKey: Model = (machine, [self = NULL, root = ROOT]) => {
  machine.keep(root);
  const previous = machine.get(self, 'rootkey');
  if (same(root, previous)) return root;
  machine.set(self, 'rootkey', root);
  if (root.kind === 'constant' && previous.kind === 'constant') return closeKey(machine, [self]);
  hold(machine, self, ZERO);
  return root;
};

export const closeKey: Model = (machine, [self = NULL]) => {
  const key = machine.get(self, CURRENT_KEY);
  if (isNullPointer(key)) return UNDEFINED;
  hold(machine, self, ZERO);
  if (!machine.openerOf(key)) return UNDEFINED;
  note(machine, self, GONE, key);
  return machine.call(native(TREGISTRY.CloseKey), [key]);
};

/** The key that a path starts from. `isListed`: the path begins with a name from GetKeyNames. */
function parentOf(machine: Machine, self: Value, path: Value, isListed: boolean): Value {
  const current = machine.get(self, CURRENT_KEY);
  const start = stringOf(path) ?? (path.kind === 'text' ? path.prefix : '');
  // Going down into a subkey of the key just listed is meant.
  const isRelative = isListed ? !same(current, noted(machine, self, LISTED)) : /^[^\\]/.test(start);
  return isRelative && !isNullPointer(current) ? current : machine.get(self, 'rootkey');
}

export interface Opening {
  readonly isListed: boolean;
  /** The program ignores the result. */
  readonly isDropped: boolean;
  /** Free Pascal puts `Access` back after OpenKeyReadOnly. Delphi leaves it at KEY_READ. */
  readonly restoresAccess: boolean;
}

const CREATING = { ...TREGISTRY.OpenKey, entries: 'subkeys' } as const;

export const openKey =
  (row: ApiFunction, { isListed, isDropped, restoresAccess }: Opening): Model =>
  (machine, [self = NULL, path = UNDEFINED, canCreate]) => {
    const previous = machine.get(self, CURRENT_KEY);
    const access = machine.get(self, 'access');
    const view = machine.compute('&', access, constant(Right.KEY_WOW64_RES));
    const cell = machine.allocate({});
    const args = [self, parentOf(machine, self, path, isListed), path, hasRole(row, 'access') ? access : view, cell];
    return machine.call(native(isNullPointer(canCreate) ? row : CREATING), args, (opened) => {
      if (!isNullPointer(opened)) {
        hold(machine, self, machine.read(cell));
        if (row.grants && !restoresAccess)
          machine.set(self, 'access', machine.compute('|', view, constant(row.grants)));
      } else if (isDropped && stringOf(path) === '') {
        return machine.exit();
      } else if (isDropped || isNullPointer(previous)) {
        // A program that tests the result may count on the previous key staying open.
        machine.set(self, CURRENT_KEY, ZERO);
        note(machine, self, GONE, machine.read(cell));
        machine.set(self, PREVIOUS, constant(machine.openerOf(previous) !== undefined));
      }
      return opened;
    });
  };

/** `CurrentPath` and `LastError` are other ways to learn that an open failed. */
export const askAboutOpen: Model = (machine, [self = NULL]) => {
  const gone = noted(machine, self, GONE);
  if (gone && originOf(gone)?.invalid) machine.set(self, GONE, ZERO);
  return machine.derive();
};

/** The methods that take a path, and need no open key. */
export const usePath =
  (row: ApiFunction): Model =>
  (machine, [self = NULL, path = UNDEFINED]) => {
    const args = hasRole(row, 'subKey') ? [self, parentOf(machine, self, path, false), path] : [self, path];
    return machine.call(native(row), args, (result) => (row.failure === 'false' ? result : machine.derive()));
  };

/** The methods that work on the open key. `isHandled`: the exception for a missing key would be caught. */
export const useKey =
  (row: ApiFunction, isHandled: boolean): Model =>
  (machine, [self = NULL, ...args]) => {
    let key = machine.get(self, CURRENT_KEY);
    if (isNullPointer(key)) {
      const gone = noted(machine, self, GONE);
      const failedToOpen = gone?.kind === 'unknown' && gone.origin?.invalid;
      const nothing = failedToOpen && numberOf(machine.get(self, PREVIOUS)) !== 1 ? NOTHING_FOUND.get(row) : undefined;
      if (nothing) return nothing;
      if (failedToOpen && isHandled) return machine.exit();
      key = gone ?? machine.derive();
    }
    if (row === TREGISTRY.GetKeyNames) note(machine, self, LISTED, key);
    const taken = args.slice(0, row.parameters.length - 2);
    const others = args.slice(taken.length);
    if (row.operation === 'write') machine.use(...args.slice(1));
    else if (others.length > 0) machine.callUnseen(...others);
    return machine.call(native(row), [self, key, ...taken], (result) =>
      row.failure === 'false' ? result : machine.derive(),
    );
  };
