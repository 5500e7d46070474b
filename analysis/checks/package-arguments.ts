/** Arguments for which a package throws before it comes to the registry. */
import type { Request } from '../calls.js';
import type { Cursor } from '../interpret/cursor.js';
import type { Subscriber } from '../interpret/events.js';
import { reportIfAlways } from '../reporting/drafts.js';
import { stringOf } from '../state/values.js';

function checkArguments(cursor: Cursor, request: Request): void {
  if (!request.api.spelling) return;
  for (const [index, { name, role, choices }] of request.api.parameters.entries()) {
    const value = request.args[index];
    if (role === 'callback')
      reportIfAlways(cursor, request, 'missingCallback', (value?.kind === 'constant' || value?.kind === 'text') && {});
    if (!choices) continue;
    const given = stringOf(value) ?? '';
    const data = { parameter: name, given, choices: choices.join(', ') };
    reportIfAlways(cursor, request, 'notAmongChoices', given !== '' && !choices.includes(given) && data);
  }
}

export const packageArgumentsCheck: Subscriber = { calling: checkArguments };
