import { defineRule, pickFindings } from './rule.js';

export default defineRule({
  name: 'handle-more-data',
  meta: {
    type: 'suggestion',
    docs: { description: 'Require reads of variable-length data to retry on ERROR_MORE_DATA' },
    schema: [],
    messages: {
      noRetry:
        'If {{value}} is longer than the buffer, or has grown since it was measured, {{function}} fails with ERROR_MORE_DATA. Grow the buffer and retry.',
    },
  },
  create: pickFindings,
});
