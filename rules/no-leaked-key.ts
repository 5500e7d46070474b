import { defineRule, pickFindings } from './rule.js';

export default defineRule({
  name: 'no-leaked-key',
  meta: {
    type: 'problem',
    docs: { description: 'Require an opened key to be closed or handed on along every path' },
    hasSuggestions: true,
    schema: [
      {
        type: 'object',
        properties: {
          collected: {
            type: 'boolean',
            description: 'Also report keys that the garbage collector would close, as in Python, Ruby and native-reg.',
          },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ collected: false }],
    messages: {
      leakedKey: '{{leak}} when {{when}}{{cause}}. {{close}}',
      mend: '{{description}}',
    },
  },
  create: pickFindings,
});
