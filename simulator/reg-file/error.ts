/** A `.reg` file that cannot be read. The message begins with its name and the line. */
export class RegFileError extends Error {
  override readonly name = 'RegFileError';

  constructor(
    problem: string,
    /** From 1. */
    readonly line: number,
    readonly fileName?: string,
  ) {
    super(`${fileName === undefined ? 'Line ' : `${fileName}:`}${line}: ${problem}.`);
  }
}
