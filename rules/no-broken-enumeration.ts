import { defineRule, pickFindings } from './rule.js';

export default defineRule({
  name: 'no-broken-enumeration',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow enumerations that skip entries or never end' },
    schema: [
      {
        type: 'object',
        properties: {
          lasting: {
            type: 'boolean',
            description: 'Also report a loop that ends after the last entry, but spins on any other lasting error.',
          },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ lasting: true }],
    messages: {
      indexStuck:
        '{{index}} does not advance, so {{function}} gives the same entry for ever. Add 1 after each entry, on every path.',
      indexStartsAtOne: '{{index}} starts at 1, so {{function}} skips the first entry. Start at 0.',
      indexSkipsRetry:
        '{{index}} advances after ERROR_MORE_DATA, so the entry for which the buffer grew is skipped. Retry with the same index.',
      indexRisesWhileDeleting:
        'Deleting an entry on {{line}} moves the next one into its place, so advancing skips it. List the entries first and delete them after, or stay at the same index.',
      endlessOnError:
        'This loop goes on when {{function}} fails, so {{error}} makes it spin for ever. Leave it on every error{{except}}.',
      nameSizeNeverGrows:
        '{{function}} does not write the needed size when a name is too long, so this retry fails in the same way. Double the buffer, or size it with RegQueryInfoKey.',
    },
  },
  create: pickFindings,
});
