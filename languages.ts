/** The `eslint-plugin-win-registry/languages` entry: the same rules on C, C++, C#, Python, Ruby, Perl and Pascal. */
import registry from './index.js';
import { FRONTENDS } from './languages/frontends.js';
import { createLanguagesPlugin } from './languages/plugin/index.js';
import { initializeParser } from './languages/tree-sitter/parser.js';

// ESLint parses synchronously, so this cannot wait until a file needs it.
await initializeParser();

export default createLanguagesPlugin(FRONTENDS, registry);
