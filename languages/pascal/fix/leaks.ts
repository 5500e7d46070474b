/** Suggestions for a TRegistry that is not freed, and a key that is not closed: both get a `try..finally`. */
import type { Finding } from '../../../analysis/findings.js';
import { textOf } from '../../../analysis/form/sites.js';
import type { Edit, Fix } from '../../language.js';
import { beginsLine, indentAt, newLineAt, replace } from '../../shared/fix/layout.js';
import { closeKey, suggestion } from '../../shared/fix/remedies.js';
import { commandsIn, type Command } from '../syntax/tree.js';
import { followersOf, hasConditionalParts, mentions, nameIn, placeOf, textAt, type Code, type Place } from './tree.js';

const RELEASES = /^(free|freeandnil|destroy|regclosekey)$/;
const LEAVES = /^(exit|continue|break)$/;

const isCallOf = (command: Command | undefined, pattern: RegExp): boolean =>
  command?.kind === 'call' && pattern.test(nameIn(command.call) ?? '');

function leaves(command: Command): boolean {
  const last = command.kind === 'block' ? command.body.findLast(({ start, end }) => end > start) : command;
  return last?.kind === 'raise' || isCallOf(last, LEAVES);
}

/** Puts the statements in a `try`. A release that ends them moves to the `finally`; one anywhere else would be a second. */
function protect(
  code: Code,
  statements: readonly Command[],
  release: string,
  isOwn: (command: Command) => boolean,
): Edit[] {
  const releases = (command: Command) => isCallOf(command, RELEASES) && isOwn(command);
  const [first, last] = [statements[0], statements.at(-1)];
  const kept = last && releases(last) ? statements.slice(0, -1) : statements;
  const end = kept.at(-1)?.end;
  if (!first || !last || end === undefined || kept.flatMap(commandsIn).some(releases)) return [];
  const range = { start: first.start, end: last.end };
  if (hasConditionalParts(code, range) || textAt(code, range).includes("'''")) return [];
  const { text } = code.source;
  const body = text.slice(first.start, end);
  if (!beginsLine(text, first.start)) return [replace(range, `try ${body} finally ${release} end`)];
  const newLine = newLineAt(text, first.start);
  const step = indentAt(text, first.start).includes('\t') ? '\t' : '  ';
  const indented = body.replace(/\n(?![\r\n])/g, `\n${step}`);
  return [replace(range, ['try', `${step}${indented};`, 'finally', `${step}${release};`, 'end'].join(newLine))];
}

/** The statements up to the last that mentions a variable, unless one of them gives it another value or hands it on. */
function lifeOf(name: string, statements: readonly Command[]): Command[] {
  const life = statements.slice(0, statements.findLastIndex((each) => mentions(each, name)) + 1);
  const isVariable = (term: { kind: string; name?: string }) =>
    term.kind === 'name' && term.name === name.toLowerCase();
  const changes = (each: Command) => each.kind === 'assign' && (isVariable(each.target) || isVariable(each.value));
  return life.flatMap(commandsIn).some(changes) ? [] : life;
}

function statementsOf(body: Command): Command[] {
  return body.kind === 'block' ? body.body.filter(({ start, end }) => end > start) : [body];
}

function freeObject(code: Code, place: Place): Fix[] {
  const { statement } = place;
  if (statement.kind === 'with') {
    const isOwn = (each: Command) => each.kind === 'call' && each.call.kind === 'name';
    return suggestion('Free it in a `finally`', protect(code, statementsOf(statement.body), 'Free', isOwn));
  }
  const name = statement.kind === 'assign' && statement.target.kind === 'name' ? textAt(code, statement.target) : '';
  if (!name || name.toLowerCase() === 'result') return [];
  const edits = protect(code, lifeOf(name, followersOf(place)), `${name}.Free`, (each) => mentions(each, name));
  return suggestion(`Free \`${name}\` in a \`finally\``, edits);
}

/** The key is open in the branch that the open's test leads to, or else after the test that leaves on a failure. */
function closeHandle(code: Code, place: Place, name: string): Fix[] {
  const { statement } = place;
  const followers = followersOf(place);
  const test = statement.kind === 'if' ? statement : followers[0];
  if (test?.kind !== 'if') return [];
  const after = followers.filter((each) => each !== test);
  const isGuard = leaves(test.then) && !mentions(test.then, name) && !test.else;
  if (!isGuard && after.some((each) => mentions(each, name))) return [];
  const life = lifeOf(name, isGuard ? after : statementsOf(test.then));
  return closeKey(
    name,
    protect(code, life, `RegCloseKey(${name})`, (each) => mentions(each, name)),
  );
}

export function closeLeakedKey(code: Code, { site, evidence: { argument }, data }: Finding): Fix[] {
  const place = placeOf(code, site);
  if (place && data.function === 'Create') return freeObject(code, place);
  const name = argument?.source === code.source ? textOf(argument) : '';
  return place && /^\w+$/.test(name) && mentions(place.statement, name) ? closeHandle(code, place, name) : [];
}
