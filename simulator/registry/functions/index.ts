/** Which code runs for each row of the table. Functions that differ only in the roles they have share it. */
import { findFunction, type Spelling } from '../../../win32/functions.js';
import { keyArgument, type Implementation } from './access.js';
import { clearTree, deleteEmptyKey, deleteKey, deleteTree, deleteValue, shellDeleteValue } from './delete.js';
import { describeKey, enumerateSubkeys, enumerateValues, type KeySource } from './enumerate.js';
import { loadAppKey, loadKey, restoreKey, saveKey, unloadKey } from './hives.js';
import { notifyChange } from './notify.js';
import {
  closeKey,
  connectRegistry,
  createKey,
  openCurrentUser,
  openKey,
  openUserClassesRoot,
  overridePredefinedKey,
} from './open.js';
import { getValue, queryDefaultValue, queryMultipleValues, queryValueEx, shellGetValue } from './read.js';
import {
  createUserSpecific,
  deleteEmptyUserSpecificKey,
  deleteUserSpecificValue,
  openUserSpecific,
  readUserSpecific,
  selectedKey,
  writeUserSpecific,
} from './user-specific.js';
import { checkKey, copyTree, queryReflection, renameKey, setDefaultValue, setValue } from './write.js';
import type { Signatures } from '../signatures.js';

function on(source: KeySource, list: typeof describeKey): Implementation {
  return (process, call) => list(process, call, source);
}

const IMPLEMENTATIONS: Readonly<Record<keyof Signatures, Implementation>> = {
  RegOpenKey: openKey,
  RegOpenKeyEx: openKey,
  RegOpenCurrentUser: openCurrentUser,
  RegOpenUserClassesRoot: openUserClassesRoot,
  RegCreateKey: createKey,
  RegCreateKeyEx: createKey,
  RegConnectRegistry: connectRegistry,
  RegConnectRegistryEx: connectRegistry,
  RegCloseKey: closeKey,
  RegQueryValue: queryDefaultValue,
  RegQueryValueEx: queryValueEx,
  RegGetValue: getValue,
  RegQueryMultipleValues: queryMultipleValues,
  RegEnumKey: on(keyArgument, enumerateSubkeys),
  RegEnumKeyEx: on(keyArgument, enumerateSubkeys),
  RegEnumValue: on(keyArgument, enumerateValues),
  RegQueryInfoKey: on(keyArgument, describeKey),
  RegSetValue: setDefaultValue,
  RegSetValueEx: setValue,
  RegSetKeyValue: setValue,
  RegDeleteKey: deleteKey,
  RegDeleteKeyEx: deleteKey,
  RegDeleteTree: deleteTree,
  RegDeleteValue: deleteValue,
  RegDeleteKeyValue: deleteValue,
  RegNotifyChangeKeyValue: notifyChange,
  RegCopyTree: copyTree,
  RegRenameKey: renameKey,
  RegFlushKey: checkKey,
  RegSaveKey: saveKey,
  RegSaveKeyEx: saveKey,
  RegRestoreKey: restoreKey,
  RegLoadKey: loadKey,
  RegUnLoadKey: unloadKey,
  RegLoadAppKey: loadAppKey,
  RegOverridePredefKey: overridePredefinedKey,
  RegQueryReflectionKey: queryReflection,
  RegDisableReflectionKey: checkKey,
  RegEnableReflectionKey: checkKey,
  RegDisablePredefinedCache: () => undefined,
  RegDisablePredefinedCacheEx: () => undefined,

  SHGetValue: shellGetValue,
  SHQueryValueEx: shellGetValue,
  SHRegGetValue: getValue,
  SHEnumKeyEx: on(keyArgument, enumerateSubkeys),
  SHEnumValue: on(keyArgument, enumerateValues),
  SHQueryInfoKey: on(keyArgument, describeKey),
  SHSetValue: setValue,
  SHDeleteEmptyKey: deleteEmptyKey,
  SHDeleteKey: clearTree,
  SHDeleteValue: shellDeleteValue,
  SHCopyKey: copyTree,

  SHRegOpenUSKey: openUserSpecific,
  SHRegCreateUSKey: createUserSpecific,
  SHRegCloseUSKey: closeKey,
  SHRegGetUSValue: readUserSpecific,
  SHRegQueryUSValue: readUserSpecific,
  SHRegEnumUSKey: on(selectedKey, enumerateSubkeys),
  SHRegEnumUSValue: on(selectedKey, enumerateValues),
  SHRegQueryInfoUSKey: on(selectedKey, describeKey),
  SHRegSetUSValue: writeUserSpecific,
  SHRegWriteUSValue: writeUserSpecific,
  SHRegDeleteEmptyUSKey: deleteEmptyUserSpecificKey,
  SHRegDeleteUSValue: deleteUserSpecificValue,
};

export interface SimulatedFunction extends Spelling {
  readonly implementation: Implementation;
}

const BY_NAME = new Map(Object.entries(IMPLEMENTATIONS));

/** Takes the names that the DLLs export, so a function that has an A and a W form needs its suffix. */
export function findSimulated(name: string): SimulatedFunction | undefined {
  const spelling = findFunction(name);
  if (!spelling || (spelling.api.text === 'suffixed' && !spelling.width)) return undefined;
  const implementation = BY_NAME.get(spelling.api.name.replace(/^Ce/, ''));
  return implementation && { ...spelling, implementation };
}

export function isSimulated(name: string): boolean {
  return findSimulated(name) !== undefined;
}
