/**
 * Decides when the disk must be looked at again. The command runs once over files that stay as they are, while an
 * editor keeps one process alive as files come, change and go.
 *
 * What is known of a single file holds for one lint. What is known of a whole project holds for a round: a series of
 * lints of different files, which is how ESLint runs over a folder.
 */

/** A longer pause between two lints ends the round. */
const PAUSE_MILLISECONDS = 2000;

const linted = new Set<string>();
const now = { lint: 0, round: 0, folder: undefined as string | undefined };
let lastLint = 0;
let isFrozen = false;

/** Called before each file is linted, with the working folder of that run. */
export function beginLint(path: string, folder: string): void {
  if (isFrozen) return;
  now.folder = folder;
  now.lint++;
  if (linted.has(path) || Date.now() - lastLint > PAUSE_MILLISECONDS) {
    now.round++;
    linted.clear();
  }
  linted.add(path);
  lastLint = Date.now();
}

/** Promises that the files and the working folder stay as they are, so that each file is looked at once. */
export function freezeFiles(): void {
  isFrozen = true;
}

export const areFilesFrozen = (): boolean => isFrozen;
export const currentLint = (): number => now.lint;
export const currentRound = (): number => now.round;
export const workingFolder = (): string => now.folder ?? process.cwd();
