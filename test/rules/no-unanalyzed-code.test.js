import { cpp, faulty, testRule } from '../support/rule-tester.js';

testRule('no-unanalyzed-code', {
  valid: [
    cpp('return RegFlushKey(key);'),
    cpp('return 0; RegFlushKey(key);'),
    cpp('\n#ifdef __APPLE__\nRegFlushKey(key) @;\n#endif\n'),
  ],
  invalid: [
    faulty(
      cpp('return RegFlushKey(key) @ @ 1 + ;'),
      '`f` was not fully checked for registry faults: it has a syntax error on line 1.',
    ),
  ],
});
