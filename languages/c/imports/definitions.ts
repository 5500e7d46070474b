/** Finds the source files that may define what a header declares. */
import path from 'node:path';
import { Digests } from '../../../project/digests.js';
import { projectOf } from '../../../project/project.js';
import { hashesIn, Words } from '../../../project/words.js';
import { sourcesHolding } from '../reach.js';
import { C_SOURCES, CPP_SOURCES, isHeader } from '../syntax/extensions.js';

const SOURCES = [...C_SOURCES, ...CPP_SOURCES];
/** The end of a parameter list that a body or a constructor's initializers follow. */
const BEFORE_BODY = /\)(?:[\s\w]|\/\/.*\n|\/\*[^*]*(?:\*(?!\/)[^*]*)*\*\/|#.*\n)*(?:\{|:\s*\w+\s*[({])/g;
const NAME_AT_END = /(?:(\w+)\s*::\s*~?)?(\w+)\s*$/;
/** More than any two names with `::` between them. */
const LOOK_BACK = 160;

function openerOf(text: string, close: number): number {
  for (let at = close, depth = 0; at >= 0 && text[at] !== '{' && text[at] !== '}'; at--) {
    if (text[at] === ')') depth++;
    else if (text[at] === '(' && --depth === 0) return at;
  }
  return 0;
}

/** The names of functions that are followed by a body, and of their classes. A few other words get in too. */
function* definedIn(text: string): Generator<string> {
  for (const { index } of text.matchAll(BEFORE_BODY)) {
    const open = openerOf(text, index);
    let start = open;
    while (open - start < LOOK_BACK && /[\w\s:~]/.test(text[start - 1] ?? '')) start--;
    const [, owner, name] = NAME_AT_END.exec(text.slice(start, open).trimStart()) ?? [];
    if (name) yield owner ? `${owner} ${name}` : name;
  }
}

const definitions = new Digests(({ text }) => new Words([...definedIn(text)].join(' ')));

/** The sources that share a header's name: those beside it, or else those anywhere in the project. */
export function siblingsOf(header: string): string[] {
  if (!isHeader(header)) return [];
  const { dir, name } = path.parse(header);
  const all = SOURCES.flatMap((extension) => projectOf(header).filesEndingWith(`${name}.${extension}`));
  const beside = all.filter((source) => path.dirname(source) === dir);
  return beside.length > 0 ? beside : all;
}

/** The sources of the project around a file that may define a function, given as `name` or `Class::name`. */
export function sourcesDefining(name: string, around: string): string[] {
  const [project, hashes] = [projectOf(around), hashesIn(name)];
  return sourcesHolding(name, project).filter((source) => definitions.of(project, source)?.holds(hashes));
}
