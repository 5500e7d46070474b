import { cpp, faulty, testRule } from '../support/rule-tester.js';

const next = (index) => `RegEnumKeyA(key, ${index}, name, 256)`;
const loop = (code) => cpp(`char name[256]; ${code} return 0;`);
const LASTING = loop(`for (DWORD i = 0; ${next('i')} != ERROR_NO_MORE_ITEMS; i++) count++;`);

testRule('no-broken-enumeration', {
  valid: [loop(`for (DWORD i = 0; !${next('i')}; i++) puts(name);`), { ...LASTING, options: [{ lasting: false }] }],
  invalid: [
    faulty(
      loop(`for (DWORD i = 0; !${next('i')};) puts(name);`),
      '`i` does not advance, so RegEnumKeyA gives the same entry for ever. Add 1 after each entry, on every path.',
    ),
    faulty(
      loop(`for (DWORD i = 1; !${next('i')}; i++) puts(name);`),
      '`i` starts at 1, so RegEnumKeyA skips the first entry. Start at 0.',
    ),
    faulty(
      loop(`for (DWORD i = 0; !${next('i')}; i++) RegDeleteKeyA(key, name);`),
      'Deleting an entry on line 1 moves the next one into its place, so advancing skips it. List the entries first and delete them after, or stay at the same index.',
    ),
    {
      ...faulty(
        loop(`for (DWORD i = 0; ; i++) if (!${next('i')}) puts(name);`),
        'This loop goes on when RegEnumKeyA fails, so the end of the list makes it spin for ever. Leave it on every error.',
      ),
      options: [{ lasting: false }],
    },
    faulty(
      LASTING,
      'This loop goes on when RegEnumKeyA fails, so a lasting error such as ERROR_KEY_DELETED makes it spin for ever. Leave it on every error.',
    ),
    // A root cannot be deleted, and a name that is too long may be skipped on purpose.
    faulty(
      loop('for (DWORD i = 0; RegEnumKeyA(HKEY_CLASSES_ROOT, i, name, 40) != ERROR_NO_MORE_ITEMS; i++) count++;'),
      'This loop goes on when RegEnumKeyA fails, so any lasting error makes it spin for ever. Leave it on every error but ERROR_MORE_DATA.',
    ),
  ],
});
