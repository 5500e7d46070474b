import { spawnSync } from 'node:child_process';
import '../../simulator/index.ts';

export { ACME, rulesOf, thisLine } from '../simulator-run/support.js';

export const LONG_ACME = 'HKEY_CURRENT_USER\\Software\\Acme';
export const DONE = 'The operation completed successfully.\r\n';
export const NOT_FOUND = 'ERROR: The system was unable to find the specified registry key or value.\r\n';

function outcome({ status, stdout, stderr }) {
  return { status, stdout, stderr };
}

export const reg = (...args) => outcome(spawnSync('reg', args, { encoding: 'utf8' }));
export const shell = (line, options) => outcome(spawnSync(line, { shell: true, encoding: 'utf8', ...options }));

/** Lines as Windows ends them. */
export const lines = (...texts) => texts.map((text) => `${text}\r\n`).join('');
