/** The small commands that are written on one line with reg.exe. */
import { consoleEncoding } from '../code-page.js';
import { argumentsOf, failWith, type Running, type Task } from './tool.js';

export function chcp(task: Task): number {
  const { route, terminal } = task;
  const [wanted] = argumentsOf(task);
  if (wanted !== undefined && !consoleEncoding(Number(wanted))) return failWith(task, 'invalidCodePage');
  terminal.codePage = Number(wanted ?? terminal.codePage);
  task.out(`${route.message('activeCodePage', terminal.codePage)}\r\n`);
  return 0;
}

export function echo({ line, out }: Task): number {
  out(`${line.slice('echo '.length)}\r\n`);
  return 0;
}

/** find and findstr, reading their input. Without `/c:`, findstr takes patterns that are separated by spaces. */
export function* filter(task: Task, program: 'find' | 'findstr'): Running {
  const args = argumentsOf(task);
  const phrases = args.filter((word) => /^\/c:/i.test(word)).map((word) => word.slice('/c:'.length));
  const flags = args
    .filter((word) => /^\/[a-z]+$/i.test(word))
    .join('')
    .toLowerCase();
  const operands = args.filter((word) => !/^\/(?:c:|[a-z]+$)/i.test(word));
  const unknown = (program === 'find' ? /[^/ivc]/ : /[^/ivrlbex]/).exec(flags);
  if (unknown) task.route.refuse(`${program} /${unknown[0]}`);
  if (operands.length !== (phrases.length > 0 ? 0 : 1)) task.route.refuse(`${program} on a file`);

  const isLiteral = program === 'find' || flags.includes('l') || (phrases.length > 0 && !flags.includes('r'));
  const patterns = program === 'find' ? operands : [...phrases, ...operands.flatMap((word) => word.split(' '))];
  const sources = patterns
    .filter(Boolean)
    .map((text) => (isLiteral ? text.replace(/\W/g, '\\$&') : findstrSource(text)));
  const source = `${/[bx]/.test(flags) ? '^' : ''}(?:${sources.join('|')})${/[ex]/.test(flags) ? '$' : ''}`;
  const expression = new RegExp(source, flags.includes('i') ? 'i' : '');

  let count = 0;
  for (let line = yield; line !== undefined; line = yield) {
    if (expression.test(line) === flags.includes('v')) continue;
    count++;
    if (!flags.includes('c')) task.out(`${line}\r\n`);
  }
  if (flags.includes('c')) task.out(`${count}\r\n`);
  return count > 0 ? 0 : 1;
}

/** findstr knows `.`, `*`, `^`, `$`, classes and the edges of words. Every other sign stands for itself. */
function findstrSource(pattern: string): string {
  return pattern.replace(/\\([^])|\[[^\]]+\]|^\*|[\\()[+?{}|]/g, (token, escaped?: string) => {
    if (escaped !== undefined) return '<>'.includes(escaped) ? '\\b' : escaped.replace(/\W/, '\\$&');
    return token.length > 1 ? token : `\\${token}`;
  });
}
