import { defineRule, pickFindings } from './rule.js';

export default defineRule({
  name: 'require-quoted-command',
  meta: {
    type: 'problem',
    docs: { description: "Require quotes around the program's path in a stored command line" },
    hasSuggestions: true,
    schema: [],
    messages: {
      unquotedProgram:
        'The command that {{function}} stores in {{key}} starts with a path that is not in quotes. Windows splits it at a space, as in C:\\Program Files, and may start another program or none. Put the path in double quotes.',
      mend: '{{description}}',
    },
  },
  create: pickFindings,
});
