/** Calls to the registry's functions, and to the rows of a wrapper. */
import type { Argument, Expression } from '../../../analysis/form/program.js';

import { ROLES, type ApiFunction, type Role } from '../../../win32/api.js';
import { findFunction } from '../../../win32/functions.js';
import { builtin } from '../../shared/build.js';
import type { LoweredCall } from '../lower/calls.js';
import { scalarOf, withMeasuredSize } from '../lower/conversions.js';
import { keep, term, typedPointer, type Term } from '../lower/terms.js';
import { offersOf } from '../fix/offers.js';
import { isInCeArm } from '../syntax/platform.js';
import { bytesOf, characterWidth, elementOf, INT, KEY, means, type CType } from '../types.js';
import { withHeldArguments } from './native.js';
import { scanned, textInMemory } from './scans.js';

const BUFFERS: ReadonlySet<Role> = new Set(['buffer', 'data', 'nameBuffer', 'classBuffer']);

function holdsText(role: Role): boolean {
  return ROLES[role].type === 'string' || ROLES[role].type === 'characters';
}

function itemOf(type: CType): CType | undefined {
  return type.kind === 'object' ? type.of : elementOf(type);
}

/** The width of an unsuffixed call. Its strings must agree with it to compile, and its data most likely does. */
function widthOf({ cx: { file } }: LoweredCall, api: ApiFunction, args: readonly Term[]): 1 | 2 | undefined {
  const typed = api.parameters.flatMap(({ role }, at) => {
    const argument = args[at];
    const item =
      argument &&
      (holdsText(role)
        ? itemOf(argument.type)
        : BUFFERS.has(role)
          ? itemOf(argument.uncast ?? argument.type)
          : undefined);
    const width = characterWidth(item);
    return width ? { width, isText: holdsText(role), isGeneric: means(item, 'tchar') } : [];
  });
  const stated = typed.find(({ isText, isGeneric }) => isText && !isGeneric)?.width;
  if (stated === 1) file.noteNarrowCode();
  if (stated !== undefined || file.isSettled) return stated ?? file.target.tchar;
  return typed.find(({ isText }) => !isText)?.width;
}

function lowerArgument({ cx }: LoweredCall, role: Role, argument: Term): Expression {
  const value = scalarOf(cx, argument);
  const item = itemOf(argument.uncast ?? argument.type);
  // The compiler has checked the width of names.
  if (holdsText(role) && value.kind === 'literal') return { ...value, width: undefined };
  if (ROLES[role].type === 'string' && elementOf(argument.type)) return scanned(argument);
  if (role === 'data' && argument.isText) return textInMemory(argument);
  if (BUFFERS.has(role) && value.kind !== 'address' && bytesOf(item)) return typedPointer(value, item, argument.site);
  if (role === 'buffer') return withMeasuredSize(cx, argument, value);
  // `&key` may be an operator of a class that closes it.
  const isClass = role === 'newKey' && cx.file.isCpp && item !== undefined && item.kind !== 'scalar';
  return isClass ? builtin(keep, argument.site, value) : value;
}

export function callRow(call: LoweredCall, api: ApiFunction, args: readonly Term[], width?: 1 | 2): Term {
  const { cx, name, site } = call;
  const unit = width ?? (api.text === 'suffixed' ? widthOf(call, api, args) : undefined);
  const passed = args.map((argument, at): Argument => {
    return { value: lowerArgument(call, api.parameters[at]?.role ?? 'pointer', argument), site: argument.site };
  });
  cx.file.offers.push(...offersOf(api, args));
  const callee = cx.file.library.refer({ kind: 'native', api, name, width: unit });
  return term({ kind: 'call', callee, arguments: passed, site }, site, api.returns === 'key' ? KEY : INT);
}

const ROWS_ON_CE = new Map<ApiFunction, ApiFunction>();

function onCe(api: ApiFunction): ApiFunction {
  const row = ROWS_ON_CE.get(api) ?? { ...api, ignoresAccess: true, allowsLeadingBackslash: true };
  ROWS_ON_CE.set(api, row);
  return row;
}

/** With another number of arguments the call would not compile, so it is to another function of that name. */
export function callRegistry(call: LoweredCall): Term | undefined {
  // An object file that is loaded without a linker names the DLL too, as in `ADVAPI32$RegCloseKey`.
  const name = call.name.slice(call.name.indexOf('$') + 1);
  const spelling = findFunction(name);
  if (spelling?.api.parameters.length !== call.args.length) return undefined;
  const { file } = call.cx;
  const isOnCe = file.isForCe || isInCeArm(file.outline.directives, call.site.start);
  const [row, args] = withHeldArguments(isOnCe ? onCe(spelling.api) : spelling.api, call.args);
  return callRow({ ...call, name }, row, args, spelling.width);
}
