/** Suggestions that change one call, or what it is tested with. */
import type { Finding } from '../../../analysis/findings.js';
import type { Edit, Fix } from '../../language.js';
import { insertAt, replace } from '../../shared/fix/layout.js';
import { addRight, keepReadRights } from '../../shared/fix/masks.js';
import { compareWithSuccess, suggestion, writeExpandable } from '../../shared/fix/remedies.js';
import { commandsIn, type Term } from '../syntax/tree.js';
import { callAt, followersOf, nameIn, placeOf, termsIn, textAt, type CallTerm, type Code, type Place } from './tree.js';

const TESTS_OF_STATUS: Readonly<Record<string, string>> = {
  ...{ succeeded: '=', boolean: '=', bool: '=', longbool: '=', '>=': '=' },
  ...{ failed: '<>', '<': '<>' },
};

function rename({ callee }: CallTerm, name: string): Edit {
  return replace({ start: callee.end - (nameIn(callee)?.length ?? 0), end: callee.end }, name);
}

/** The mask that was last given to `Create`, or assigned to `Access`, before an open. */
function accessBefore({ routine, statement }: Place): Term | undefined {
  const body = routine.body?.();
  const masks = (body ? commandsIn(body) : []).flatMap((command) => {
    if (command.kind === 'assign' && nameIn(command.target) === 'access') return command.value;
    const given = command.kind === 'assign' ? [command.value] : command.kind === 'with' ? command.subjects : [];
    return given.flatMap((term) =>
      term.kind === 'call' && nameIn(term) === 'create' ? term.arguments.slice(0, 1) : [],
    );
  });
  return masks.filter(({ end }) => end <= statement.start).sort((a, b) => b.start - a.start)[0];
}

export function addMissingRight(code: Code, { evidence: { open, argument, right = '' } }: Finding): Fix[] {
  const [call, place] = [callAt(code, open), placeOf(code, open)];
  const [path] = call?.arguments ?? [];
  const name = call && nameIn(call);
  if (call && path && name === 'openkeyreadonly')
    return suggestion('Open it with `OpenKey`', [rename(call, 'OpenKey'), insertAt(path.end, ', False')]);
  const given = place && name === 'openkey' ? accessBefore(place) : undefined;
  const mask = name === 'openkey' ? given && { source: code.source, start: given.start, end: given.end } : argument;
  return mask?.source === code.source ? addRight(mask, right, 'or') : [];
}

export function dropExcessRights(code: Code, { evidence: { open, argument } }: Finding): Fix[] {
  const call = callAt(code, open);
  const [path, canCreate] = call?.arguments ?? [];
  if (!call || nameIn(call) !== 'openkey')
    return argument?.source === code.source ? keepReadRights(argument, 'or') : [];
  const edits = path &&
    canCreate && [rename(call, 'OpenKeyReadOnly'), replace({ start: path.end, end: canCreate.end }, '')];
  return suggestion('Open it with `OpenKeyReadOnly`', edits ?? []);
}

export function createKey(code: Code, { site }: Finding): Fix[] {
  const call = callAt(code, site);
  const canCreate = call && nameIn(call) === 'openkey' ? call.arguments[1] : undefined;
  return suggestion(
    'Create the key if it is missing',
    canCreate && nameIn(canCreate) === 'false' ? [replace(canCreate, 'True')] : [],
  );
}

/** Before an `else`, a second `if` would take that for its own. */
export function askFirst(code: Code, { site }: Finding): Fix[] {
  const [call, place] = [callAt(code, site), placeOf(code, site)];
  const [name] = call?.arguments ?? [];
  if (!call || !name || place?.statement.kind !== 'assign' || !nameIn(call)?.startsWith('read')) return [];
  if (place.outer[0]?.kind !== 'block') return [];
  const object = call.callee.kind === 'member' ? `${textAt(code, call.callee.object)}.` : '';
  const test = `if ${object}ValueExists(${textAt(code, name)}) then `;
  return suggestion('Read it only if it exists', [insertAt(place.statement.start, test)]);
}

export function expandPath(code: Code, { site }: Finding): Fix[] {
  const call = callAt(code, site);
  return writeExpandable(call && nameIn(call) === 'writestring' ? [rename(call, 'WriteExpandString')] : []);
}

/** Rewrites `Succeeded(status)`, `Boolean(status)`, `status < 0` and their like, up to the next call that sets it. */
export function compareStatus(code: Code, { site }: Finding): Fix[] {
  const [call, place] = [callAt(code, site), placeOf(code, site)];
  if (!call || !place) return [];
  const { statement } = place;
  const isStored =
    statement.kind === 'assign' && statement.value.start === call.start && statement.value.end === call.end;
  const variable = isStored ? nameIn(statement.target) : undefined;
  const followers = followersOf(place);
  const next = followers.findIndex((each) => each.kind === 'assign' && nameIn(each.target) === variable);
  const statements = variable ? followers.slice(0, next < 0 ? undefined : next) : [statement];
  const isStatus = (term: Term) =>
    variable ? term.kind === 'name' && term.name === variable : term.start === call.start;
  const edits = statements.flatMap(termsIn).flatMap((test): Edit[] => {
    const isSign = test.kind === 'binary' && test.right.kind === 'literal' && test.right.value === 0;
    const status = isSign ? test.left : test.kind === 'call' ? test.arguments[0] : undefined;
    const operator = TESTS_OF_STATUS[isSign ? test.operator : (nameIn(test) ?? '')];
    if (!status || !operator || !isStatus(status)) return [];
    const comparison = `${textAt(code, status)} ${operator} ERROR_SUCCESS`;
    const isWhole = statements.some((each) => 'test' in each && each.test === test);
    return [replace(test, isSign || isWhole ? comparison : `(${comparison})`)];
  });
  return compareWithSuccess(edits);
}
