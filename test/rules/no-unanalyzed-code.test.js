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
    faulty(
      {
        code: "const api = require('bridge').library('advapi32.dll');\nexports.flush = function flush(key) { return api.RegFlushKey(key).code; };",
      },
      '`flush` was not fully checked for registry faults: the call of RegFlushKey on line 2 goes through code that cannot be followed.',
    ),
  ],
});
