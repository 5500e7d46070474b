/** The wrappers that the settings name, through which a file can reach the registry too. */
import { wrapperNames, type Settings } from '../../analysis/settings.js';

export function namesOwnWrapper(text: string, settings: Settings): boolean {
  return wrapperNames(settings).some((name) => text.includes(name));
}

/** The last name of each function that the settings describe. */
export function ownWrappers(settings: Settings): string[] {
  return wrapperNames(settings).map((name) => name.replace(/^.*\./, ''));
}
