import { defineRule, pickFindings } from './rule.js';

export default defineRule({
  name: 'no-closed-key',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow using or closing a key that is not open' },
    schema: [
      {
        type: 'object',
        properties: {
          unlikely: {
            type: 'boolean',
            description: 'Also report a close after an open that fails only in a race, or on a damaged Windows.',
          },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ unlikely: true }],
    messages: {
      useAfterClose:
        '{{key}} was closed on {{line}}, so {{function}} fails, or reaches another key that has since been given its handle. Close it after its last use.',
      doubleClose:
        '{{key}} was already closed on {{line}}. Its handle may by now belong to another key, which this would close. Close it once, or clear the variable after closing.',
      closeUnopened:
        '{{key}} was never set if {{function}} failed on {{line}}, so this closes an arbitrary handle. Close it only after a successful open, or start it as {{noKey}}.',
      closeUnbound:
        '{{key}} is not bound if {{function}} raised on {{line}}, so this raises UnboundLocalError. Open the key in a `with` statement.',
      closeHandleOnKey:
        'CloseHandle does not release a registry key such as the one opened on {{line}}. Use RegCloseKey.',
    },
  },
  create: pickFindings,
});
