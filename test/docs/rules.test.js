// Every example on a rule's page is run. The lines that end in "reported" are the ones that must be.
import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import plugin from '../../index.js';
import { lint } from '../support/lint.js';

const FENCE = /^```(\w+) ?(\w*)\n([^]*?)^```/gm;

function examplesOf(name) {
  const page = fs.readFileSync(new URL(`../../docs/rules/${name}.md`, import.meta.url), 'utf8');
  return [...page.matchAll(FENCE)].map(([, extension, option, code]) => ({
    extension,
    code,
    options: option ? [{ [option]: true }] : [],
    lines: code.split('\n').flatMap((text, index) => (/(\/\/|#) reported$/.test(text) ? index + 1 : [])),
  }));
}

describe.each(Object.keys(plugin.rules))('%s', (name) => {
  const ruleId = `win-registry/${name}`;
  const examples = examplesOf(name);

  it('has a test file of its own', () => {
    expect(fs.existsSync(new URL(`../rules/${name}.test.js`, import.meta.url))).toBe(true);
  });

  it('has incorrect and correct examples', () => {
    expect(new Set(examples.map(({ lines }) => lines.length > 0)).size).toBe(2);
  });

  it.each(examples)('$extension example %# gets its own reports, and none from another rule', (example) => {
    const { code, extension, options, lines } = example;
    const messages = lint(code, `example.${extension}`, { rules: { [ruleId]: ['error', ...options] } });
    expect(messages.map((each) => [each.ruleId, each.line])).toEqual(lines.map((line) => [ruleId, line]));
    if (options.length > 0) expect(lint(code, `example.${extension}`)).toEqual([]);
  });
});
