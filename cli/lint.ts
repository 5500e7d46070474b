#!/usr/bin/env node
/** `win-registry-lint`: the plugin's rules with no set-up. Everything here serves a quick start. */
import { fileURLToPath } from 'node:url';
import { CodeCache } from './startup/code-cache.js';
import { tuneV8 } from './startup/v8.js';

// Each write is told of its own error.
process.stdout.on('error', () => undefined);
tuneV8();

const inDist = (name: string) => fileURLToPath(new URL(`../${name}`, import.meta.url));
const cache = new CodeCache(inDist('.cache'));
const command = cache.load(inDist('command.cjs')) as typeof import('./command.js');
command.freezeFiles();
const status = await command.main(process.argv.slice(2));
cache.save();
// The report has been written. Tidying up the heap and the grammars would only take time.
process.stderr.write('', () => process.exit(status));
