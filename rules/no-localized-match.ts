import { defineRule, pickFindings } from './rule.js';

export default defineRule({
  name: 'no-localized-match',
  meta: {
    type: 'problem',
    docs: { description: "Disallow matching reg.exe's output against words that Windows translates" },
    schema: [],
    messages: {
      englishLabel:
        'reg.exe prints "{{phrase}}" in the language of Windows, so this finds nothing in what {{function}} gives on a German or Chinese system. Go by the name of the type, such as REG_SZ, or by the exit code.',
      englishError:
        'reg.exe prints its errors in the language of Windows, so "{{phrase}}" is not found when {{function}} fails on a German or Chinese system. Go by the exit code, or query the entry first.',
    },
  },
  create: pickFindings,
});
