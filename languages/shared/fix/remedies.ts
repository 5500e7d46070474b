/** What each remedy is called in the editor's menu, and whether `--fix` may apply it. A language supplies the edits. */
import type { Edit, Fix } from '../../language.js';

/** With no edits there is nothing to offer. */
export function suggestion(description: string, edits: readonly Edit[]): Fix[] {
  return edits.length > 0 ? [{ description, edits, certain: false }] : [];
}

export function resetSize(size: string, edits: readonly Edit[], certain: boolean): Fix {
  return { description: `Reset \`${size}\` before the call`, edits, certain };
}

export function closeKey(key: string, edits: readonly Edit[]): Fix[] {
  return suggestion(`Close \`${key}\``, edits);
}

export function compareWithSuccess(edits: readonly Edit[]): Fix[] {
  return suggestion('Compare the status with ERROR_SUCCESS', edits);
}

export function writeExpandable(edits: readonly Edit[]): Fix[] {
  return suggestion('Write it as REG_EXPAND_SZ', edits);
}
