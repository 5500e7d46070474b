/** Every language but JavaScript. Importing this loads no parser. */
import { cFrontend, cppFrontend } from './c/index.js';
import { csharpFrontend } from './csharp/index.js';
import type { Frontend } from './language.js';
import { pascalFrontend } from './pascal/index.js';
import { perlFrontend } from './perl/index.js';
import { pythonFrontend } from './python/index.js';
import { rubyFrontend } from './ruby/index.js';
import { withAnyLineEnds } from './shared/line-ends.js';

export const FRONTENDS: readonly Frontend[] = [
  cFrontend,
  cppFrontend,
  csharpFrontend,
  pythonFrontend,
  rubyFrontend,
  perlFrontend,
  pascalFrontend,
].map(withAnyLineEnds);
