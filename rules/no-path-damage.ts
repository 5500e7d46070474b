import { defineRule, pickFindings } from './rule.js';

export default defineRule({
  name: 'no-path-damage',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow writing or loading Path in a way that breaks its entries' },
    hasSuggestions: true,
    schema: [],
    messages: {
      pathAsPlainText:
        '{{function}} stores Path as REG_SZ, so entries such as %USERPROFILE%\\bin are no longer expanded. {{remedy}}',
      pathCut:
        '{{function}} cuts Path off after {{limit}} characters and still succeeds, so the rest is lost. Write the value with `reg add` and `/t REG_EXPAND_SZ`.',
      pathNotExpanded:
        'The Path that {{function}} read on {{line}} still holds references such as %USERPROFILE%, which a search of PATH does not expand. Replace them first.',
      mend: '{{description}}',
    },
  },
  create: pickFindings,
});
