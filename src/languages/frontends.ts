/** Every language but JavaScript. Importing this loads no parser. */
import type { Frontend } from './language.js';

export const FRONTENDS: readonly Frontend[] = [];
