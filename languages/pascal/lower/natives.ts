/** Calls of the Windows API, as the standard units or the file's own `external` routines declare it. */
import type { Binding, DeclaredType, Model } from '../../../analysis/machine.js';
import type { Expression } from '../../../analysis/form/program.js';
import { ROLES, type Role } from '../../../win32/api.js';
import { builtin, callOf } from '../../shared/build.js';
import { pure } from '../../shared/models.js';
import type { PascalCall } from './calls.js';
import { inMemory } from '../library/memory.js';
import { findNative } from '../library/natives.js';
import { resolveType } from '../declarations.js';
import { addressOf, type Operand } from './operands.js';
import type { Signature } from './routines.js';
import type { PascalScope } from './scope.js';
import type { Parameter, Routine } from '../syntax/tree.js';
import { bytesOf, characterWidth, itemOf, NUMBER } from './types.js';

type Import = Signature & { readonly routine: Routine };

export function callNative(call: PascalCall, declared?: Import, scope: PascalScope = call.scope): Operand | undefined {
  const { name, site, arguments: args = [] } = call;
  const { settings, width } = scope.unit;
  const alias = Object.entries(settings.aliases).find(([own]) => own.toLowerCase() === name)?.[1];
  const spelling = findNative(alias ?? declared?.routine.external ?? name);
  if (!spelling) return undefined;
  const roles = spelling.api.parameters.map(({ role }) => role);
  // The compiler has checked the call, so one that does not fit is of another routine with the same name.
  if (args.length !== roles.length || args[roles.indexOf('newKey')]?.type.kind === 'string') {
    call.scope.unit.namesakes.push({ start: site.start, end: args[0]?.site.start ?? site.end });
    return undefined;
  }

  const standard: Model = () => ({ kind: 'native', ...spelling, width: spelling.width ?? width });
  const callee = (declared && declareImport(declared, scope)) ?? builtin(standard, site);
  const passed = args.map((operand, index) => ({
    value:
      declared?.parameters[index]?.mode === 'var'
        ? addressOf(operand)
        : pass(operand, roles[index], spelling.width ?? width),
    site: operand.site,
  }));
  return { value: callOf(callee, passed, site), type: NUMBER, site };
}

/** The standard units take some outputs by `var` and others by address, and differ in which. */
function pass(operand: Operand, role: Role | undefined, width: 1 | 2): Expression {
  const { value, type, site } = operand;
  if (role === 'data') {
    const textWidth = value.kind === 'literal' ? width : (operand.textWidth ?? characterWidth(type));
    return textWidth && type.kind !== 'array' ? builtin(inMemory(textWidth), site, value) : value;
  }
  // A buffer is cast only to suit the prototype, and keeps its elements.
  if (role === 'buffer') return operand.uncast ?? value;
  // A property such as `List.Count` changes out of sight.
  if (role === 'index' && value.kind === 'member') return builtin(pure, site, value);
  const isCell = role === 'structOut' || (role && ROLES[role].type.endsWith('*'));
  return isCell && type.kind !== 'pointer' ? addressOf(operand) : value;
}

/** The function that an `external` routine binds, if it is one of the registry's. */
export function declareImport({ routine, parameters, returns }: Import, scope: PascalScope): Expression | undefined {
  const spelling = findNative(routine.external ?? '');
  if (!spelling) return undefined;
  const binding: Binding = {
    site: scope.site(routine.nameRange),
    parameters: parameters.map((parameter) => declaredType(parameter, scope)),
    returns: { bytes: bytesOf(resolveType(returns, scope)) },
  };
  return builtin(
    (machine) => machine.declare(spelling.name, binding, spelling.width ?? scope.unit.width),
    binding.site,
  );
}

function declaredType({ mode, type: written }: Parameter, scope: PascalScope): DeclaredType {
  const type = resolveType(written, scope);
  if (mode === 'var') return { bytes: 8, pointee: bytesOf(type) };
  if (type.kind !== 'pointer') return { bytes: bytesOf(type) };
  // What a PChar is depends on a compiler that the file may not name.
  const isGeneric = written?.kind === 'named' && /^(pchar|lpc?tstr)$/.test(written.name);
  const text = isGeneric ? undefined : characterWidth(type);
  return { bytes: 8, text, pointee: itemOf(type).kind === 'number' ? bytesOf(type.item) : undefined };
}
