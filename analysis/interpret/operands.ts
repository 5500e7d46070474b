/** Evaluates operands and stores into targets. Nothing here splits a path. */
import type { Capture, Local, Operand, Target } from '../flow/graph.js';
import type { Variable } from '../form/program.js';
import {
  callOfStatus,
  indirect,
  originOf,
  pointerTo,
  Unknown,
  unwrapped,
  type Pointer,
  type Value,
} from '../state/values.js';
import { compute } from './arithmetic.js';
import { isNull, negate } from './conditions.js';
import type { Analysis, Cursor } from './cursor.js';
import { elementPlace, readElement, writeElement } from './elements.js';
import { giveToUnseenCode, handOn } from './escape.js';
import * as memory from './memory.js';
import { ModelMachine } from './model-machine.js';
import { dereference } from './uses.js';

function boxOf(cursor: Cursor, local: Local): Pointer {
  const held = cursor.state.locals.get(local.slot);
  if (held?.kind === 'pointer') return held;
  const box = memory.createCell(cursor, 'variable', undefined, local.variable);
  cursor.state.changeLocals().set(local.slot, box);
  return box;
}

function outerBox({ frame, analysis }: Cursor, variable: Variable): Pointer {
  return frame.captured?.get(variable) ?? analysis.globalFor(variable);
}

function loadBox(cursor: Cursor, box: Pointer): Value {
  const object = memory.objectAt(cursor, box.object);
  if (object?.variable?.initializer && !box.object.permanent && !object.fields.has('0')) {
    return memory.load(cursor, cursor.analysis.globalFor(object.variable));
  }
  // A copy of a struct takes its keys along.
  if (object && object.fields.size > 1)
    for (const [name, held] of object.fields) if (name !== '0') handOn(cursor, held);
  return memory.load(cursor, box);
}

function loadLocal(cursor: Cursor, local: Local): Value {
  if (local.boxed) return loadBox(cursor, boxOf(cursor, local));
  let value = cursor.state.locals.get(local.slot);
  if (value) return value;
  value = local.variable?.initializer ? memory.load(cursor, cursor.analysis.globalFor(local.variable)) : new Unknown();
  cursor.state.changeLocals().set(local.slot, value);
  return value;
}

/** Remembers what the program calls a value: for messages, and to know a function where only its name is seen. */
function noteName(cursor: Cursor, name: string | undefined, value: Value): void {
  if (name === undefined) return;
  const cell = unwrapped(value);
  if (cell.kind === 'pointer') cell.object.label ??= name;
  if (value.kind !== 'native') return;
  const { declared } = cursor.analysis;
  declared.set(name, !declared.has(name) || declared.get(name)?.name === value.name ? value : undefined);
}

export function setLocal(cursor: Cursor, local: Local, value: Value, isNew = false): void {
  noteName(cursor, local.variable?.name, value);
  if (local.boxed && (local.captured || !isNew)) memory.store(cursor, boxOf(cursor, local), value);
  else
    cursor.state
      .changeLocals()
      .set(local.slot, local.boxed ? memory.createCell(cursor, 'variable', value, local.variable) : value);
}

function capture(cursor: Cursor, captures: readonly Capture[]): Map<Variable, Pointer> | undefined {
  if (captures.length === 0) return undefined;
  const captured = new Map<Variable, Pointer>();
  for (const { variable, local } of captures) {
    const box = local ? boxOf(cursor, local) : cursor.frame.captured?.get(variable);
    if (box) captured.set(variable, box);
  }
  return captured.size > 0 ? captured : undefined;
}

/** An external may be a function and have members too, as `Buffer` has, so its path is remembered. */
function knownExternal(analysis: Analysis, path: string): Value | undefined {
  const value = analysis.library.external(path);
  if (value?.kind === 'host') analysis.externalPaths.set(value, path);
  return value;
}

export function externalValue(analysis: Analysis, path: string): Value {
  return knownExternal(analysis, path) ?? { kind: 'external', path };
}

/** A member that the program's own code or a library's model defines. */
export function knownMember(cursor: Cursor, object: Value, name: string): Value | undefined {
  const place = object.kind === 'external' ? undefined : memory.placeOf(cursor, object);
  if (place && memory.objectAt(cursor, place.object)?.fields.has(memory.fieldWithin(place, name))) {
    return memory.loadPart(cursor, place, name);
  }
  const instanceOf = place?.field === '0' ? place.object.instanceOf : undefined;
  const definition = object.kind === 'class' ? object.definition : instanceOf;
  const member = definition?.member(name, object.kind === 'class' ? 'class' : 'instance');
  if (definition && member) return cursor.analysis.constantFor(definition, `${object.kind}.${name}`, member);
  const { library } = cursor.analysis;
  const path = object.kind === 'external' ? object.path : cursor.analysis.externalPaths.get(object);
  const external = path === undefined ? undefined : knownExternal(cursor.analysis, `${path}.${name}`);
  if (external) return external;
  const machine = new ModelMachine(cursor);
  return (
    (object.kind === 'host' ? object.member?.(name, machine) : undefined) ?? library.property?.(machine, object, name)
  );
}

export function unknownMember(cursor: Cursor, object: Value, name: string): Value {
  if (object.kind === 'external') return { kind: 'external', path: `${object.path}.${name}` };
  if (object.kind === 'class') return cursor.analysis.permanentFor(`${object.definition.name}.${name}`);
  if (object.kind === 'text') return object.identity.part(name);
  const place = memory.placeOf(cursor, object);
  return place ? memory.loadPart(cursor, place, name) : new Unknown(indirect(originOf(object)));
}

export function getMember(cursor: Cursor, object: Value, name: string): Value {
  const member = knownMember(cursor, object, name);
  if (member) return member;
  dereference(cursor, object);
  return unknownMember(cursor, object, name);
}

export function setMember(cursor: Cursor, object: Value, name: string, value: Value): void {
  noteName(cursor, name, value);
  if (cursor.analysis.library.assignProperty?.(new ModelMachine(cursor), object, name, value)) return;
  const place = memory.placeOf(cursor, object);
  if (place) memory.store(cursor, memory.memberPlace(place, name), value);
  else handOn(cursor, value);
}

export function getElement(cursor: Cursor, object: Value, index: Value): Value {
  if (index.kind === 'constant' && typeof index.value === 'string') return getMember(cursor, object, index.value);
  dereference(cursor, object);
  const place = memory.placeOf(cursor, object);
  const element = place ? readElement(cursor, place, index) : new Unknown(indirect(originOf(object)));
  const call = element.kind === 'unknown' ? callOfStatus(index) : undefined;
  if (call) cursor.events.statusComputed(cursor, call, 'table');
  return element;
}

export function setElement(cursor: Cursor, object: Value, index: Value, value: Value): void {
  if (index.kind === 'constant' && typeof index.value === 'string')
    return setMember(cursor, object, index.value, value);
  const place = memory.placeOf(cursor, object);
  if (place) writeElement(cursor, place, index, value);
  else handOn(cursor, value);
}

function addressOf(cursor: Cursor, target: Target): Value {
  if (target.kind === 'local') return boxOf(cursor, target.local);
  if (target.kind === 'outer') return outerBox(cursor, target.variable);
  const place = memory.placeOf(cursor, evaluate(cursor, target.object)) ?? pointerTo(new Unknown());
  if (target.kind === 'member') return memory.memberPlace(place, target.name);
  return elementPlace(cursor, place, evaluate(cursor, target.index));
}

export function evaluate(cursor: Cursor, operand: Operand): Value {
  switch (operand.kind) {
    case 'value':
      return operand.value;
    case 'local':
      return loadLocal(cursor, operand.local);
    case 'outer':
      return loadBox(cursor, outerBox(cursor, operand.variable));
    case 'member':
      return getMember(cursor, evaluate(cursor, operand.object), operand.name);
    case 'element': {
      const [object, index] = [evaluate(cursor, operand.object), evaluate(cursor, operand.index)];
      if (object.kind === 'pointer') cursor.events.elementRead(cursor, object, index);
      return getElement(cursor, object, index);
    }
    case 'external':
      return externalValue(cursor.analysis, operand.path);
    case 'this':
      return cursor.frame.self ?? cursor.analysis.permanentFor('this');
    case 'closure': {
      const { definition } = operand;
      const self = definition.inheritsThis ? cursor.frame.self : undefined;
      return { kind: 'function', definition, captured: capture(cursor, operand.captures), self };
    }
    case 'address': {
      const bytes = operand.bytes && evaluate(cursor, operand.bytes);
      return memory.viewOf(cursor, addressOf(cursor, operand.target), { bytes, width: operand.width });
    }
    case 'binary':
      return compute(cursor, operand.operator, evaluate(cursor, operand.left), evaluate(cursor, operand.right));
    case 'not':
      return negate(cursor, evaluate(cursor, operand.operand));
    case 'isNull':
      return isNull(cursor, evaluate(cursor, operand.operand));
    case 'unknown':
      giveToUnseenCode(cursor, evaluateAll(cursor, operand.operands));
      return new Unknown();
    case 'list':
      return memory.createList(cursor, evaluateAll(cursor, operand.operands));
    case 'record': {
      const { names, sites, partial } = operand;
      const values = evaluateAll(cursor, operand.operands);
      values.forEach((value, index) => {
        if (value.kind === 'native') noteName(cursor, names[index], value);
      });
      return memory.createObject(cursor, 'record', names, values, { complete: !partial, sites });
    }
  }
}

export function evaluateAll(cursor: Cursor, operands: readonly Operand[]): Value[] {
  return operands.map((operand) => evaluate(cursor, operand));
}

export function assign(cursor: Cursor, target: Target, value: Value): void {
  switch (target.kind) {
    case 'local':
      return setLocal(cursor, target.local, value);
    case 'outer':
      noteName(cursor, target.variable.name, value);
      return memory.store(cursor, outerBox(cursor, target.variable), value);
    case 'member':
      return setMember(cursor, evaluate(cursor, target.object), target.name, value);
    case 'element':
      return setElement(cursor, evaluate(cursor, target.object), evaluate(cursor, target.index), value);
  }
}
