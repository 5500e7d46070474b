import { defineRule, pickFindings } from './rule.js';

export default defineRule({
  name: 'no-unchecked-status',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow using the outputs of a call that may have failed' },
    hasSuggestions: true,
    schema: [
      {
        type: 'object',
        properties: {
          unlikely: {
            type: 'boolean',
            description: 'Also report a call that fails only in a race, or on a damaged Windows.',
          },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ unlikely: true }],
    messages: {
      uncheckedOutput: '{{function}} can fail, and {{line}} then uses {{output}}, {{unfilled}}. Test its result first.',
      outputUsedAfterFailure:
        'When {{function}} fails, {{line}} still uses {{output}}, {{unfilled}}. Leave on every failure, or set a default.',
      uncheckedNull:
        '{{function}} gives {{null}} when the {{missing}} is missing{{empty}}, and {{line}} uses that untested. Test for {{null}} first.',
      neededSizeAsIndex:
        'When the value is too long, {{function}} leaves the size that it needs in {{size}}, and {{line}} then goes past the end of {{buffer}}. Test its result first.',
      unreadableType:
        '{{function}} gives {{null}} for a value of type REG_NONE or REG_LINK, and {{line}} then throws as it writes that. Test the type or the data first.',
      mend: '{{description}}',
    },
  },
  create: pickFindings,
});
