/** `--explain`: a rule's page. */
import { within } from './config/json-file.js';
import { knownRule } from './config/rules.js';
import { wrap } from './formats/layout.js';
import type { Output } from './output.js';
import { readRulePage } from './rule-pages.js';
import { painter, type Paint } from './terminal.js';

const WIDEST = 100;

function renderTable(block: string, width: number): string[] {
  const [head = [], , ...rows] = block.split('\n').map((row) => row.split(/\s*(?<!\\)\|\s*/).slice(1, -1));
  return rows.flatMap(([first = '', ...cells]) => [
    ...wrap(first, width),
    ...cells.flatMap((cell, index) => wrap(`${head[index + 1] ?? ''}: ${cell}`, width, '    ', '      ')),
  ]);
}

function renderBlock(block: string, width: number, paint: Paint): string[] {
  if (block.startsWith('```')) {
    const code = block.split('\n').slice(1, -1);
    return code.map((line) => `    ${line}`.replace(/(?:\/\/|#) reported$/, (mark) => paint('red', mark)));
  }
  const text = block.replace(/\[([^\]]+)\]\(https:[^)]+\)/g, '$1');
  if (text.startsWith('#')) return [paint('bold', text.replace(/^#+ /, ''))];
  if (text.startsWith('|')) return renderTable(text, width);
  return text.split(/\n(?=- )/).flatMap((item) => wrap(item, width, '', item.startsWith('- ') ? '  ' : ''));
}

/** A terminal gets the page laid out for its width, and anything else gets the Markdown. */
export function explain(rule: string, output: Output): string {
  const page = readRulePage(within('--explain', () => knownRule(rule)));
  if (!output.isTTY) return page;
  const width = Math.min(output.columns || WIDEST, WIDEST);
  const paint = painter(output, process.env);
  const blocks = page.replaceAll('\r', '').match(/^```[^]*?^```|.+(?:\n.+)*/gm) ?? [];
  return `${blocks.map((block) => renderBlock(block, width, paint).join('\n')).join('\n\n')}\n`;
}
