/** Every language but JavaScript. Importing this loads no parser. */
import { csharpFrontend } from './csharp/index.js';
import type { Frontend } from './language.js';

export const FRONTENDS: readonly Frontend[] = [csharpFrontend];
