import { expect, it } from 'vitest';
import { disagreements } from '../support/lint.js';

const OPEN = 'key = OpenKey(HKEY_CURRENT_USER, path)';

it.each(
  Object.entries({
    'a test for None': `${OPEN} # expect: no-status-misuse\n  if key is None: return`,
    'a test for truth': `${OPEN} # expect: no-status-misuse\n  if not key: return`,
    'a test beside a handler': `try:\n    ${OPEN}\n    if not key: return\n  except OSError: return`,
    'a None that came another way': `key = None\n  if path: ${OPEN}\n  if not key: return`,
    'a key that was created': 'key = CreateKey(HKEY_CURRENT_USER, path)\n  if not key: return',
  }),
)('judges %s after an open that throws', (_, code) => {
  expect(disagreements(`from winreg import *\ndef f(path):\n  ${code}\n  CloseKey(key)\n`, 'a.py')).toEqual([]);
});

it('reports a test of what OpenRemoteBaseKey gives', () => {
  const code = `class C { void F(string machine) {
    using var key = RegistryKey.OpenRemoteBaseKey(RegistryHive.LocalMachine, machine); // expect: no-status-misuse
    if (key == null) return; } }`;
  expect(disagreements(code, 'a.cs')).toEqual([]);
});
