/** The routines of the standard units that registry code leans on. */
import type { Model } from '../../../analysis/machine.js';
import type { Expression, Site } from '../../../analysis/form/program.js';
import { filePath, numberOf, UNDEFINED, UNSET, ZEROED } from '../../../analysis/state/values.js';
import {
  assign,
  binary,
  builtin,
  conditional,
  evaluate,
  isPlace,
  literal,
  not,
  sequence,
  unknown,
} from '../../shared/build.js';
import { hresultFromWin32 } from '../../shared/hresult.js';
import { KERNEL32 } from '../../shared/kernel32.js';
import { consumeAndKeep, endProcess, inert, print, pure } from '../../shared/models.js';
import { searchText } from '../../shared/scripting/bytes.js';
import { byName } from '../../shared/tables.js';
import { otherFilePath, sprintf } from '../../shared/text.js';
import * as memory from './memory.js';
import { addressOf, asCharacter, asText, type Operand } from '../lower/operands.js';
import type { PascalScope } from '../lower/scope.js';
import { freeObject } from './tregistry.js';
import {
  BOOLEAN,
  bytesOf,
  characterWidth,
  itemOf,
  NUMBER,
  POINTER,
  sizeOf,
  stringOf,
  UNKNOWN,
  type Type,
} from '../lower/types.js';

/** A method's first argument is its object. Giving `undefined` leaves the call to unseen code. */
type Intrinsic = (args: readonly Operand[], site: Site, scope: PascalScope) => Operand | undefined;

/** The same for one that needs at least `first`, and gives only the value. */
type Lowering = (first: Operand, rest: readonly Operand[], site: Site) => Expression | undefined;

type Returns = Type | 'string';

const typeIn = (returns: Returns, scope: PascalScope): Type =>
  returns === 'string' ? stringOf(scope.unit.width) : returns;

const lowered =
  (returns: Returns, lower: Lowering): Intrinsic =>
  ([first, ...rest], site, scope) => {
    const value = first && lower(first, rest, site);
    return value && { value, type: typeIn(returns, scope), site };
  };

const modelled =
  (returns: Returns, model: Model, pass: (operand: Operand) => Expression = ({ value }) => value): Intrinsic =>
  (args, site, scope) => ({ value: builtin(model, site, ...args.map(pass)), type: typeIn(returns, scope), site });

const procedure = (lower: Lowering): Intrinsic => lowered(UNKNOWN, lower);
const valueOf = (operand: Operand | undefined): Expression => operand?.value ?? literal(0);
const put = ({ value: place }: Operand, value: Expression): Expression | undefined =>
  isPlace(place) ? assign(place, value) : undefined;

function length({ value, type }: Operand, site: Site): Expression {
  if (type.kind === 'array') return type.count ?? unknown();
  return builtin(memory.lengthOf, site, type.kind === 'pointer' ? asText({ value, type, site }) : value);
}

const low = ({ type }: Operand): Expression =>
  type.kind === 'array' ? type.low : 'item' in type ? literal(type.kind === 'string' ? 1 : 0) : unknown();

const setLength: Lowering = (target, [count], site) => {
  const { type, value } = target;
  const width = characterWidth(type);
  if (type.kind === 'string' && width)
    return put(target, builtin(memory.resizeString(width, type.isRaw), site, value, valueOf(count)));
  const bytes = bytesOf(itemOf(type));
  if (!bytes) return undefined;
  return put(
    target,
    builtin(memory.resizeBuffer(bytes, ZEROED), site, value, binary('*', valueOf(count), literal(bytes))),
  );
};

const allocate =
  (keepsContents: boolean): Lowering =>
  (target, [bytes], site) => {
    const resize = memory.resizeBuffer(bytesOf(itemOf(target.type)), UNSET);
    if (!bytes) return builtin(resize, site, literal(null), target.value);
    return put(target, builtin(resize, site, keepsContents ? target.value : literal(null), bytes.value));
  };

const copy: Lowering = (text, [from, count], site) => {
  const width = characterWidth(text.type);
  const isPrefix = from?.value.kind === 'literal' && Number(from.value.value) <= 1;
  if (width && isPrefix && count && text.type.kind !== 'pointer')
    return builtin(memory.takeCharacters(width), site, text.value, count.value);
  return builtin(pure, site, asText(text), valueOf(from), valueOf(count));
};

const step =
  (operator: '+' | '-'): Lowering =>
  (target, [by]) =>
    put(target, binary(operator, target.value, by?.value ?? literal(1)));

const raiseLastError: Model = (machine, [status]) => {
  machine.keep(status ?? machine.readLastError());
  return machine.raise();
};

const trim: Model = (machine, [text = UNDEFINED]) => {
  machine.noteTerminatorTest(text);
  return machine.derive(text);
};

const parameter: Model = (machine, [index]) => (numberOf(index) === 0 ? filePath() : machine.derive());

const keepStart: Model = (machine, [text = UNDEFINED]) => machine.compute('concat', text, machine.derive());

const format: Model = (machine, [template = UNDEFINED, values = UNDEFINED]) =>
  sprintf(machine, [template, ...(machine.itemsOf(values) ?? [values])]);

/** With #0 among its arguments, it deals with the terminator of the text at `position`. */
const search =
  (position: number): Model =>
  (machine, args) =>
    searchText(machine, args, args[position]);

const printAndKeep: Model = (machine, [, ...args]) => consumeAndKeep(machine, args);

const raise = (site: Site): Expression => builtin((machine) => machine.raise(), site);

/** The width of `TEncoding.Unicode` and the like. */
function encodingWidth({ site }: Operand): 1 | 2 | undefined {
  const name = /^TEncoding\.(\w+)$/i.exec(site.source.text.slice(site.start, site.end))?.[1]?.toLowerCase();
  return name === 'unicode' ? 2 : /^(utf8|ansi|ascii|default)$/.test(name ?? '') ? 1 : undefined;
}

const table = (rows: Readonly<Record<string, Intrinsic>>) => byName(Object.entries(rows));

export const FUNCTIONS = table({
  ...Object.fromEntries([...KERNEL32].map(([name, model]) => [name.toLowerCase(), modelled(NUMBER, model)])),
  sizeof: lowered(NUMBER, ({ type }) => sizeOf(type) ?? unknown()),
  length: lowered(NUMBER, (operand, _, site) => length(operand, site)),
  bytelength: lowered(NUMBER, (text, _, site) => binary('*', length(text, site), literal(2))),
  low: lowered(NUMBER, low),
  high: lowered(NUMBER, (operand, _, site) =>
    'item' in operand.type ? binary('+', length(operand, site), binary('-', low(operand), literal(1))) : unknown(),
  ),
  inc: procedure(step('+')),
  dec: procedure(step('-')),
  succ: lowered(NUMBER, ({ value }) => binary('+', value, literal(1))),
  pred: lowered(NUMBER, ({ value }) => binary('-', value, literal(1))),
  ord: lowered(NUMBER, asCharacter),
  addr: lowered(POINTER, addressOf),
  assigned: lowered(BOOLEAN, ({ value }) => not(not(value))),

  setlength: procedure(setLength),
  setstring: procedure((target, [source, count], site) => {
    const width = (source && characterWidth(source.type)) ?? characterWidth(target.type);
    return width && put(target, builtin(memory.takeCharacters(width), site, valueOf(source), valueOf(count)));
  }),
  widecharlentostring: modelled('string', memory.takeCharacters(2)),
  copy: lowered('string', copy),
  leftstr: lowered('string', (text, rest, site) => copy(text, [{ ...text, value: literal(1) }, ...rest], site)),
  delete: procedure((text, [from], site) => put(text, builtin(memory.deleteFrom, site, asText(text), valueOf(from)))),
  stringofchar: ([character, count], site, scope) => {
    const { width } = scope.unit;
    const value = builtin(memory.resizeString(width), site, literal(''), valueOf(count));
    return character && { value, type: stringOf(width), site };
  },
  'getmem getmemory': lowered(POINTER, allocate(false)),
  reallocmem: procedure(allocate(true)),
  allocmem: lowered(POINTER, ({ value }, _, site) =>
    builtin(memory.resizeBuffer(undefined, ZEROED), site, literal(null), value),
  ),
  stralloc: ([count], site, { unit: { width } }) => {
    const bytes = binary('*', valueOf(count), literal(width));
    return { value: builtin(memory.resizeBuffer(width, UNSET), site, literal(null), bytes), type: POINTER, site };
  },
  'freemem freememory strdispose dispose uniquestring': modelled(UNKNOWN, inert),
  'fillchar fillbyte': procedure((target, [, byte], site) =>
    builtin(memory.fillMemory, site, addressOf(target), byte ? asCharacter(byte) : unknown()),
  ),
  'zeromemory securezeromemory': procedure(({ value }, _, site) => builtin(memory.fillMemory, site, value, literal(0))),
  move: procedure(
    (source, [target, bytes], site) =>
      target && builtin(memory.moveMemory, site, addressOf(source), addressOf(target), valueOf(bytes)),
  ),
  'copymemory movememory': procedure((target, [source, bytes], site) =>
    builtin(memory.moveMemory, site, valueOf(source), target.value, valueOf(bytes)),
  ),
  'strcopy strpcopy strplcopy lstrcpy lstrcpya lstrcpyw': lowered(
    POINTER,
    (target, [text], site) => text && builtin(memory.storeText, site, target.value, asText(text)),
  ),
  'strlen lstrlen lstrlena lstrlenw': lowered(NUMBER, (text, _, site) => builtin(memory.lengthOf, site, asText(text))),
  'strpas widechartostring': lowered('string', asText),
  'trim trimright': modelled('string', trim, asText),
  format: modelled('string', format, asText),
  ['trimleft uppercase lowercase ansiuppercase ansilowercase inttostr uinttostr inttohex booltostr quotedstr ' +
  'syserrormessage extractfilename extractfileext utf8encode utf8decode']: modelled('string', pure, asText),
  ['extractfilepath extractfiledir expandfilename changefileext excludetrailingpathdelimiter']: modelled(
    'string',
    otherFilePath,
    asText,
  ),
  'paramstr paramstrutf8': modelled('string', parameter),
  'getmodulename getcurrentdir': modelled('string', filePath),
  'strtoint strtointdef strtoint64 comparetext comparestr strcomp stricomp lstrcmp lstrcmpi min max abs': modelled(
    NUMBER,
    pure,
    asText,
  ),
  'includetrailingpathdelimiter includetrailingbackslash': modelled('string', keepStart, asText),
  stringreplace: modelled('string', search(0), asText),
  'pos ansipos posex': modelled(NUMBER, search(1), asText),
  'endsstr endstext ansiendsstr': modelled(BOOLEAN, search(1), asText),
  'sametext samestr ansisametext containstext startstext fileexists directoryexists odd': modelled(
    BOOLEAN,
    pure,
    asText,
  ),
  'write writeln showmessage showmessagefmt messagebox messagedlg outputdebugstring': modelled(UNKNOWN, print, asText),

  freeandnil: procedure((object, _, site) =>
    sequence([evaluate(builtin(freeObject, site, object.value))], put(object, literal(null)) ?? literal(null)),
  ),
  // No registry brings a program to run out of memory.
  'halt runerror outofmemoryerror': modelled(UNKNOWN, endProcess),
  abort: modelled(UNKNOWN, (machine) => machine.raise()),
  'raiselastoserror raiselastwin32error': modelled(UNKNOWN, raiseLastError),
  getlastoserror: modelled(NUMBER, (machine) => machine.readLastError()),
  assert: procedure(({ value }, _, site) => conditional(value, literal(true), builtin(endProcess, site))),
  win32check: lowered(BOOLEAN, ({ value }, _, site) =>
    conditional(value, literal(true), builtin(raiseLastError, site)),
  ),
  checkoserror: procedure(({ value }, _, site) => conditional(value, raise(site), literal(0))),
  olecheck: procedure(({ value }, _, site) => conditional(binary('<', value, literal(0)), raise(site), literal(0))),
  succeeded: lowered(BOOLEAN, ({ value }) => binary('>=', value, literal(0))),
  failed: lowered(BOOLEAN, ({ value }) => binary('<', value, literal(0))),
  'hresultfromwin32 hresult_from_win32': modelled(NUMBER, hresultFromWin32),
});

/** The arms for Windows 9x are never taken. */
export const PLATFORM: ReadonlyMap<string, number> = new Map(
  Object.entries({ win32platform: 2, ver_platform_win32_nt: 2, ver_platform_win32_windows: 1, ver_platform_win32s: 0 }),
);

/** Functions that are called by their bare name in an expression. */
export const WITHOUT_ARGUMENTS: ReadonlySet<string> = new Set(['getlasterror', 'getlastoserror', 'getcurrentdir']);

export const METHODS = table({
  exename: modelled('string', filePath),
  'free destroy disposeof': modelled(UNKNOWN, freeObject),
  'add append addobject addpair': (args, site, scope) =>
    args.length > 1 ? modelled(NUMBER, printAndKeep, asText)(args, site, scope) : undefined,
  createfmt: modelled(UNKNOWN, printAndKeep, asText),
  getstring: lowered('string', (encoding, [bytes, , count], site) => {
    const width = encodingWidth(encoding);
    return width && bytes && builtin(memory.decodeBytes(width), site, bytes.value, ...(count ? [count.value] : []));
  }),
  getbytes: lowered({ kind: 'list', item: { kind: 'number', bytes: 1 } }, (encoding, [text, more], site) => {
    const width = encodingWidth(encoding);
    return width && text && !more ? builtin(memory.encodeBytes(width), site, asText(text)) : undefined;
  }),
  length: (args, site, scope) =>
    args[0]?.type.kind === 'string' ? FUNCTIONS.get('length')?.(args, site, scope) : undefined,
  'trim trimright trimend': (args, site, scope) =>
    args[0]?.type.kind === 'string' ? FUNCTIONS.get('trim')?.(args, site, scope) : undefined,
  'endswith contains': (args, site, scope) =>
    args[0]?.type.kind === 'string' ? modelled(BOOLEAN, search(0), asText)(args, site, scope) : undefined,
  tostring: (args, site, scope) =>
    args[0]?.type.kind === 'number' ? modelled('string', pure)(args, site, scope) : undefined,
});
