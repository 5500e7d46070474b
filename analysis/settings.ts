/** What a project tells the analysis about itself, through `settings['win-registry']`. */
export interface Settings {
  /** Functions that return an open key, or a null or zero when they fail. */
  readonly opens: readonly string[];
  /** Functions that close the key that they are given. */
  readonly closes: readonly string[];
  /** Functions that do not return when the status that they are given is an error. */
  readonly checks: readonly string[];
  /** Functions that are an API function under another name. */
  readonly aliases: Readonly<Record<string, string>>;
  /** What `TCHAR` and the unsuffixed functions are. By default wide, unless the code says otherwise. */
  readonly tchar?: 'wide' | 'narrow';
}

export const DEFAULT_SETTINGS: Settings = { opens: [], closes: [], checks: [], aliases: {} };

/** The names that make a file or function registry code, beside those of the API. */
export function wrapperNames(settings: Settings): string[] {
  return [...settings.opens, ...settings.closes, ...Object.keys(settings.aliases)];
}
