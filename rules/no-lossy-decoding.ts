import { defineRule, pickFindings } from './rule.js';

export default defineRule({
  name: 'no-lossy-decoding',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow writing back text that was in a code page and was decoded as UTF-8' },
    schema: [
      {
        type: 'object',
        properties: {
          pedantic: { type: 'boolean', description: 'Also report such text when it is used as the path of a file.' },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ pedantic: false }],
    messages: {
      writtenBack:
        'The text from {{function}} is in {{codePage}} but is decoded as UTF-8, and {{line}} writes it back with every character outside ASCII damaged. Read it as UTF-16, through `reg export` or a W function.',
      usedAsFilePath:
        'The text from {{function}} is in {{codePage}} but is decoded as UTF-8, so the path that {{line}} uses is wrong if it has a character outside ASCII. Read it as UTF-16, through `reg export` or a W function.',
    },
  },
  create: pickFindings,
});
