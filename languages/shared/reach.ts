/** A quick look at whether a file can reach the registry, before it is parsed. */
import { wrapperNames, type Settings } from '../../analysis/settings.js';
import { mentionsNativeName } from '../../win32/functions.js';

export function namesOwnWrapper(text: string, settings: Settings): boolean {
  return wrapperNames(settings).some((name) => text.includes(name));
}

/** Whether the text names a function of Windows, one of the project's own wrappers, or what `wrapper` matches. */
export function namesRegistry(text: string, wrapper: RegExp, settings: Settings): boolean {
  return wrapper.test(text) || mentionsNativeName(text) || namesOwnWrapper(text, settings);
}

/** The last name of each function that the settings describe. */
export function ownWrappers(settings: Settings): string[] {
  return wrapperNames(settings).map((name) => name.replace(/^.*\./, ''));
}
