import { defineRule, pickFindings } from './rule.js';

export default defineRule({
  name: 'no-value-mismatch',
  meta: {
    type: 'problem',
    docs: { description: "Disallow data that disagrees with its type or with the function's encoding" },
    hasSuggestions: true,
    schema: [],
    messages: {
      wrongDataSize:
        'A {{type}} is {{expected}} bytes, but {{function}} is given {{given}}. Readers will reject or misread the value. Change the type or the data.',
      firstByteOfNumber:
        '{{function}} gives a number of several bytes, but {{line}} takes only the first byte of {{buffer}}, which is wrong from 256 up. Read all of them.',
      numberNotStored:
        'Each byte of {{data}} is filled with the number, so {{function}} stores another one: 1 becomes 0x01010101. Write the number into the buffer instead.',
      terminatorKept:
        'The size from {{function}} counts the terminator, so the string made of {{buffer}} ends in a NUL, and {{line}} {{effect}}. Leave the terminator out.',
      wrongEncodingWritten:
        '{{data}} holds {{given}}, but {{function}} takes {{expected}} and stores it garbled. Encode it as {{expected}}.',
      wrongEncodingRead: '{{function}} gives {{given}}, but {{line}} decodes it as {{read}}. Decode it as {{given}}.',
      castNeverFits:
        '{{function}} never gives a `{{type}}`, so the cast on {{line}} fails for every stored value. Cast to `int`, `long`, `string`, `string[]` or `byte[]`, or use `Convert`.',
      castAgainstDefault:
        'The default of {{function}} is no `{{type}}`, so the cast on {{line}} throws when the value is missing. Give it a default of that type.',
      wrongEncodingOfName:
        '{{name}} is passed as {{given}}, but {{function}} takes {{expected}} and looks for another name. Encode it as {{expected}}.',
      dwordIsText:
        '{{function}} gives a DWORD as hexadecimal text, which is never equal to {{given}}. Compare it with {{wanted}}, or convert it with `Number`.',
      dwordIsNumber:
        '{{function}} gives a DWORD as a number, which is never equal to {{given}}. Compare it with {{wanted}}.',
      dwordWantedAsText:
        "{{function}} takes the data of a DWORD as a string, and throws for the number {{given}}. Pass '{{given}}'.",
      dwordNotNumeric: '{{function}} is given `{{given}}` as the data of a DWORD, and fails. Pass 1 or 0.',
      mend: '{{description}}',
    },
  },
  create: pickFindings,
});
