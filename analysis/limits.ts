/** Where the analysis gives up and says so. All are counts, so the same input always gives the same reports. */
export const LIMITS = {
  /** Characters in a file. */
  fileSize: 8_000_000,
  /** Statements and expressions inside one another. */
  nesting: 400,
  /** Modules reached through a chain of imports. */
  importDepth: 32,
  /** Helpers inside one another. */
  callDepth: 12,
  /** Different paths that are followed side by side at one point. */
  paths: 512,
  /** Operations for one entry point, over all its paths, plus `stepsPerOperation` for each that it holds. */
  steps: 400_000,
  stepsPerOperation: 400,
  /** Operations for working out the contract of a function that does not reach the registry. */
  contractSteps: 2000,
} as const;

/** Thrown past a limit. The message completes "was not fully checked: ...". */
export class LimitReached extends Error {}
