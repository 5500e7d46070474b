export {
  Disposition,
  GetValueFlag,
  KeyOption,
  NotifyFilter,
  PredefinedKey,
  Right,
  Status,
  ValueType,
} from '../../win32/constants.js';
export type { ImportOptions } from '../reg-file/decode.js';
export { RegFileError } from '../reg-file/error.js';
export type { RegFileFormat } from '../reg-file/write.js';
export type { Argument, Call, Handle, ValueEntry } from './call.js';
export { NotSimulatedError, OverrunError, WouldBlockError } from './errors.js';
export type { EventOptions, RegistryEvent } from './event.js';
export { isSimulated } from './functions/index.js';
export type { HandleInfo } from './handles.js';
export type { RegistryOptions } from './options.js';
export type { Settings } from './process.js';
export { Registry, type Interceptor, type KeyReference } from './registry.js';
export type { Seed, SeedKey } from './seed.js';
export type { RegistryApi } from './signatures.js';
export type { RawValue } from './store/key.js';
export type { Data, TypedData, Value } from './values.js';
