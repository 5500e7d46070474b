import { afterAll, expect, it } from 'vitest';
import { COMMAND, Project } from '../support/project.js';

const project = new Project({
  'a.c': `DWORD count(void) {
    HKEY key; DWORD sails, size = 4;
    if (RegOpenKeyExW(HKEY_CURRENT_USER, L"Mill", 0, KEY_READ, &key) != 0) return 0;
    Judge(RegGetValueW(key, NULL, L"Sails", RRF_RT_DWORD, NULL, &sails, &size));
    Store(key);
    return sails;
  }`,
});
afterAll(() => project.remove());

it('prints why each report is held back, when NODE_DEBUG asks for it', () => {
  const { status, stderr } = project.node([COMMAND, 'a.c'], { env: { NODE_DEBUG: 'win-registry' } });
  expect(status).toBe(0);
  expect(stderr.match(/a\.c:.*/g)).toEqual([
    'a.c:3:9 no-leaked-key is held back because the key is handed on at line 5',
    'a.c:4:11 no-unchecked-status is held back because unseen code is given its status',
  ]);
});

it('prints nothing otherwise', () => expect(project.node([COMMAND, 'a.c']).stderr).toBe(''));
