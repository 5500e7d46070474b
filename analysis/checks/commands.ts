/** Commands that reg.exe refuses or never finishes, and tests of a failure that is thrown instead. */
import { typeNamed } from '../../win32/commands/reg.js';
import type { Request } from '../calls.js';
import { isCaught, type Cursor } from '../interpret/cursor.js';
import type { Subscriber } from '../interpret/events.js';
import { siteOfCall } from '../reporting/helpers.js';
import { acquit, report, reportIfAlways } from '../reporting/drafts.js';
import { lineOf } from '../reporting/words.js';
import type { ToolCommand } from '../state/command.js';
import { hasHole, spell } from '../state/spelling.js';
import type { State } from '../state/state.js';
import { callOfStatus, UNDEFINED, type Value } from '../state/values.js';

/** `reg add` asks only if the value is there, and a path that has looked may know that it is not. */
function hasLookedFirst({ trail }: State, request: Request): boolean {
  const pathOf = ({ subject }: Request): string => spell(subject.get('subKey') ?? UNDEFINED);
  for (let step = trail; step; step = step.previous) {
    const earlier = step.call?.request;
    const isLook = earlier?.api.operation === 'read' || earlier?.api.operation === 'delete';
    if (isLook && pathOf(earlier) === pathOf(request)) return true;
  }
  return false;
}

function refusedWord({ arguments: { stray, switches }, form }: ToolCommand, request: Request): string | undefined {
  if (form === 'unclear') return undefined;
  const type = request.api.operation === 'write' ? switches.get('t') : undefined;
  const word = stray[0] ?? (typeof type === 'string' && typeNamed(type) === undefined ? type : undefined);
  return word === undefined || hasHole(word) || stray.some(hasHole) ? undefined : word;
}

function checkCommand(cursor: Cursor, request: Request): void {
  const { command } = request.native;
  if (request.api.rejects && isCaught(cursor))
    acquit(request.summary, 'testAfterRejection', 'a handler deals with the failure');
  if (!command || request.faulty.includes('keyPath')) return;
  const word = refusedWord(command, request);
  reportIfAlways(cursor, request, 'refusedArgument', word !== undefined && { word });
  const isAdding = request.api.operation === 'write';
  const asks = command.asksInVain && word === undefined && !(isAdding && hasLookedFirst(cursor.state, request));
  reportIfAlways(cursor, request, 'unansweredQuestion', asks && { when: isAdding ? 'overwrites a value' : 'deletes' });
}

function checkTest(cursor: Cursor, subject: Value): void {
  const call = callOfStatus(subject);
  if (!call?.request.api.rejects) return;
  const { site } = cursor.instruction;
  const extra = { site: siteOfCall(call.request), frame: undefined, finally: { site, text: 'the result is tested' } };
  report(cursor, call.request, 'testAfterRejection', { line: lineOf(cursor, site) }, extra);
}

export const commandsCheck: Subscriber = { calling: checkCommand, compared: checkTest, testedForTruth: checkTest };
