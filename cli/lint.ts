#!/usr/bin/env node
/** `win-registry-lint`: the plugin's rules with no set-up. */
import { freezeFiles } from '../project/freshness.js';
import { main } from './main.js';

freezeFiles();
// Each write is told of its own error.
process.stdout.on('error', () => undefined);
process.exitCode = await main(process.argv.slice(2));
