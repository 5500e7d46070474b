import { describe } from 'vitest';
import { programs } from './support.js';

describe('a key in a field', () => {
  const settings = (set, rest) => `
    export class Settings {
      ${set}
      forget() { return remove(this.key, 'A'); } ${rest}
    }`;
  programs({
    'from the constructor': settings("constructor() { this.key = openKey('A'); }", '// expect: require-access-rights'),
    'from an initializer': settings("key = openKey('A');", '// expect: require-access-rights'),
    'with the rights that the caller chooses': settings(
      "constructor(access = KEY_READ) { this.key = openKey('A', access); }",
      '',
    ),
    'that another method replaces': settings(
      "constructor() { this.key = openKey('A'); }",
      'use(key) { this.key = key; }',
    ),
  });
});

describe('a condition that is written twice', () => {
  programs({
    'agrees in a statement': `
      export function f(name) {
        const key = name.trim() === 'all' ? openKey('A') : null;
        name.trim() === 'all' && key && close(key);
      }`,
  });
});
