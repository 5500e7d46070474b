// The command runs the rules by itself where it can, and must then report just what ESLint would.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/project.js';
import { lint } from '../support/lint.js';
import { STALE_C } from '../support/programs.js';
import { command, project } from './support.js';

const PROGRAMS = {
  'Monitor.cs': fs.readFileSync(path.join(ROOT, 'examples/Monitor.cs'), 'utf8'),
  'ports.c': fs.readFileSync(path.join(ROOT, 'examples/ports.c'), 'utf8'),
  // The fix needs braces, and so several edits.
  'braces.cpp': STALE_C.replace(/.*"Product"/, '  if (wanted)\n  $&'),
  'rights.py': `import winreg\rkey = winreg.OpenKey(winreg.HKEY_CURRENT_USER, "A")\rwinreg.DeleteValue(key, "B")\r`,
};

test.each(['recommended', 'strict'])('%s gives the same messages, fixes and suggestions', async (preset) => {
  const folder = project(PROGRAMS);
  const messages = folder.messagesIn(await command(folder, ['--format', 'json', '--preset', preset]));
  for (const [name, text] of Object.entries(PROGRAMS)) {
    expect(messages[name]).not.toEqual([]);
    expect(messages[name]).toEqual(lint(text, folder.path(name), { preset }));
  }
});
