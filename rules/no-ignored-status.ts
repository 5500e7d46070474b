import { defineRule, pickFindings } from './rule.js';

export default defineRule({
  name: 'no-ignored-status',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow dropping the status of a call that changes the registry' },
    hasSuggestions: true,
    schema: [],
    messages: {
      ignoredStatus:
        'The result of {{function}} is dropped, so a failure such as ERROR_ACCESS_DENIED goes unnoticed. {{ignore}}',
      mend: '{{description}}',
    },
  },
  create: pickFindings,
});
