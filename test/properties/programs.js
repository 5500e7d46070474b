/** Random programs as trees, which can be written in several languages and in several ways that mean the same. */
import { createRandom } from '../support/random.js';

/** Each statement has an `id`, by which a report is recognised wherever the statement is written. */
export function randomProgram(seed) {
  const { chance, pick } = createRandom(seed);
  let ids = 0;
  const statement = (kind, more) => ({ id: ++ids, kind, ...more });
  const branch = (depth) => statement('if', { flag: pick([0, 1, 2]), arms: [block(depth + 1), block(depth + 1)] });

  function block(depth) {
    const kinds = ['read', 'read', 'checkedRead', 'helperRead', 'reset', 'terminate', 'scan', 'scan', 'check', 'write'];
    const body = Array.from({ length: pick(depth === 0 ? [3, 4, 5] : [0, 1, 2]) }, () =>
      depth < 2 && chance(0.35) ? branch(depth) : statement(pick(kinds), { value: `"V${ids}"` }),
    );
    if (chance(depth === 0 ? 0.8 : 0.2)) body.push(statement(pick(['close', 'helperClose'])));
    if (depth > 0 && chance(0.25)) body.push(statement('return'));
    return body;
  }

  return [statement(pick(['open', 'checkedOpen', 'checkedOpen', 'helperOpen'])), ...block(0)];
}

const PLAIN_NAMES = {
  main: 'run',
  key: 'key',
  data: 'data',
  size: 'size',
  status: 'status',
  flags: ['a', 'b', 'c'],
  open: 'first',
  read: 'second',
  close: 'third',
  check: 'fourth',
};

/** A guess from any of these would be wrong. The code behind each can be seen, so none is called for. */
export const MISLEADING_NAMES = {
  main: 'log_and_delete',
  key: 'size',
  data: 'error',
  size: 'name',
  status: 'success',
  flags: ['failed', 'closed', 'exists'],
  open: 'is_fatal',
  read: 'free_and_remove',
  close: 'log_debug',
  check: 'print_trace',
};

/** Gives the files of a program, and the id of the statement on each line of the main one. */
export function write(program, language, { names = PLAIN_NAMES, swapsArms = false, movesHelpers = false } = {}) {
  const spelling = language.spell(names);
  const lines = [];
  const emit = (text, id, depth = 0) =>
    lines.push(...text.split('\n').map((line) => ({ line: '  '.repeat(depth) + line, id })));

  function emitBlock(statements, depth) {
    emit(spelling.nothing ?? '', 0, depth);
    for (const { id, kind, flag, arms, value } of statements) {
      if (kind !== 'if') {
        emit(spelling[kind]?.(value) ?? '', id, depth);
        continue;
      }
      const [first, second] = swapsArms ? arms.toReversed() : arms;
      emit(spelling.if(names.flags[flag], swapsArms), id, depth);
      emitBlock(first, depth + 1);
      emit(spelling.else, id, depth);
      emitBlock(second, depth + 1);
      emit(spelling.end, id, depth);
    }
  }

  emit(spelling.head, 0);
  emit(movesHelpers ? spelling.imports : spelling.helpers, 0);
  emit(spelling.start, 0);
  emitBlock(program, 1);
  emit(spelling.finish ?? spelling.end, 0);
  const main = `main.${language.extension}`;
  const files = { [main]: lines.map(({ line }) => line).join('\n'), ...(movesHelpers && spelling.moved) };
  return { main, files, idAt: (line) => lines[line - 1].id };
}
