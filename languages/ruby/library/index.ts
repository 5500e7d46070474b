/** Ruby's core and the libraries that reach the registry. */
import type { Library, Model } from '../../../analysis/machine.js';
import type { Operator } from '../../../analysis/form/program.js';
import {
  constant,
  filePath,
  modelled,
  NULL,
  originOf,
  stringOf,
  ZERO,
  type Value,
} from '../../../analysis/state/values.js';
import { WINDOWS_CONSTANTS } from '../../../win32/constants.js';
import { RUBY_ALL_ACCESS } from '../../../win32/wrappers/ruby-registry.js';
import { readLastError } from '../../shared/kernel32.js';
import { endProcess, inert, print, pure } from '../../shared/models.js';
import { toInteger } from '../../shared/scripting/bytes.js';
import { StoredBindings } from '../../shared/scripting/stored.js';
import { byName } from '../../shared/tables.js';
import { otherFilePath, sprintf } from '../../shared/text.js';
import { exportedName, foreignFunction } from './foreign-call.js';
import type { ForeignFunctions } from './foreign.js';
import { malloc, memoryPointer, pointerTo } from './pointers.js';
import { classMethod, keyMethod } from './registry.js';
import { STRING_METHODS } from './strings.js';

const comparesWithZero =
  (operator: Operator): Model =>
  (machine, _args, value) =>
    value && machine.compute(operator, value, ZERO);

const nonzero: Model = (machine, _args, value) =>
  value && machine.branch(machine.compute('!=', value, ZERO), (holds) => (holds ? value : NULL));

const callBlock: Model = (machine, args, callee) =>
  callee?.kind === 'function' ? machine.call(callee, args) : undefined;

const OTHER_METHODS = new Map<string, Model>([
  ['zero?', comparesWithZero('==')],
  ['positive?', comparesWithZero('>')],
  ['negative?', comparesWithZero('<')],
  ['nonzero?', nonzero],
  ['eql? equal?', (machine, [other], value) => value && other && machine.compute('==', value, other)],
  ['address', (machine, _args, key) => (key && machine.openerOf(key) ? key : undefined)],
  ['to_i', (machine, _args, value) => toInteger(machine, value ? [value] : [])],
  ['succ next', (machine, _args, value) => value && machine.compute('+', value, constant(1))],
  ['code', (_machine, _args, error) => (originOf(error)?.part === 'status' ? error : undefined)],
  ['call yield', callBlock],
  ['sym', (_machine, [name]) => foreignFunction(stringOf(name) ?? '')],
  ['inspect empty? message', pure],
  ['is_a? kind_of? instance_of? respond_to?', inert],
]);

const METHODS = byName([...STRING_METHODS, ...OTHER_METHODS]);

export function rubyLibrary(foreign: ForeignFunctions): Library {
  const stored = new StoredBindings((value) => exportedName(value) !== undefined);
  const functions: readonly (readonly [RegExp, Model])[] = [
    [/^(puts|print|p|pp|warn|printf|STD(OUT|ERR)\.puts)$/, print],
    [/^(format|sprintf)$/, sprintf],
    [/^File\.basename$/, pure],
    [/^File\.(join|dirname)$/, otherFilePath],
    [
      /^(File\.(expand|absolute)_path|File\.realpath|RbConfig\.ruby|Gem\.ruby|Dir\.(pwd|home)|__dir__|__FILE__)$/,
      filePath,
    ],
    [/^(require|require_relative|sleep|include|extend|private|module_function|dlload|ffi_lib|ffi_convention)$/, inert],
    [/^(exit!?|abort)$/, endProcess],
    [/^Integer$/, toInteger],
    [/^String\.new$/, (machine, [text]) => (machine.argumentNames[0] ? undefined : (text ?? constant('')))],
    [/(^|\.)Win32API\.new$/, foreign.win32Api],
    [/^(Win32\.|Windows\.)?API\.new$/, foreign.win32ApiGem],
    [/^(Fiddle\.)?Function\.new$/, foreign.fiddleFunction],
    [/^\w*attach_function\w*$/, foreign.attachFunction],
    [/^extern$/, foreign.extern],
    [/^(FFI\.)?(MemoryPointer|Buffer)\.new$/, memoryPointer(foreign)],
    [/^(Fiddle\.)?Pointer\.malloc$/, malloc(foreign)],
    [/^(Fiddle\.|FFI\.)?Pointer\.(new|to_ptr|\[\])$/, pointerTo(foreign)],
    [/^(Fiddle\.(win32_)?last_error|FFI\.errno|FFI\.LastError\.\w+)$/, readLastError],
  ];

  function constantNamed(path: string, name: string): Value | undefined {
    if (name === 'KEY_ALL_ACCESS') return constant(RUBY_ALL_ACCESS);
    if (name === 'NULL') return NULL;
    const number = name.startsWith('SIZEOF_')
      ? foreign.sizeOf(constant(name.slice('SIZEOF_'.length)))
      : WINDOWS_CONSTANTS.get(name);
    return number === undefined || !/_|INFINITE/.test(path) ? undefined : constant(number);
  }

  return {
    trustsNames: false,
    zeroIsTrue: true,
    boundsMemory: true,
    property: (_machine, object, name) => stored.recall(object, name),
    assignProperty(_machine, _object, name, value) {
      stored.remember(name, value);
      return false;
    },
    external(path) {
      const name = path.slice(path.lastIndexOf('.') + 1);
      const model = /^(Win32\.)?Registry\.\w+$/.test(path)
        ? classMethod(name)
        : functions.find(([pattern]) => pattern.test(path))?.[1];
      return model ? modelled(path, model) : (constantNamed(path, name) ?? foreign.named(name));
    },
    method(name) {
      if (name === 'extern') return foreign.extern;
      const models = [keyMethod(name), foreign.method(name), METHODS.get(name)];
      return (machine, args, receiver) =>
        models.reduce<ReturnType<Model>>((result, model) => result ?? model?.(machine, args, receiver), undefined);
    },
  };
}
