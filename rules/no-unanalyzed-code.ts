import { defineRule, pickFindings } from './rule.js';

export default defineRule({
  name: 'no-unanalyzed-code',
  meta: {
    type: 'problem',
    docs: { description: 'Report registry code that could not be fully checked' },
    schema: [],
    messages: {
      unanalyzed: '{{name}} was not fully checked for registry faults: {{reason}}.',
    },
  },
  create: pickFindings,
});
