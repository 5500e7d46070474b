import { cpp, faulty, testRule } from '../support/rule-tester.js';

const arm = (event = 'event', filter = 'LAST_SET') =>
  `RegNotifyChangeKeyValue(key, FALSE, REG_NOTIFY_CHANGE_${filter}, ${event}, TRUE)`;
const WAIT = 'WaitForSingleObject(event, INFINITE)';
const watching = (code) => cpp(`${code} return 0;`, 'HANDLE event');

testRule('no-notify-misuse', {
  valid: [watching(`for (;;) { ${arm()}; ${WAIT}; }`)],
  invalid: [
    faulty(
      watching(`${arm('NULL')};`),
      'An asynchronous RegNotifyChangeKeyValue has no event to signal, and fails with ERROR_INVALID_PARAMETER. Pass an event, or wait synchronously.',
    ),
    faulty(
      watching(`${arm()}; for (;;) ${WAIT};`),
      'RegNotifyChangeKeyValue signals one change only, but line 1 waits again without a new call, and misses every later change. Call it again after each signal.',
    ),
    faulty(
      watching(`for (;;) { ${arm()}; WaitForSingleObject(event, 500); }`),
      'The notification armed on line 1 is still pending, and each further call of RegNotifyChangeKeyValue leaks a wait. Call it again only after a signal.',
    ),
    faulty(
      watching(`${arm()}; ${WAIT}; ${arm('event', 'NAME')};`),
      'This key is already watched with another filter on line 1, so RegNotifyChangeKeyValue ignores this one. Open the key a second time.',
    ),
  ],
});
