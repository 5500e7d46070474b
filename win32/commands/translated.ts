/** What reg.exe prints in the language of Windows. The patterns find those words in what a program searches for. */

/** Where a value has no name, or no data. */
export const TRANSLATED_LABEL = /\(Default\)|value not set|match\(es\) found|completed successfully/i;

/** A part of an error message. A plain "error" may as well be the program's own word. */
export const TRANSLATED_ERROR =
  /(?:unable to|cannot|could not) find|find the (?:specified|file)|specified registry key|registry key or value|access is denied|invalid (?:syntax|key name)|^\s*ERROR:/i;
