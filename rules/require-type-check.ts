import { defineRule, pickFindings } from './rule.js';

export default defineRule({
  name: 'require-type-check',
  meta: {
    type: 'suggestion',
    docs: { description: "Require a value's type to be tested or restricted before its data is decoded" },
    schema: [],
    messages: {
      typeNotChecked:
        'The data of {{value}} is decoded as one type, but {{function}} succeeds for a value of any type. Test the type that it gives, or restrict it with RegGetValue.',
      typeAssumed:
        'The data of {{value}} is taken for {{assumed}}, which throws if another program has stored it as another type. Test its type first.',
    },
  },
  create: pickFindings,
});
