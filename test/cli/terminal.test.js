import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { painter, Progress } from '../../cli/terminal.js';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

function drawn(screen, env = {}) {
  const writes = [];
  const progress = new Progress({ ...screen, write: (text) => writes.push(text) }, env);
  progress.show(1, 'checked', () => 'early.c');
  vi.advanceTimersByTime(1000);
  progress.show(2, 'checked', () => 'a/very/long/path/to/\x1bfile.c');
  progress.show(3, 'checked', () => 'too-soon.c');
  progress.clear();
  return writes;
}

test('progress appears once a run is long, fits the terminal, and is erased', () => {
  expect(drawn({ isTTY: true, columns: 28 })).toEqual(['\r\x1b[K2 files checked  to/?file.c', '\r\x1b[K']);
});

test('a pipe or a dumb terminal gets no progress', () => {
  expect(drawn({})).toEqual([]);
  expect(drawn({ isTTY: true }, { TERM: 'dumb' })).toEqual([]);
});

test.each([
  [true, {}, true],
  [true, { NO_COLOR: '' }, true],
  [true, { NO_COLOR: '1' }, false],
  [true, { FORCE_COLOR: '0' }, false],
  [true, { TERM: 'dumb' }, false],
  [false, {}, false],
  [false, { FORCE_COLOR: '1' }, true],
])('terminal: %s, %j gives colour: %s', (isTTY, env, coloured) => {
  expect(painter({ isTTY }, env)('red', 'x')).toBe(coloured ? '\x1b[31mx\x1b[39m' : 'x');
});
