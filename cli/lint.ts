#!/usr/bin/env node
/** `win-registry-lint`: the plugin's rules with no set-up. Everything here serves a quick start. */
import { fileURLToPath } from 'node:url';
import { CodeCache } from './startup/code-cache.js';
import { tuneV8 } from './startup/v8.js';

// Each write is told of its own error.
process.stdout.on('error', () => undefined);
tuneV8();

const inDist = (name: string) => fileURLToPath(new URL(`../${name}`, import.meta.url));
const args = process.argv.slice(2);
const lastExtension = /\.([a-z]{1,6})$/.exec(args.at(-1) ?? '')?.[1];
const cache = new CodeCache(inDist('.cache'), lastExtension);
const command = cache.load(inDist('command.cjs')) as typeof import('./command.js');
command.freezeFiles();
void command.main(args).then((status) => {
  cache.save();
  // The report has been written. Tidying up the heap and the grammars would only take time.
  process.stderr.write('', () => process.exit(status));
});
