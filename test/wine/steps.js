/** Random calls, with arguments drawn by their role in the table. */
import { GetValueFlag, PredefinedKey, Right, ValueType } from '../../win32/constants.js';
import { NATIVE_FUNCTIONS } from '../../win32/functions.js';
import { isSimulated } from '../../simulator/registry/index.js';
import { encodeText, EVENT_COUNT } from './session.mjs';

const { HKEY_CLASSES_ROOT, HKEY_CURRENT_USER, HKEY_LOCAL_MACHINE } = PredefinedKey;

export const SIMULATED = NATIVE_FUNCTIONS.flatMap((api) =>
  (api.text === 'suffixed' ? [`${api.name}A`, `${api.name}W`] : [api.name]).map((name) => ({ name, api })),
).filter(({ name }) => isSimulated(name));

export const ENVIRONMENT = { SHORT: 'x', LONG: 'longer than its own name' };

const KEY_NAMES = ['a', 'A', 'b', 'Colors', 'COLORS', 'été', 'ÉTÉ', 'Жук', 'two words', 'proto', 'x/y'];
const VALUE_NAMES = [null, '', 'v', 'V', 'Path', 'path', 'größe', '日本', 'back\\slash', 'a rather longer value name'];
const TEXTS = ['', 'x', 'text', 'Grüße €', '日本語', '%SHORT%', '%LONG%\\bin', '%unset%', '50%', 'a\0b', 'one\0two\0'];
const TYPES = [...Array(12).keys(), 1, 1, 1, 1, 2, 2, 2, 3, 4, 7, 7, 0x12345];
const SIZES = [0, 1, 2, 3, 4, 5, 6, 8, 9, 10, 12, 16, 24, 64, 64, 64, 256, 256, 256];
const MASKS = [
  ...Array(12).fill(Right.KEY_ALL_ACCESS),
  ...['KEY_READ', 'KEY_WRITE', 'KEY_QUERY_VALUE', 'KEY_SET_VALUE', 'KEY_ENUMERATE_SUB_KEYS', 'KEY_NOTIFY', 'DELETE']
    .concat('MAXIMUM_ALLOWED', 'GENERIC_READ', 'GENERIC_WRITE', 'GENERIC_ALL')
    .map((name) => Right[name]),
  Right.KEY_READ | Right.KEY_WRITE,
  0,
];
const RESTRICTIONS = [0, 1, 2, 2, 2, 4, 6, 8, 0x10, 0x18, 0x20, 0x22, 0x40, 0x48, ...Array(8).fill(0xffff)];
const UNSET = 0xdddd;

export function seededRandom(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const next = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  const below = (limit) => Math.floor(next() * limit);
  return { below, chance: (odds) => next() < odds, pick: (items) => items[below(items.length)] };
}

/** How often a function is drawn, so that keys fill up and stay open long enough to be read. */
function weightOf({ name, parameters, operation }) {
  if (/^Reg(Set(Key)?Value(Ex)?|QueryValueEx|GetValue|EnumValue|(Create|Open)KeyEx)$/.test(name)) return 8;
  if (operation === 'close' || operation === 'notify') return 12;
  return operation === 'delete' || operation === 'other' || parameters.length < 3 ? 1 : 3;
}

export class StepMaker {
  #nextSlot = 0;

  /** Every key that a step can change lies in `sandbox`, a name of its own below Software. */
  constructor(seed, functions, registry, session) {
    this.random = seededRandom(seed);
    this.sandbox = `WinRegistrySim${seed}`;
    this.functions = functions.flatMap((entry) => Array(weightOf(entry.api)).fill(entry));
    this.registry = registry;
    this.session = session;
  }

  next() {
    const { name, api } = this.random.pick(this.functions);
    const draft = { name, api, wide: !name.endsWith('A'), values: {} };
    const args = api.parameters.map((parameter) => (draft.values[parameter.role] = this.#draw(parameter, draft)));
    return [name, ...args];
  }

  /** The slots of the open handles of one kind in the sandbox. */
  slotsOf(kind) {
    return [...this.session.slots].flatMap(([slot, handle]) => {
      const info = this.registry.handleInfo(handle);
      return info?.kind === kind && info.path.includes(this.sandbox) ? [slot] : [];
    });
  }

  #key({ api }, takesRoot) {
    const { chance, pick } = this.random;
    const kind = api.handle ?? (api.library === 'rapi' ? 'CE' : 'HKEY');
    const slots = this.slotsOf(kind);
    if (takesRoot && kind !== 'HUSKEY' && (slots.length < 2 || chance(0.2))) {
      return pick([HKEY_CURRENT_USER, HKEY_CURRENT_USER, HKEY_LOCAL_MACHINE, HKEY_LOCAL_MACHINE, HKEY_CLASSES_ROOT]);
    }
    const closed = [...this.session.slots].find(([, handle]) => !this.registry.handleInfo(handle));
    if (closed && chance(0.2)) return { key: closed[0] };
    if (slots.length === 0 || chance(0.01)) return pick([null, { key: -1 }]);
    // Keys that hold something are the more interesting ones.
    const [first, second] = [pick(slots), pick(slots)];
    return { key: this.registry.valueNames(this.session.handleIn(first)).length > 0 ? first : second };
  }

  #subKey({ api, values }) {
    const { chance, pick, below } = this.random;
    const names = Array.from({ length: pick([0, 0, 1, 1, 1, 1, 2, 2, 3]) }, () => pick(KEY_NAMES));
    const { key } = values;
    const existing = key?.key === undefined ? [] : this.registry.subkeyNames(this.session.handleIn(key.key));
    if (existing.length > 0 && chance(0.5)) names.splice(0, 3, pick(existing));
    if (chance(0.01)) names.push('n'.repeat(254 + below(4)));
    if (key === HKEY_CLASSES_ROOT) names.unshift(this.sandbox);
    else if (typeof key === 'number' || (api.handle && key === undefined)) names.unshift('Software', this.sandbox);
    if (names.length === 0) return pick([null, '']);
    return (chance(0.01) ? '\\' : '') + names.join(chance(0.03) ? '\\\\' : '\\') + (chance(0.03) ? '\\' : '');
  }

  #valueName({ values: { key, subKey } }) {
    const { chance, pick } = this.random;
    const handle = typeof key === 'number' ? key : this.session.handleIn(key?.key);
    const existing = this.registry.valueNames([handle, subKey ?? null]);
    return pick(existing.length > 0 && chance(0.6) ? existing : VALUE_NAMES);
  }

  /** The bytes run on past the size, because the call looks at what follows a string. */
  #data(draft) {
    const { chance, pick, below } = this.random;
    const isText = [ValueType.REG_SZ, ValueType.REG_EXPAND_SZ, ValueType.REG_MULTI_SZ].includes(draft.values.type);
    const text = pick(TEXTS) + (draft.values.type === ValueType.REG_MULTI_SZ ? '\0\0' : '\0');
    const random = () => Buffer.from(Array.from({ length: pick([0, 1, 4, 4, 4, 8, 8, 21]) }, () => below(200)));
    const bytes = isText ? encodeText(text, draft.wide) : random();
    draft.size = Math.max(0, bytes.length - (isText && chance(0.25) ? pick([1, 2, 3, 4, 99]) : 0));
    if (!chance(0.02)) return { bytes: `${bytes.toString('hex')}5a5a5a5a` };
    draft.size = pick([0, 4]);
    return null;
  }

  #buffer(draft, bytesPerUnit, oddsOfNull) {
    draft.size = this.random.pick(SIZES);
    return this.random.chance(oddsOfNull) ? null : { buffer: draft.size * bytesPerUnit };
  }

  #view({ values: { key } }) {
    return typeof key === 'number' ? this.random.pick([0, 0, 0, 0x100, 0x200, 0x200]) : 0;
  }

  #draw({ name, role }, draft) {
    const { chance, pick, below } = this.random;
    const { api, values, wide } = draft;
    const mostly = (argument, oddsOfNull) => (chance(oddsOfNull) ? null : argument);
    switch (name) {
      case 'lpFile':
        return `C:\\${this.sandbox}-${below(3)}.hive`;
      case 'lpNewKeyName':
        return mostly(pick([...KEY_NAMES, '', 'a\\b']), 0.03);
      case 'val_list':
        return { entries: Array.from({ length: 1 + below(3) }, () => this.#valueName(draft) ?? '') };
      case 'num_vals':
        return values.pointer.entries.length;
      case 'fIgnoreHKCU':
      case 'bWatchSubtree':
        return Number(chance(0.4));
      case 'dwFlags':
        if (api.handle) return pick([1, 2, 2, 4, 8, 8, 5, 10, 0]);
        break;
      case 'enumRegFlags':
      case 'delRegFlags':
        return pick([0, 0, 1, 0x10, 0x11]);
      case 'dwDefaultDataSize':
        return 4;
      case 'hRelativeUSKey':
        return null;
      case 'dwOptions':
        return role === 'options' ? Number(chance(0.1)) : 0;
    }
    switch (role) {
      case 'key':
        return this.#key(
          draft,
          api.parameters.some((other) => other.role === 'subKey' || other.role === 'machine'),
        );
      case 'otherKey':
        return { key: pick(this.slotsOf('HKEY')) ?? -1 };
      case 'newKey':
        return mostly({ newKey: this.#nextSlot++ }, 0.01);
      case 'subKey':
        return this.#subKey(draft);
      case 'valueName':
        return this.#valueName(draft);
      case 'machine':
        return pick([null, '', '\\\\nowhere']);
      case 'text':
        return mostly(pick(TEXTS), name === 'lpClass' ? 0.6 : 0.05);
      case 'access':
        return (pick(MASKS) | this.#view(draft)) >>> 0;
      case 'view':
        return this.#view(draft);
      case 'restriction': {
        const { RRF_NOEXPAND, RRF_ZEROONFAILURE } = GetValueFlag;
        return (
          pick(RESTRICTIONS) |
          (chance(0.4) && RRF_NOEXPAND) |
          (chance(0.2) && RRF_ZEROONFAILURE) |
          (this.#view(draft) << 8)
        );
      }
      case 'index':
        return pick([0, 0, 0, 1, 1, 2, 3, 5]);
      case 'type':
        return api.name === 'RegSetValue' && chance(0.8) ? ValueType.REG_SZ : pick(TYPES);
      case 'data':
        return this.#data(draft);
      case 'dataSize':
      case 'nameCapacity':
        return draft.size;
      case 'buffer':
        return this.#buffer(draft, 1, 0.2);
      case 'nameBuffer':
        return this.#buffer(draft, wide ? 2 : 1, 0.01);
      case 'classBuffer':
        return this.#buffer(draft, wide ? 2 : 1, 0.5);
      case 'bufferSize':
        return mostly({ cell: api.probeFails && !values.buffer && chance(0.8) ? 0 : draft.size }, 0.04);
      case 'nameSize':
      case 'classSize':
        return mostly({ cell: draft.size }, 0.02);
      case 'typeOut':
      case 'count':
      case 'longestName':
      case 'longestData':
      case 'numberOut':
        return mostly({ cell: UNSET }, 0.2);
      case 'structOut':
        return mostly({ buffer: 8 }, 0.5);
      case 'fallback':
        return mostly({ bytes: '01020304' }, 0.6);
      case 'reservedPointer':
        return mostly({ cell: 0 }, 0.99);
      case 'filter':
        return pick([1, 4, 4, 5, 5, 2, 15]);
      case 'event':
        return { event: below(EVENT_COUNT) };
      case 'asynchronous':
        return 1;
      case 'pointer':
        return null;
      default:
        return 0;
    }
  }
}
