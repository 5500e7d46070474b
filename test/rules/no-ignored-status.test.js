import { cpp, faulty, testRule } from '../support/rule-tester.js';

const DELETE = 'RegDeleteValueW(key, L"A")';

testRule('no-ignored-status', {
  valid: [cpp(`return ${DELETE};`), cpp(`(void)${DELETE}; return 0;`), cpp('RegCloseKey(key); return 0;')],
  invalid: [
    faulty(
      cpp(`${DELETE}; return 0;`),
      'The result of RegDeleteValueW is dropped, so a failure such as ERROR_ACCESS_DENIED goes unnoticed. Test it, or drop it on purpose with `(void)`.',
    ),
  ],
});
