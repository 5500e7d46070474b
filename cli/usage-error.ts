/** The user's mistake, told in one line. */
export class UsageError extends Error {}
