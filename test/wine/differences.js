/** Where the simulator follows Windows and not Wine 8. docs/simulated-api.md lists the same cases. */
import { GetValueFlag, Right, Status, ValueType } from '../../win32/constants.js';
import { STRING_TYPES } from './avoided.js';

const { ERROR_ACCESS_DENIED, ERROR_BADKEY, ERROR_INVALID_PARAMETER, ERROR_MORE_DATA } = Status;
const DATA = ['status', 'buffer', 'bufferSize', 'typeOut'];
const TYPES_WITH_A_FLAG = [0, 1, 2, 3, 4, 7, 11];

function isUnterminated({ type, data }) {
  const terminator = type === ValueType.REG_MULTI_SZ ? '00000000' : '0000';
  return STRING_TYPES.includes(type) && (data.length % 2 === 1 || !data.toString('hex').endsWith(terminator));
}

function expands({ api, given, values }) {
  const expanding = /GetValue$|^SHQueryValueEx$/.test(api.name) && !(given.restriction & GetValueFlag.RRF_NOEXPAND);
  return expanding && values[0]?.type === ValueType.REG_EXPAND_SZ;
}

/** Each says when a call may differ: in `roles`, or without them in everything but its events. */
export const DIFFERENCES = [
  {
    title: 'A mask of 0 is denied',
    when: ({ given, view, ours }) => given.access === view && ours.status === ERROR_ACCESS_DENIED,
  },
  {
    title: 'RegOpenKeyW with a NULL parent leaves the cell alone',
    roles: ['newKey'],
    when: ({ name, given, ours }) => name === 'RegOpenKeyW' && given.key === null && ours.newKey === 'untouched',
  },
  {
    title: 'RegCreateKeyEx refuses a NULL subkey',
    when: ({ api, given, ours }) =>
      api.name === 'RegCreateKeyEx' && given.subKey === null && ours.status === ERROR_BADKEY,
  },
  {
    title: 'RegCreateKeyEx with an empty subkey opens a key that exists',
    roles: ['numberOut'],
    when: ({ api, given, ours }) => api.name === 'RegCreateKeyEx' && given.subKey === '' && ours.numberOut === 2,
  },
  {
    title: 'Arguments that the documentation forbids are refused',
    when: ({ api, given, ours }) =>
      ours.status === ERROR_INVALID_PARAMETER &&
      ((api.name === 'RegQueryInfoKey' && given.reservedPointer) ||
        (api.name === 'RegEnumKeyEx' && given.classBuffer && !given.classSize) ||
        (api.name === 'RegQueryValue' && given.buffer && !given.bufferSize) ||
        (api.probeFails && !given.buffer && given.bufferSize.cell > 0)),
  },
  {
    title: 'RegQueryInfoKey needs KEY_QUERY_VALUE',
    when: ({ api, key, ours }) =>
      api.operation === 'describe' && !(key?.rights & Right.KEY_QUERY_VALUE) && ours.status === ERROR_ACCESS_DENIED,
  },
  {
    title: 'RegQueryInfoKey gives a descriptor size',
    roles: ['numberOut'],
    when: ({ api, ours, wine }) => api.name === 'RegQueryInfoKey' && ours.numberOut > 0 && wine.numberOut === 0,
  },
  {
    title: 'RegQueryInfoKey leaves a class buffer of size 0 alone',
    roles: ['status', 'classSize', 'classBuffer'],
    when: ({ api, given, ours }) =>
      api.name === 'RegQueryInfoKey' && given.classSize?.cell === 0 && ours.classBuffer === '',
  },
  {
    title: 'RegGetValue takes RRF_RT_REG_SZ together with RRF_RT_REG_EXPAND_SZ',
    when: ({ given, wine }) =>
      (given.restriction & (GetValueFlag.RRF_NOEXPAND | 0xffff)) === 6 && wine.status === ERROR_INVALID_PARAMETER,
  },
  {
    title: 'RRF_RT_ANY takes every type',
    roles: ['status', 'buffer'],
    when: ({ given, values: [value] }) =>
      (given.restriction & 0xffff) === GetValueFlag.RRF_RT_ANY && value && !TYPES_WITH_A_FLAG.includes(value.type),
  },
  {
    title: 'RRF_ZEROONFAILURE holds for every failure',
    roles: ['buffer'],
    when: ({ given, ours, wine }) =>
      given.restriction & GetValueFlag.RRF_ZEROONFAILURE && ours.status !== 0 && wine.buffer === '',
  },
  {
    title: 'RegGetValue puts no data into a buffer that is too small',
    roles: ['buffer'],
    when: ({ given, ours }) =>
      'restriction' in given && ours.bufferSize > given.bufferSize?.cell && /^0*$/.test(ours.buffer),
  },
  {
    title: 'The functions that promise a terminator add it',
    roles: DATA,
    when: ({ api, values }) => api.terminates && values.some(isUnterminated),
  },
  {
    title: "RegGetValue's probe of a string is one character over",
    roles: ['bufferSize'],
    when: ({ given, width, values: [value], ours, wine }) =>
      'restriction' in given &&
      !given.buffer &&
      STRING_TYPES.includes(value?.type) &&
      ours.bufferSize === wine.bufferSize + width,
  },
  {
    title: 'Expansion reports the larger of the stored and the expanded size',
    roles: ['status', 'buffer', 'bufferSize'],
    when: (call) => expands(call) && call.ours.bufferSize > call.wine.bufferSize,
  },
  {
    title: 'RegQueryValue does not write an empty string past its buffer',
    roles: DATA,
    when: ({ api, values, ours }) =>
      api.name === 'RegQueryValue' && values.length === 0 && ours.status === ERROR_MORE_DATA,
  },
  {
    title: 'The user-specific functions handle the cases for which Wine answers 1 or -1',
    when: ({ api, wine }) => api.handle && [1, 0xffffffff].includes(wine.status),
  },
  {
    title: "A user's value that is too long is not replaced by the machine's or the default",
    roles: DATA,
    when: ({ given, values, ours }) => 'fallback' in given && values.length > 0 && ours.status === ERROR_MORE_DATA,
  },
  {
    title: 'Default data comes back whole, with its type, and also when the key is missing',
    roles: DATA,
    when: ({ given, ours }) =>
      given.fallback && ours.bufferSize === 4 && [undefined, given.typeOut?.cell].includes(ours.typeOut),
  },
];
