import { defineRule, pickFindings } from './rule.js';

export default defineRule({
  name: 'no-status-misuse',
  meta: {
    type: 'problem',
    docs: { description: "Disallow reading a status as a boolean, an HRESULT or the thread's last error" },
    hasSuggestions: true,
    schema: [],
    messages: {
      statusAsBoolean:
        'The status of {{function}} is read as true for success, but success is 0 and every failure is not. Compare it with {{success}}.',
      statusAsHresult:
        'The status of {{function}} is tested as an HRESULT, but its failures are positive and pass that test. Compare it with {{success}}.',
      assignedForCompared:
        'The condition on {{line}} overwrites the status of {{function}} with `=`, and so always comes out the same. Compare with `==`.',
      lastError:
        "{{function}} returns its error and does not set the thread's last error, which {{line}} reads. Use the returned status.",
      impossibleStatus:
        'The code waits for {{code}}, which this call of {{function}} does not return. Test for {{instead}}.',
      testAfterRejection:
        'When {{function}} exits with 1, as it does for a missing key or value, this call throws, so the test on {{line}} never sees a failure. Pass `reject: false`, or catch the error.',
      testAfterThrow:
        '{{function}} throws when it fails and never gives a null, so the test on {{line}} never sees a failure. Catch the exception instead.',
      mend: '{{description}}',
    },
  },
  create: pickFindings,
});
