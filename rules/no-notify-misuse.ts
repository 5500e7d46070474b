import { defineRule, pickFindings } from './rule.js';

export default defineRule({
  name: 'no-notify-misuse',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow change notifications that cannot arrive or pile up' },
    schema: [],
    messages: {
      asynchronousWithoutEvent:
        'An asynchronous {{function}} has no event to signal, and fails with ERROR_INVALID_PARAMETER. Pass an event, or wait synchronously.',
      remoteKey: '{{function}} fails with ERROR_INVALID_HANDLE on a key of another machine. Poll the key instead.',
      armedOnce:
        '{{function}} signals one change only, but {{line}} waits again without a new call, and misses every later change. Call it again after each signal.',
      armedWhilePending:
        'The notification armed on {{line}} is still pending, and each further call of {{function}} leaks a wait. Call it again only after a signal.',
      filterChanged:
        'This key is already watched with another filter on {{line}}, so {{function}} ignores this one. Open the key a second time.',
    },
  },
  create: pickFindings,
});
