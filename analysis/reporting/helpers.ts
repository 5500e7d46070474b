/** Which of the functions on the way to a call a report belongs to. */
import type { Request } from '../calls.js';
import type { Site } from '../form/program.js';
import { contains } from '../form/sites.js';
import type { Frame } from '../interpret/cursor.js';
import { spell } from '../state/spelling.js';

/** A closure or callback is part of the code around it, not a helper that could be right by itself. */
function isPartOfCaller({ definition, captured, caller }: Frame): boolean {
  for (let each = caller; each; each = each.frame.caller) if (contains(each.site, definition.site)) return true;
  return captured !== undefined && [...captured.values()].some((box) => !box.object.permanent);
}

/** The frame itself, or for a closure that of the function in which it is written, if that is still running. */
export function helperAround(frame: Frame | undefined): Frame | undefined {
  if (!frame || !isPartOfCaller(frame)) return frame;
  let outer = frame.caller?.frame;
  while (outer && outer.definition !== frame.definition.parent) outer = outer.caller?.frame;
  return helperAround(outer);
}

/** A helper that is given the operation, or a list, only passes on the command of its caller. */
function passesOn({ caller }: Frame, operation: string): boolean {
  const words = new RegExp(String.raw`(?:^|\s)${operation}(?:\s|$)`, 'i');
  return caller?.args.some((value) => value.kind === 'pointer' || words.test(spell(value))) ?? false;
}

/** Where the linted file makes a call: past the helpers that only start a command, and those of other files. */
export function siteOfCall(request: Request): Site {
  const operation = request.native.command?.words[1]?.text.replace(/\W/g, '');
  const linted = request.frame.run.analysis.source.path;
  let { site } = request;
  for (let frame = helperAround(request.frame); frame?.caller; frame = helperAround(frame.caller.frame)) {
    if (site.source.path === linted && !(operation && passesOn(frame, operation))) break;
    site = frame.caller.site;
  }
  return site;
}
