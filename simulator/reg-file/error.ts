/** A `.reg` file that cannot be read, or as a warning one line of it. The message begins with its name and the line. */
export class RegFileError extends Error {
  override readonly name = 'RegFileError';

  constructor(
    readonly problem: string,
    /** From 1. */
    readonly line: number,
    readonly fileName?: string,
  ) {
    super(`${fileName === undefined ? 'Line ' : `${fileName}:`}${line}: ${problem}.`);
  }
}
