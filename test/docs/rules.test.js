// Every example on a rule's page is run. The lines that end in "reported" are the ones that must be.
import fs from 'node:fs';
import { RuleTester } from '@typescript-eslint/rule-tester';
import { afterAll, describe, expect, it } from 'vitest';
import plugin from '../../index.js';
import { lint } from '../support/lint.js';

Object.assign(RuleTester, { afterAll, describe, it });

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

  it('has incorrect and correct examples', () => {
    expect(new Set(examples.map(({ lines }) => lines.length > 0)).size).toBe(2);
  });

  it.each(examples)('$extension example %# gets its own reports, and none from another rule', (example) => {
    const { code, extension, options, lines } = example;
    const messages = lint(code, `example.${extension}`, { rules: { [ruleId]: ['error', ...options] } });
    expect(messages.map((each) => [each.ruleId, each.line])).toEqual(lines.map((line) => [ruleId, line]));
    if (options.length > 0) expect(lint(code, `example.${extension}`)).toEqual([]);
  });

  // The rule tester checks what a list of lines cannot: that messages are filled in, and that every fix parses.
  const scripts = examples.filter(({ extension }) => extension === 'js');
  if (scripts.length === 0) return;
  new RuleTester().run(name, plugin.rules[name], {
    valid: scripts.filter(({ lines }) => lines.length === 0).map(({ code }) => code),
    invalid: scripts.filter(({ lines }) => lines.length > 0).map((example) => invalidCase(ruleId, example)),
  });
});

function invalidCase(ruleId, { code, options, lines }) {
  const messages = lint(code, 'example.js', { rules: { [ruleId]: ['error', ...options] } });
  const apply = ({ range: [start, end], text }) => code.slice(0, start) + text + code.slice(end);
  const fix = messages.find((message) => message.fix)?.fix;
  const errors = messages.map(({ messageId, suggestions }, index) => ({
    messageId,
    line: lines[index],
    suggestions: suggestions?.map((each) => ({ messageId: each.messageId, output: apply(each.fix) })),
  }));
  return { code, options, errors, output: fix ? apply(fix) : null };
}
