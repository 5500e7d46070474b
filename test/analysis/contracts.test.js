// A callee that is not followed is known by its body, and else gets the benefit of the doubt.
import { describe, expect, it } from 'vitest';
import { disagreements } from '../support/lint.js';

const check = (code) => expect(disagreements(code, 'a.c')).toEqual([]);
const OPEN = (cell = '&key') =>
  `if (RegOpenKeyExW(HKEY_CURRENT_USER, L"Mill", 0, KEY_READ, ${cell}) != 0) return FALSE;`;
/** Enough to keep a function from being followed. */
const BULK = Array.from({ length: 320 }, (_, n) => `totals[${n}] = ${n};`).join(' ');

describe('a long function', () => {
  const caller = (mark) => `BOOL run(void) {
    HKEY key;
    ${OPEN()} ${mark}
    work(key);
    return TRUE;
  }`;

  it('that only borrows a key leaves it open', () =>
    check(`static void work(HKEY key) { ${BULK} if (key) totals[0]++; }\n${caller('// expect: no-leaked-key')}`));
  it('that keeps only a copy of another argument leaves the key open', () =>
    check(`char *title; static void work(HKEY key, const char *name) { ${BULK} title = strdup(name); }
    ${caller('// expect: no-leaked-key').replace('work(key)', 'work(key, "Mill")')}`));
  it('that lends a key to another long function leaves it open', () =>
    check(`static void peek(HKEY key) { ${BULK} } static void work(HKEY key) { ${BULK} peek(key); }
    ${caller('// expect: no-leaked-key')}`));
  it('that stores a key keeps it', () =>
    check(`HKEY kept; static void work(HKEY key) { ${BULK} kept = key; }\n${caller('')}`));
  it('that passes a key to unseen code may keep it', () =>
    check(`static void work(HKEY key) { ${BULK} elsewhere(key); }\n${caller('')}`));

  const reader = (body, mark) => `static void react(void) { ${BULK} ${body} }
  DWORD count(HKEY key) {
    DWORD sails, size = 4;
    if (RegGetValueW(key, NULL, L"Sails", RRF_RT_DWORD, NULL, &sails, &size) != 0) react(); ${mark}
    return sails;
  }`;

  it('that ends the process deals with a failure', () => check(reader('exit(1);', '')));
  it('that returns does not', () => check(reader('', '// expect: no-unchecked-status')));

  it('that scans a string needs its terminator', () =>
    check(`static void show(const char *text) { ${BULK} if (text) totals[0] = strlen(text); }
    void run(HKEY key) {
      char text[64]; DWORD size = 64;
      if (RegQueryValueExA(key, "Name", NULL, NULL, (BYTE *)text, &size) == 0) show(text); // expect: require-terminator
    }`));
});

describe('a key that unseen code is given', () => {
  it('was only lent if the function closes it when all goes well', () =>
    check(`BOOL run(void) {
      HKEY key;
      ${OPEN()} // expect: no-leaked-key
      if (!Inspect(key)) return FALSE;
      RegCloseKey(key);
      return TRUE;
    }`));

  it.each([
    'Inspect(key); return TRUE;',
    'if (Offer(key)) return TRUE; RegCloseKey(key); return FALSE;',
    'if (!Offer(key)) { RegCloseKey(key); return FALSE; } return TRUE;',
    'if (Offer(key) != 0) goto failed; return 0; failed: RegCloseKey(key); return -1;',
    'if (Adopt(key) == 0) return 0; RegCloseKey(key); return -1;',
  ])('may have a new owner in: %s', (rest) => check(`BOOL run(void) { HKEY key; ${OPEN()} ${rest} }`));
});

describe('a key in a global', () => {
  it('is lost when it is opened again', () =>
    check(`HKEY shared; BOOL run(void) {
      ${OPEN('&shared')} // expect: no-leaked-key
      ${OPEN('&shared')}
      return TRUE;
    }`));

  it.each([
    'return TRUE;',
    `Shutdown(); ${OPEN('&shared')} return TRUE;`,
    `earlier = shared; ${OPEN('&shared')} return TRUE;`,
    'if (RegFlushKey(shared) == 0) return TRUE; RegCloseKey(shared); return FALSE;',
  ])('may stay open in: %s', (rest) => check(`HKEY shared, earlier; BOOL run(void) { ${OPEN('&shared')} ${rest} }`));
});

it('an iterator that calls itself only borrows the subkey', () => {
  const code = `class Tree { IEnumerable<string> Walk(RegistryKey key) {
    foreach (var name in key.GetSubKeyNames()) {
      var child = key.OpenSubKey(name); // expect: no-leaked-key
      if (child == null) continue;
      foreach (var path in Walk(child)) yield return path;
    } } }`;
  expect(disagreements(code, 'Tree.cs')).toEqual([]);
});
