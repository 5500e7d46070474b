import { defineRule, pickFindings } from './rule.js';

export default defineRule({
  name: 'no-wrong-size',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow a size that does not describe its buffer' },
    fixable: 'code',
    hasSuggestions: true,
    schema: [
      {
        type: 'object',
        properties: {
          repaired: {
            type: 'boolean',
            description: 'Report a size that is too small although the code grows the buffer and tries again.',
          },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ repaired: true }],
    messages: {
      sizeNeverSet:
        "{{size}} is never set, and {{function}} takes it as the capacity of {{buffer}}. The call fails or writes past the end. Set it to the buffer's capacity first.",
      sizeZero:
        "{{size}} is 0, so {{function}} fails with ERROR_MORE_DATA although {{buffer}} has room. Set it to the buffer's capacity first.",
      sizeExceedsBuffer:
        "{{size}} is larger than {{buffer}}, so {{function}} may go past its end. Pass the buffer's own size.",
      sizeNotFromBuffer:
        "{{size}} holds the size that the value needs, but {{buffer}} has a fixed size. With a longer value {{function}} writes past its end. Pass the buffer's capacity, or allocate it from the size.",
      sizeOfPointer:
        '{{size}} is the size of the pointer {{buffer}}, not of the memory that it points to, so {{function}} sees only the first few bytes. Pass the size of the memory.',
      bytesForCharacters:
        '{{size}} counts the bytes of {{buffer}}, but {{function}} counts characters and may write twice as far. Divide it by the size of a character.',
      charactersForBytes:
        '{{size}} counts the characters of {{buffer}}, but {{function}} counts bytes and sees only half of it. Multiply it by the size of a character.',
      noRoomForTerminator:
        '{{size}} is the length of the longest name without its terminator, so {{function}} fails with ERROR_MORE_DATA on that name. Add 1 to the size and to {{buffer}}.',
      returnedBytesAsCharacters:
        '{{function}} leaves a byte count in {{size}}, but {{line}} uses it as a character count and goes twice as far. Divide it by the size of a character.',
      returnedCharactersAsBytes:
        '{{function}} leaves a character count in {{size}}, but {{line}} uses it as a byte count and gets only half. Multiply it by the size of a character.',
      sizesSwapped:
        '{{size}} counts bytes and {{other}} characters, but {{function}} wants them the other way round and may write past the end of {{buffer}}. Swap their units.',
      capacityFromText:
        "{{size}} is the length of the text that {{buffer}} holds now, not its capacity, so {{function}} fails with ERROR_MORE_DATA on a longer value. Pass the buffer's capacity.",
      oddSize:
        '{{size}} is an odd number of bytes, but {{function}} stores UTF-16 text, whose terminator takes two. Multiply the length and its terminator by the size of a character.',
      fixedSizeForText:
        '{{size}} is a constant, but {{buffer}} is a string of any length, so {{function}} reads past the end of a short one and cuts off a long one. Work the size out from its length.',
      sizeOfOtherText:
        '{{size}} is worked out from the length of the text before it was converted, so {{function}} reads past the end of {{buffer}} when that is shorter. Use the length of the converted text.',
      sizeForAddress:
        '{{size}} is a number, but {{function}} wants the address of one, to read and then overwrite. Put the size in a variable and pass that by reference.',
      probeSizeNotZero: '{{size}} must be 0 when {{function}} is given no buffer. Set it to 0 first.',
      mend: '{{description}}',
    },
  },
  create: pickFindings,
});
