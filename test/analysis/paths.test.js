// What a path learns is its own, and no path is made up.
import { expect, it } from 'vitest';
import { disagreements } from '../support/lint.js';

const check = (code) => expect(disagreements(code, 'a.c')).toEqual([]);
const OPEN = 'RegOpenKeyExW(HKEY_CURRENT_USER, L"Mill", 0, KEY_READ, &key)';
const READ = 'RegQueryValueExW(key, L"Sails", NULL, NULL, (BYTE *)&sails, &size)';

it('does not take an open for the probe of the read after it', () =>
  check(`DWORD count(void) {
    HKEY key = NULL; DWORD sails, size = 4;
    ${OPEN}; // expect: no-unchecked-status
    if (${READ} != 0) sails = 4;
    RegCloseKey(key);
    return sails;
  }`));

it.each([40, 200])('still knows the first of %d tests at the end', (count) => {
  const tests = Array.from({ length: count }, (_, n) => `if (limits[${n}] < 0) abort();`).join(' ');
  check(`void run(int wanted, const int *limits) {
    HKEY key;
    if (wanted && ${OPEN} != 0) return;
    ${tests}
    if (wanted) RegCloseKey(key);
  }`);
});

it('knows that a code which equals an error is not 0', () =>
  check(`DWORD count(HKEY key, long parsed) {
    DWORD sails, size = 4;
    if (${READ} == 0) return sails;
    if (parsed == MILL_BADFORMAT) tries++;
    else if (parsed == 0) sails = 4;
    return parsed == 0 ? sails : 0;
  }`));

it('relates two masks of the same flags', () =>
  check(`void run(DWORD flags) {
    HKEY key;
    if ((flags & 3) && ${OPEN} != 0) return;
    if (flags & 1) show(RegFlushKey(key));
    if (flags & 3) RegCloseKey(key);
  }
  void other_bits(DWORD flags) {
    HKEY key;
    if ((flags & 3) && ${OPEN} != 0) return; // expect: no-leaked-key
    if (flags & 1) RegCloseKey(key);
  }`));

it('finds a missing right although another path uses the root itself', () =>
  check(`BOOL has_sails(int deep) {
    HKEY key; DWORD sails, size = 4;
    if (RegOpenKeyExW(HKEY_CURRENT_USER, deep ? L"Mill" : NULL, 0, KEY_WRITE, &key) != 0) return FALSE;
    LSTATUS status = ${READ}; // expect: require-access-rights
    RegCloseKey(key);
    return status == 0;
  }`));

it('sees through a verdict that is gathered with &=', () =>
  check(`BOOL forget(HKEY key, BOOL ok) {
    ok &= SUCCEEDED(RegDeleteValueW(key, L"Sails")); // expect: no-status-misuse
    return ok;
  }`));

it('does not take a read for the retry of a subkey whose name was too long', () =>
  check(`void list(HKEY key, DWORD count) {
    WCHAR name[64]; DWORD length = 64;
    for (DWORD i = 0; i < count; i++) {
      LSTATUS status = RegEnumKeyExW(key, i, name, &length, NULL, NULL, NULL, NULL); // expect: no-stale-size
      if (status != 0 && status != ERROR_MORE_DATA) return;
      if (RegGetValueW(key, L"Sails", NULL, RRF_RT_ANY, NULL, NULL, NULL) != 0) return;
    }
  }`));

it('takes a literal index for a slip where the loop counts, and else for a loop that deletes', () =>
  check(`void list(HKEY key) {
    char name[256];
    for (DWORD i = 0; RegEnumKeyA(key, 0, name, 256) == 0; i++) Visit(name); // expect: no-broken-enumeration
  }
  void drain(HKEY key) {
    char name[256];
    while (RegEnumKeyA(key, 0, name, 256) == 0) Visit(name);
  }`));
