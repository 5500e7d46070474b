import { defineRule, pickFindings } from './rule.js';

export default defineRule({
  name: 'no-unquoted-argument',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow arguments of reg.exe that a shell splits or strips of their quotes' },
    hasSuggestions: true,
    schema: [
      {
        type: 'object',
        properties: {
          pedantic: { type: 'boolean', description: 'Also report any unknown text that is put into such a command.' },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ pedantic: false }],
    messages: {
      pathOutsideQuotes:
        'A path stands outside quotes in this shell command. A space in it, as in C:\\Program Files, splits the argument, and {{function}} fails. Quote it, or pass the arguments as an array.',
      spaceOutsideQuotes:
        'The shell splits an argument at the space before `{{word}}`, and {{function}} fails with "Invalid syntax". Quote the argument, or pass the arguments as an array.',
      quotesInQuotes:
        'The inner quotes of `{{word}}` end the outer ones, so {{function}} never receives them. Write each as \\", or pass the arguments as an array.',
      escapedQuote:
        'The backslash escapes the closing quote in `{{word}}`, so {{function}} takes the switches after it for text. Double the backslash, or pass the arguments as an array.',
      spaceForWinreg:
        'winreg 1.2.5 hands the {{part}} to a shell without quotes, so a space in it makes {{function}} fail with "Invalid syntax". Pin winreg to 1.2.4, or start reg.exe with an array of arguments.',
      unknownTextInShell:
        'Text that may hold a space, a quote or an `&` is put into this shell command for {{function}}. Pass the arguments as an array.',
      mend: '{{description}}',
    },
  },
  create: pickFindings,
});
