import { defineRule, pickFindings } from './rule.js';

export default defineRule({
  name: 'require-terminator',
  meta: {
    type: 'problem',
    docs: { description: 'Require string data to be terminated before it is scanned or written' },
    schema: [
      {
        type: 'object',
        properties: {
          counted: {
            type: 'boolean',
            description: 'Also report a terminator that is present in memory but left out of the size.',
          },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ counted: false }],
    messages: {
      scanWithoutTerminator:
        '{{function}} adds no terminator to a string stored without one, and {{line}} reads {{buffer}} until it finds one. Leave room and add it, or use RegGetValue.',
      blindCut:
        '{{function}} adds no terminator to a string stored without one, and {{line}} then cuts off its last character. Remove only trailing NULs, or use RegGetValue.',
      writeWithoutTerminator:
        '{{data}} holds no terminator, so {{function}} stores a string that its readers run past. End it with a NUL and count that in the size.',
      listWithoutTerminator:
        '{{data}} ends in one NUL, but a REG_MULTI_SZ needs a second after its last string, so readers of what {{function}} stores run past its end. Add it, and count it in the size.',
      terminatorNotCounted:
        '{{size}} leaves out the terminator, which {{function}} expects to be counted. Add one character.',
    },
  },
  create: pickFindings,
});
