import { expect, test } from 'vitest';
import { NotifyFilter, Right, Status, WouldBlockError } from '../../simulator/registry/index.js';
import { APP, HKCR, open, withApp } from './support.js';

const { REG_NOTIFY_CHANGE_NAME: NAME, REG_NOTIFY_CHANGE_LAST_SET: LAST_SET } = NotifyFilter;

function watching(subtree, filter) {
  const app = withApp({ v: 1, Sub: {} });
  const event = app.registry.createEvent();
  const arm = (...settings) => app.api.RegNotifyChangeKeyValue(app.key, ...settings, event.handle, true);
  expect(arm(subtree, filter)).toBe(0);
  return { ...app, event, arm };
}

test.each([
  ['a new value', false, LAST_SET, true, ({ registry }) => registry.setValue(APP, 'w', 1)],
  ['a deleted value', false, LAST_SET, true, ({ api, key }) => api.RegDeleteValueW(key, 'v')],
  ['the same value again', false, LAST_SET, false, ({ registry }) => registry.setValue(APP, 'v', 1)],
  ['a value, watching names', true, NAME, false, ({ registry }) => registry.setValue(APP, 'v', 2)],
  ['a new subkey', false, NAME, true, ({ registry }) => registry.createKey(`${APP}\\New`)],
  ['a value below', false, LAST_SET, false, ({ registry }) => registry.setValue(`${APP}\\Sub`, 'v', 1)],
  ['a value in the subtree', true, LAST_SET, true, ({ registry }) => registry.setValue(`${APP}\\Sub`, 'v', 1)],
  ['deleting the key', false, LAST_SET, true, ({ registry }) => registry.deleteKey(APP)],
  ['closing the key', false, LAST_SET, true, ({ api, key }) => api.RegCloseKey(key)],
  [
    'restoring the key',
    true,
    NAME | LAST_SET,
    false,
    ({ api, key }) => api.RegSaveKeyW(key, 'f', null) + api.RegRestoreKeyW(key, 'f', 0),
  ],
])('%s (subtree: %s, filter: %i) signals: %s', (_, subtree, filter, signals, change) => {
  const watch = watching(subtree, filter);
  expect(watch.event.signaled).toBe(false);
  change(watch);
  expect(watch.event.signaled).toBe(signals);
});

test('one call covers one change, arming resets the event, and the first filter stays', () => {
  const { registry, event, arm } = watching(false, LAST_SET);
  registry.setValue(APP, 'v', 2);
  expect([event.poll(), event.poll()]).toEqual([true, false]);
  registry.setValue(APP, 'v', 3);
  expect(event.signaled).toBe(false);
  event.set();
  expect(arm(false, NAME)).toBe(0);
  registry.createKey(`${APP}\\New`);
  expect(event.signaled).toBe(false);
  registry.setValue(APP, 'v', 4);
  expect(event.signaled).toBe(true);
});

test('an event wakes one waiter, or all if it is reset by hand', async () => {
  const { registry } = withApp();
  for (const manualReset of [false, true]) {
    const event = registry.createEvent({ manualReset });
    let woken = 0;
    const [first] = [event.wait(), event.wait()].map((wait) => wait.then(() => woken++));
    event.set();
    await first;
    expect([woken, event.signaled]).toEqual([manualReset ? 2 : 1, manualReset]);
  }
});

test("a key under HKEY_CLASSES_ROOT is watched on the user's side too", () => {
  const { registry, api } = withApp();
  const event = registry.createEvent();
  expect(api.RegNotifyChangeKeyValue(HKCR, false, NAME, event.handle, true)).toBe(0);
  registry.createKey('HKCU\\Software\\Classes\\.acme');
  expect(event.signaled).toBe(true);
});

test('a synchronous call returns once onBlock has made the change, and throws rather than hang', () => {
  const { registry, api, key } = withApp();
  const wait = () => api.RegNotifyChangeKeyValue(key, false, LAST_SET, null, false);
  expect(wait).toThrow(WouldBlockError);
  registry.onBlock = () => registry.setValue(APP, 'v', 1);
  expect(wait()).toBe(0);
  expect(wait).toThrow(/would wait for ever on HKEY_CURRENT_USER\\Software\\App/);
});

test('refuses a missing right, filter or event', () => {
  const { registry, api, key } = withApp();
  const event = registry.createEvent();
  const writable = open(registry, key, '', Right.KEY_WRITE);
  expect(api.RegNotifyChangeKeyValue(writable, false, NAME, event.handle, true)).toBe(Status.ERROR_ACCESS_DENIED);
  expect(api.RegNotifyChangeKeyValue(key, false, 0, event.handle, true)).toBe(Status.ERROR_INVALID_PARAMETER);
  expect(api.RegNotifyChangeKeyValue(key, false, NAME, null, true)).toBe(Status.ERROR_INVALID_PARAMETER);
  event.close();
  expect(api.RegNotifyChangeKeyValue(key, false, NAME, event.handle, true)).toBe(Status.ERROR_INVALID_HANDLE);
});
