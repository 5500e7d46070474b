import { defineRule, pickFindings } from './rule.js';

export default defineRule({
  name: 'no-wrong-view',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow mixing up the 32-bit and 64-bit views of the registry' },
    schema: [
      {
        type: 'object',
        properties: {
          pedantic: { type: 'boolean', description: 'Also report a read of MachineGuid without the 64-bit view.' },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ pedantic: false }],
    messages: {
      deleteInOtherView:
        'The key was found in {{before}} on {{line}}, but {{function}} works in {{view}}, so it can miss the key or delete another. Delete it in the same view, {{how}}.',
      childInOtherView:
        '{{function}} asks for {{view}} under a key that was opened in {{before}} on {{line}}, which Windows leaves undefined. Use one view for a key and all its subkeys.',
      nodeSpelledOut:
        'The path spells out WOW6432Node, which 32-bit Windows does not have, and no other place is tried. Leave it out of the path, and ask for the 32-bit view ({{how}}).',
      machineGuid:
        'MachineGuid is only in the 64-bit view, so {{function}} does not find it in a 32-bit process on 64-bit Windows. Ask for that view ({{how}}).',
    },
  },
  create: pickFindings,
});
