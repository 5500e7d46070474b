/** The `Machine` that a library's model works with, at one call on one path. */
import type { ApiFunction } from '../../win32/api.js';
import type { Operator, Site, Variable } from '../form/program.js';
import {
  FORKED,
  type Allocation,
  type Binding,
  type Conversion,
  type Decoding,
  type Machine,
  type Model,
  type Result,
} from '../machine.js';
import type { State } from '../state/state.js';
import {
  originOf,
  pointerTo,
  same,
  UNDEFINED,
  Unknown,
  ZERO,
  type Contents,
  type Native,
  type Pointer,
  type Value,
} from '../state/values.js';
import { compute } from './arithmetic.js';
import { decode, derive, lengthOf } from './buffers.js';
import { callValue, nativeNamed, type CallSyntax } from './calling.js';
import { split, truthOf } from './conditions.js';
import { note, type Cursor, type Exit } from './cursor.js';
import { writeElement } from './elements.js';
import { handOn, storeOutOfSight } from './escape.js';
import * as memory from './memory.js';
import { times } from './numbers.js';
import { getElement, getMember, setElement, setMember } from './operands.js';
import { lastingAnswerTo } from './pure-calls.js';
import { runUnseen } from './unseen.js';
import { dereference, useOutputs } from './uses.js';

export class ModelMachine implements Machine {
  private readonly exits: Exit[] = [];
  private receiver: Value = UNDEFINED;
  private callee: Value = UNDEFINED;

  constructor(
    private readonly cursor: Cursor,
    private readonly syntax?: CallSyntax,
    private readonly args: readonly Value[] = [],
  ) {}

  /** The ways in which the model ends, or `undefined` if it declines. */
  run(model: Model, receiver: Value | undefined, callee: Value | undefined): Exit[] | undefined {
    this.receiver = receiver ?? UNDEFINED;
    this.callee = callee ?? UNDEFINED;
    const result = model(this, this.args, receiver);
    if (result === undefined) return undefined;
    this.finish(result);
    return this.exits;
  }

  private finish(result: Result): void {
    if (result !== FORKED) this.exits.push({ state: this.cursor.state, value: result });
  }

  private continueIn(state: State | undefined, rest: () => Result): void {
    if (!state || state.ended) return;
    this.cursor.state = state;
    this.finish(rest());
  }

  get site(): Site {
    return this.syntax?.site ?? this.cursor.instruction.site;
  }

  get argumentNames(): readonly (string | undefined)[] {
    return this.syntax?.argumentNames ?? [];
  }

  valueOf(variable: Variable): Value {
    return memory.load(this.cursor, this.cursor.analysis.globalFor(variable));
  }

  compute(operator: Operator, left: Value, right: Value): Value {
    return compute(this.cursor, operator, left, right);
  }

  derive(...from: Value[]): Value {
    return derive(this.cursor, from);
  }

  ask(question: string, ...about: Value[]): Value {
    return lastingAnswerTo(this.cursor, question, about) ?? this.derive(...about);
  }

  lengthOf(text: Value): Value {
    return lengthOf(this.cursor, text);
  }

  allocate({ bytes, width, holding }: Allocation): Pointer {
    return pointerTo(memory.createCell(this.cursor, 'memory', holding).object, '0', bytes, width);
  }

  record(fields: Readonly<Record<string, Value>>): Pointer {
    const record = memory.createObject(this.cursor, 'record', [], [], { complete: true });
    for (const [name, value] of Object.entries(fields)) setMember(this.cursor, record, name, value);
    return record;
  }

  list(items: readonly Value[]): Pointer {
    return memory.createList(this.cursor, items);
  }

  encode(text: Value, width: 1 | 2): Pointer {
    return this.allocate({
      bytes: times(this.lengthOf(text), width),
      holding: { kind: 'contents', fill: 'text', text, width },
    });
  }

  view(pointer: Value, change: { offset?: Value; bytes?: Value; width?: number }): Value {
    return memory.viewOf(this.cursor, pointer, change);
  }

  read(pointer: Value, index: Value = ZERO): Value {
    return getElement(this.cursor, pointer, index);
  }

  encodedTextIn(pointer: Value): Contents | undefined {
    const held = pointer.kind === 'pointer' && !pointer.offset ? memory.contentsAt(this.cursor, pointer) : undefined;
    return held?.kind === 'contents' && held.fill === 'text' ? held : undefined;
  }

  write(pointer: Value, value: Value, index: Value = ZERO): void {
    setElement(this.cursor, pointer, index, value);
  }

  fill(pointer: Value, contents: Value): void {
    const place = memory.placeOf(this.cursor, pointer);
    if (!place?.offset) return place && memory.fill(this.cursor, place, contents);
    const isZero = contents.kind === 'contents' && (contents.fill === 'zero' || contents.fill === 'preset');
    writeElement(this.cursor, { ...place, width: 2 }, new Unknown(), isZero ? ZERO : new Unknown());
  }

  decode(pointer: Value, decoding: Decoding): Value {
    return decode(this.cursor, pointer, decoding);
  }

  dropLast(text: Value): Value {
    this.cursor.events.lastCharacterDropped(this.cursor, text);
    return this.derive(text);
  }

  convert(value: Value, conversion: Conversion): void {
    this.cursor.events.converted(this.cursor, value, conversion);
  }

  noteTypeTest(value: Value): void {
    this.cursor.events.typeTested(this.cursor, value);
  }

  noteTerminatorTest(data: Value): void {
    this.cursor.events.terminatorTested(this.cursor, this.derive(data));
  }

  noteSearch(text: Value, alternatives: readonly string[], result: Value): void {
    this.cursor.events.searched(this.cursor, text, alternatives, result);
  }

  noteFilePath(...values: Value[]): void {
    for (const value of values) if (originOf(value)) this.cursor.events.usedAsFilePath(this.cursor, value);
  }

  setEnvironment(name: Value, value: Value): void {
    this.cursor.events.environmentSet(this.cursor, name, value);
  }

  get(object: Value, name: string): Value {
    return getMember(this.cursor, object, name);
  }

  set(object: Value, name: string, value: Value): void {
    setMember(this.cursor, object, name, value);
  }

  itemsOf(list: Value): readonly Value[] | undefined {
    return memory.itemsOf(this.cursor, list);
  }

  fieldsOf(record: Value): ReturnType<Machine['fieldsOf']> {
    const object = record.kind === 'pointer' ? memory.objectAt(this.cursor, record.object) : undefined;
    if (object?.kind !== 'record') return undefined;
    return [...object.fields].map(([name, value]) => ({ name, value, site: object.sites?.get(name) }));
  }

  use(...values: Value[]): void {
    useOutputs(this.cursor, values, 'consumed');
  }

  dereference(value: Value): void {
    dereference(this.cursor, value);
    this.use(value);
  }

  keep(...values: Value[]): void {
    for (const value of values) {
      storeOutOfSight(this.cursor, value);
      handOn(this.cursor, value);
    }
  }

  callUnseen(...values: Value[]): Value {
    return runUnseen(this.cursor, values);
  }

  noteOverwritten(value: Value): void {
    const origin = originOf(value);
    if (origin?.part === 'status' && origin.direct) this.cursor.events.statusOverwritten(this.cursor, origin.call);
  }

  acknowledge(value: Value): void {
    if (originOf(value)?.part === 'status') handOn(this.cursor, value);
  }

  declare(name: string, binding: Binding, width?: 1 | 2): Native | undefined {
    const named = nativeNamed(this.cursor, name);
    if (!named) return undefined;
    const suffixed = named.name !== named.api.name || named.api.text === 'wide';
    const native = { ...named, binding, width: suffixed ? named.width : (width ?? named.width) };
    this.cursor.analysis.usesRegistry = true;
    this.cursor.analysis.events.declared(this.cursor.analysis, native, binding);
    return native;
  }

  openerOf(key: Value): ApiFunction | undefined {
    const origin = originOf(key.kind === 'pointer' && key.field === '0' ? key.object : key);
    const api = origin?.direct ? origin.call.request.api : undefined;
    return origin?.part === 'newKey' || (origin?.part === 'result' && api?.returns === 'key') ? api : undefined;
  }

  adopt(key: Value): void {
    this.cursor.events.adopted(this.cursor, key);
    handOn(this.cursor, key);
  }

  closeHandle(handle: Value): void {
    this.cursor.events.closedAsHandle(this.cursor, handle);
    handOn(this.cursor, handle);
  }

  readLastError(): Value {
    this.cursor.events.lastErrorRead(this.cursor);
    return this.cursor.state.lastError ?? new Unknown();
  }

  lastStatus(): Value {
    return this.cursor.state.lastCall?.status ?? new Unknown();
  }

  overwriteLastError(code?: Value): void {
    this.cursor.state.lastCall = undefined;
    this.cursor.state.lastError = code;
  }

  call(callee: Value, args: readonly Value[], then = (result: Value): Result => result, receiver?: Value): Result {
    for (const exit of callValue(this.cursor, { value: callee, receiver }, args, this.syntaxFor(args))) {
      if (exit.thrown) this.exits.push(exit);
      else this.continueIn(exit.state, () => then(exit.value));
    }
    return FORKED;
  }

  callLater(callee: Value, args: readonly Value[], then: () => Result): Result {
    const exits = callValue(this.cursor, { value: callee }, args, { ...this.syntaxFor(args), later: true });
    for (const { state, thrown } of exits) if (!thrown) this.continueIn(state, then);
    return FORKED;
  }

  private syntaxFor(args: readonly Value[]): CallSyntax {
    const forwards = args === this.args;
    return {
      site: this.site,
      argumentSites: args.map((value, index) => this.siteOfArgument(value, index, args.length)),
      argumentNames: forwards ? this.argumentNames : [],
      constructs: false,
      direct: false,
      held: [...(this.syntax?.held ?? []), ...this.args, this.receiver, this.callee],
    };
  }

  private siteOfArgument(value: Value, index: number, count: number): Site | undefined {
    const isSame = (given: Value): boolean => given === value || (value.kind === 'pointer' && same(given, value));
    const position = this.args[index] === value ? index : this.args.findIndex(isSame);
    // A model that passes on as many arguments as it got has only converted them.
    return this.syntax?.argumentSites[position < 0 && count === this.args.length ? index : position];
  }

  branch(condition: Value, then: (holds: boolean) => Result): Result {
    const [holds, fails] = split(this.cursor.state, truthOf(this.cursor, condition));
    this.continueIn(holds, () => then(true));
    this.continueIn(fails, () => then(false));
    return FORKED;
  }

  either(...alternatives: (() => Result)[]): Result {
    const { state } = this.cursor;
    for (const alternative of alternatives) this.continueIn(state.fork(), alternative);
    return FORKED;
  }

  wait(handles: readonly Value[], mayTimeOut: boolean, then: (signalled: number | undefined) => Result): Result {
    this.cursor.events.registryMayChange(this.cursor);
    this.overwriteLastError();
    const endings = [...handles.keys(), ...(mayTimeOut ? [undefined] : [])];
    return this.either(
      ...endings.map((signalled) => (): Result => {
        this.cursor.events.waited(this.cursor, handles, signalled);
        return then(signalled);
      }),
    );
  }

  raise(exception: Value = UNDEFINED): Result {
    this.cursor.events.leaving(this.cursor, 'throw', exception);
    note(this.cursor, 'throw', this.site);
    this.exits.push({ state: this.cursor.state, value: exception, thrown: true });
    return FORKED;
  }

  exit(): Result {
    return FORKED;
  }
}
