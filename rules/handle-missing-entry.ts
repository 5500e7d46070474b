import { defineRule, pickFindings } from './rule.js';

export default defineRule({
  name: 'handle-missing-entry',
  meta: {
    type: 'problem',
    docs: { description: 'Require handling a key or value that is missing for ordinary reasons' },
    hasSuggestions: true,
    schema: [],
    messages: {
      deleteThrows: '{{function}} throws when {{entry}} is already gone. {{remedy}}',
      readThrows: '{{function}} raises an exception when {{entry}} is missing. {{remedy}}',
      openOutsideTry:
        '{{function}} throws when the key is missing, and stands outside the `try` that handles a missing entry on {{line}}. Move it inside.',
      neverCreated:
        'Windows does not come with this key, and {{function}} does not create it, so the write on {{line}} does not happen on a first run. {{remedy}}',
      missingItem:
        'What {{function}} lists on {{line}} may have no {{name}}, and this then throws a TypeError. Test the item first, or use `?.`.',
      mend: '{{description}}',
    },
  },
  create: pickFindings,
});
