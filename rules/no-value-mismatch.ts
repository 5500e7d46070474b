import { defineRule, pickFindings } from './rule.js';

export default defineRule({
  name: 'no-value-mismatch',
  meta: {
    type: 'problem',
    docs: { description: "Disallow data that disagrees with its type or with the function's encoding" },
    schema: [],
    messages: {
      wrongDataSize:
        'A {{type}} is {{expected}} bytes, but {{function}} is given {{given}}. Readers will reject or misread the value. Change the type or the data.',
      wrongEncodingWritten:
        '{{data}} holds {{given}}, but {{function}} takes {{expected}} and stores it garbled. Encode it as {{expected}}.',
      wrongEncodingRead: '{{function}} gives {{given}}, but {{line}} decodes it as {{read}}. Decode it as {{given}}.',
      wrongEncodingOfName:
        '{{name}} is passed as {{given}}, but {{function}} takes {{expected}} and looks for another name. Encode it as {{expected}}.',
    },
  },
  create: pickFindings,
});
