import { ValueType } from '../../win32/constants.js';
import type { RawValue } from '../registry/index.js';
import { beforeTerminator, UTF16 } from '../registry/text.js';

/** The string in a REG_SZ or REG_EXPAND_SZ. */
export function textOf(value: Omit<RawValue, 'name'> | undefined): string | undefined {
  const isText = value?.type === ValueType.REG_SZ || value?.type === ValueType.REG_EXPAND_SZ;
  return isText ? beforeTerminator(UTF16.decode(value.data)) : undefined;
}
