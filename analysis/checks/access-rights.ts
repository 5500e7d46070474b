import { KeyOption, nameIn, Right, rightsIn } from '../../win32/constants.js';
import type { Request } from '../calls.js';
import type { Site } from '../form/program.js';
import type { Cursor } from '../interpret/cursor.js';
import type { Subscriber } from '../interpret/events.js';
import { keyOf } from '../interpret/keys.js';
import { acquit, report } from '../reporting/drafts.js';
import { lineOf } from '../reporting/words.js';
import { isNullPointer, numberOf, stringOf, type Value } from '../state/values.js';

/** Creating a key that would not open: the registry chooses between the two, so the open must have the rights too. */
function isFallback(open: Request): boolean {
  let step = open.summary.trail;
  while (step && step.event !== 'call') step = step.previous;
  const before = step?.call;
  return open.api.entries !== undefined && before?.outcome === 'failure' && before.request.api.operation === 'open';
}

/** The open, or the outermost call of the wrappers that pass its rights on to it. */
function whereAskedFor(open: Request, rights: number): Site {
  let { site } = open;
  const holdsRights = (value: Value): boolean => rightsIn(numberOf(value) ?? 0) === rights;
  for (let call = open.frame.caller; rights !== 0 && call?.args.some(holdsRights); call = call.frame.caller)
    site = call.site;
  return site;
}

function checkRights(cursor: Cursor, request: Request): void {
  const { needs } = request.api;
  // A path on which the key is a predefined one says nothing of the mask on another.
  if (needs === undefined || request.argument('key')?.kind === 'constant') return;
  const key = keyOf(cursor, request.argument('key'));
  const open = key && cursor.state.keys.get(key)?.openedBy?.request;
  const given = open?.argument('access');
  // A backup operator gets rights by privilege, and the mask is ignored.
  const isBackup = (numberOf(open?.argument('options')) ?? 0) & KeyOption.REG_OPTION_BACKUP_RESTORE;
  const mask = isBackup ? undefined : given ? numberOf(given) : open?.api.grants;
  // With a subkey the call opens a key of its own.
  const subKey = request.subject.get('subKey');
  const usesThisKey = request.api.checksParent ?? (isNullPointer(subKey) || stringOf(subKey) === '');
  const rights = rightsIn(mask ?? 0);
  // A faulty mask is reported at the open.
  const isFaulty = open?.faulty.includes('access');
  if (!open || mask === undefined || !usesThisKey || isFaulty || open.api.ignoresAccess || (rights & needs) === needs) {
    if (!open || !isFallback(open)) acquit(request.summary, 'missingRight', 'on some path the key may have the right');
    return;
  }
  const right = nameIn(Right, needs & ~rights) ?? nameIn(Right, needs) ?? `0x${needs.toString(16)}`;
  const remedy = open.api.advice?.access ?? `Add ${right} to the access mask there.`;
  const site = whereAskedFor(open, rights);
  const evidence = { right, open: site, argument: site === open.site ? open.siteOf('access') : undefined };
  report(
    cursor,
    request,
    'missingRight',
    { right, remedy, line: lineOf(cursor, site) },
    { evidence, remedy: { site, text: remedy } },
  );
}

export const accessRightsCheck: Subscriber = {
  calling: checkRights,
};
