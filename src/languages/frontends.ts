/** Every language but JavaScript. Importing this loads no parser. */
import { csharpFrontend } from './csharp/index.js';
import type { Frontend } from './language.js';
import { pascalFrontend } from './pascal/index.js';
import { perlFrontend } from './perl/index.js';

export const FRONTENDS: readonly Frontend[] = [csharpFrontend, perlFrontend, pascalFrontend];
