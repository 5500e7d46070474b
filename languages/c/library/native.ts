/** The native API's ways of naming keys and values: `UNICODE_STRING` and `OBJECT_ATTRIBUTES`. */
import type { Model } from '../../../analysis/machine.js';
import { UNDEFINED } from '../../../analysis/state/values.js';
import { parameters, type ApiFunction } from '../../../win32/api.js';
import { builtin, member } from '../../shared/build.js';
import { term, valueOf, type Term } from '../lower/terms.js';
import type { Intrinsic } from './index.js';
import { scanned } from './scans.js';

const setString: Model = (machine, [string, text]) => {
  if (!string || !text) return undefined;
  machine.fill(string, machine.derive());
  machine.set(string, 'Buffer', text);
  return UNDEFINED;
};

const setAttributes: Model = (machine, [attributes, name, , root]) => {
  if (!attributes || !name || !root) return undefined;
  machine.fill(attributes, machine.derive());
  machine.set(attributes, 'ObjectName', name);
  machine.set(attributes, 'RootDirectory', root);
  return UNDEFINED;
};

const initString: Intrinsic = ({ args: [string, text], site }) =>
  string && text && term(builtin(setString, site, valueOf(string), scanned(text)), site);

const initAttributes: Intrinsic = ({ args, site }) => term(builtin(setAttributes, site, ...args.map(valueOf)), site);

export const NATIVE_NAMES: readonly [string, Intrinsic][] = [
  ['RtlInitUnicodeString', initString],
  ['InitializeObjectAttributes', initAttributes],
];

const HELD = {
  attributes: parameters({ RootDirectory: 'key', ObjectName: 'subKey' }),
  countedName: parameters({ Buffer: 'valueName' }),
};
const ROWS = new Map<ApiFunction, ApiFunction>();

/** The row and the arguments of a call, followed by the key and the names that its structures hold. */
export function withHeldArguments(api: ApiFunction, args: readonly Term[]): [ApiFunction, readonly Term[]] {
  const at = api.parameters.findIndex(({ role }) => role in HELD);
  const structure = args[at];
  // An argument with an effect must not be evaluated again.
  if (!structure || !/^(address|variable)$/.test(structure.code.kind)) return [api, args];
  const isAttributes = api.parameters[at]?.role === 'attributes';
  const row = ROWS.get(api) ?? {
    ...api,
    parameters: [...api.parameters, ...HELD[isAttributes ? 'attributes' : 'countedName']],
  };
  ROWS.set(api, row);
  const { code, site } = structure;
  const held = isAttributes
    ? [member(code, 'RootDirectory'), member(member(code, 'ObjectName'), 'Buffer')]
    : [member(code, 'Buffer')];
  return [row, [...args, ...held.map((each) => term(each, site))]];
}
