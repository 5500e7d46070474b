import { defineRule, pickFindings } from './rule.js';

export default defineRule({
  name: 'no-excess-rights',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow asking for write rights to a key of the machine that is only read' },
    hasSuggestions: true,
    schema: [],
    messages: {
      excessRights:
        '{{function}} asks for write rights, but the key is only read, as on {{line}}. Under {{root}} the open then fails for users who are not administrators. {{remedy}}',
      mend: '{{description}}',
    },
  },
  create: pickFindings,
});
