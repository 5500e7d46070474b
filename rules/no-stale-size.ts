import { defineRule, pickFindings } from './rule.js';

export default defineRule({
  name: 'no-stale-size',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow passing a size that still holds what an earlier call wrote' },
    fixable: 'code',
    hasSuggestions: true,
    schema: [
      {
        type: 'object',
        properties: {
          pedantic: {
            type: 'boolean',
            description: 'Also report a stale size that a retry repairs, and a fallback read after any failure.',
          },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ pedantic: false }],
    messages: {
      staleSize:
        "{{size}} still holds the {{count}} that {{writer}} wrote on {{line}} for {{previous}}. If {{next}} is longer, this call fails with ERROR_MORE_DATA. Reset {{size}} to the buffer's capacity first.",
      staleSizeInLoop:
        "{{size}} still holds the {{count}} that {{writer}} wrote on {{line}} the last time round. If the next one is longer, this call fails with ERROR_MORE_DATA. Reset {{size}} to the buffer's capacity before each call.",
      staleSizeOverruns:
        "{{size}} still holds the {{count}} that {{writer}} wrote on {{line}} for {{previous}}, which can be more than {{buffer}} holds. This call may then write past its end. Reset {{size}} to the buffer's capacity first.",
      staleNameSizeOnRetry:
        "{{size}} holds the name's length, which {{writer}} wrote on {{line}} although the data did not fit. That leaves no room for the terminator, so the retry fails with ERROR_MORE_DATA too. Reset {{size}} to the buffer's capacity first.",
      sizeClearedByFailure:
        "{{writer}} sets {{size}} to 0 when it fails, as it may on {{line}}, so this call has no room for {{next}}. Reset {{size}} to the buffer's capacity first.",
      mend: '{{description}}',
    },
  },
  create: pickFindings,
});
