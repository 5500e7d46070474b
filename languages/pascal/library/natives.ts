/** The functions of the Windows API, by their names in lower case. */
import { findFunction, NATIVE_FUNCTIONS, type Spelling } from '../../../win32/functions.js';

let spellings: ReadonlyMap<string, Spelling | undefined> | undefined;

export function findNative(name: string): Spelling | undefined {
  spellings ??= new Map(
    NATIVE_FUNCTIONS.flatMap(({ name: stem }) => [stem, `${stem}A`, `${stem}W`]).map((each) => [
      each.toLowerCase(),
      findFunction(each),
    ]),
  );
  return spellings.get(name.toLowerCase());
}
