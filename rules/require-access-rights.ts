import { defineRule, pickFindings } from './rule.js';

export default defineRule({
  name: 'require-access-rights',
  meta: {
    type: 'problem',
    docs: { description: 'Require a key to be opened with the rights that its calls need' },
    hasSuggestions: true,
    schema: [
      {
        type: 'object',
        properties: {
          repeated: {
            type: 'boolean',
            description: 'Report every call that the same open leaves without a right, and not only the first.',
          },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ repeated: true }],
    messages: {
      missingRight:
        '{{function}} needs {{right}}, but the key was opened without it on {{line}}, so access is denied. {{remedy}}',
      mend: '{{description}}',
    },
  },
  create: pickFindings,
});
