import { beforeAll, expect, test } from 'vitest';
import GRAMMARS from '../../languages/tree-sitter/grammars.json';
import { initializeParser, withTree } from '../../languages/tree-sitter/parser.ts';
import { Syntax } from '../../languages/tree-sitter/syntax.ts';

beforeAll(initializeParser);

const parse = (text, use, grammar = 'c_sharp') =>
  withTree(grammar, text, (root) => use(new Syntax(root, { path: 'file', text })));

test.each(Object.keys(GRAMMARS))('loads the %s grammar', (grammar) => {
  expect(parse('f(1);', (root) => [root.children.length, root.problem], grammar)).toEqual([1, undefined]);
});

test('counts UTF-16 units, also where a pair of them spans two chunks', () => {
  for (const padding of ['', ' ']) {
    const text = `${padding}Open("${'😀'.repeat(2000)}", key);`;
    const last = parse(text, (root) => root.descendants('argument').at(-1).site);
    expect(text.slice(last.start, last.end)).toBe('key');
  }
});

test('finds children by field and by type, and leaves out comments', () => {
  parse('Open(a, /* why */ ref b);', (root) => {
    const [call] = root.descendants('invocation_expression');
    const list = call.field('arguments');
    expect(list.children.map((argument) => argument.text)).toEqual(['a', 'ref b']);
    expect(list.children[1].child('ref', 'out').type).toBe('ref');
    expect(call.fields('function').map((callee) => callee.text)).toEqual(['Open']);
    expect(list.parent).toBe(call);
  });
});

test('names the line of a syntax error', () => {
  expect(parse('Open();\nClose(a b c);\n', (root) => root.problem)).toBe('it has a syntax error on line 2');
});

test.each([
  [
    'python',
    `${Array.from({ length: 520 }, (_, depth) => `${' '.repeat(depth)}if a:\n`).join('')}${' '.repeat(520)}f("b")\n`,
    1,
  ],
  ['ruby', `a = <<${'A'.repeat(1010)}\ntext\n`, 300],
])('parses %s again after a text that would overrun its scanner', (grammar, text, times) => {
  for (let crash = 0; crash < times; crash++)
    expect(() => parse(text, () => {}, grammar)).toThrow('the parser would crash on it');
  expect(parse('f(1)\n', (root) => [root.descendants('call').length, root.problem], grammar)).toEqual([1, undefined]);
});
