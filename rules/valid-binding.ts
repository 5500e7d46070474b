import { defineRule, pickFindings } from './rule.js';

export default defineRule({
  name: 'valid-binding',
  meta: {
    type: 'problem',
    docs: { description: 'Require declarations and constants to agree with the Windows headers' },
    hasSuggestions: true,
    schema: [],
    messages: {
      parameterCount:
        '{{function}} is declared with the wrong number of parameters: {{count}} instead of {{expected}}. Declare it as its header does.',
      narrowHandle:
        '{{parameter}} of {{function}} is declared with 32 bits, but a key has 64 on 64-bit Windows. Use a pointer-sized type.',
      narrowHandleCell:
        '{{parameter}} has room for 32 bits, but on 64-bit Windows {{function}} writes a key of 64 there. Make it pointer-sized.',
      wrongStringType:
        '{{parameter}} is declared as a {{given}} string, but {{function}} takes {{expected}} strings and sees another name. Change the type, or declare {{twin}}.',
      lostData:
        'As {{parameter}} of {{function}} is declared, {{argument}} on {{line}} {{loss}}. Mark the parameter as {{direction}}.',
      wrongConstant: '{{name}} is {{expected}} in the Windows headers, not {{given}}.',
      mend: '{{description}}',
    },
  },
  create: pickFindings,
});
