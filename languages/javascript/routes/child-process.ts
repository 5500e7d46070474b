/** Node's child_process, and the packages with its interface. A process is taken to end at once. */
import type { Machine, Model, Result } from '../../../analysis/machine.js';
import {
  modelled,
  NULL,
  originOf,
  stringOf,
  UNDEFINED,
  type Host,
  type Value,
} from '../../../analysis/state/values.js';
import { ExitCode } from '../../../win32/commands/reg.js';
import type { Project } from '../imports/project.js';
import { isUtf8 } from '../library/buffers.js';
import { wordsOf } from '../library/collections.js';
import { named, type Models } from '../library/models.js';
import { withPromisified } from '../library/promises.js';
import { start, type ProcessEnd, type Launch } from './launch.js';
import { callBack, errorOf, mayBeCallback } from './request.js';

type Finish = (machine: Machine, ending: ProcessEnd, callback: Value | undefined) => Result;

export function exitCodeOf(ending: ProcessEnd): Value {
  return ending.status(ending.failed ? ExitCode.failure : ExitCode.success);
}

/** What a launcher gives back. A program that looks at it at all has not dropped the status. */
export function resultOf(ending: ProcessEnd, more: (self: Host) => Readonly<Record<string, Value>> = () => ({})): Host {
  const code = exitCodeOf(ending);
  const [stdout, stderr] = [ending.printed(), ending.printed()];
  const result: Host = {
    kind: 'host',
    tag: 'process',
    holds: [code],
    member(name, machine) {
      if (name !== 'unref') machine.acknowledge(code);
      const members: Record<string, Value> = {
        stdout,
        stderr,
        ...named('status exitCode code', code),
        ...more(result),
      };
      return Object.hasOwn(members, name) ? members[name] : undefined;
    },
  };
  return result;
}

function childOf(ending: ProcessEnd): Host {
  return resultOf(ending, (child) => {
    const listen: Model = (machine, [event, listener]) => {
      if (/^(?:close|exit)$/.test(stringOf(event) ?? ''))
        return callBack(machine, listener, [exitCodeOf(ending), NULL], child);
      if (listener) machine.keep(listener);
      return child;
    };
    return named('on once addListener', modelled('listen', listen, child.holds));
  });
}

/** Throws after a failure, which is the program's way of hearing of it. */
export function orThrow(machine: Machine, ending: ProcessEnd, value: Value): Result {
  machine.acknowledge(exitCodeOf(ending));
  return ending.failed ? machine.raise(errorOf(machine, ending.printed())) : value;
}

const withCallback: Finish = (machine, ending, callback) => {
  if (!callback) return childOf(ending);
  machine.acknowledge(exitCodeOf(ending));
  const error = ending.failed ? errorOf(machine, ending.printed()) : NULL;
  return callBack(machine, callback, [error, ending.printed(), ending.printed()], childOf(ending));
};
const withOutput: Finish = (machine, ending) => orThrow(machine, ending, ending.printed());
const withPromise: Finish = (machine, ending) => orThrow(machine, ending, resultOf(ending));

/** Sorts `(program, args?, options?, callback?)`. */
export function launchOf(machine: Machine, [program = UNDEFINED, ...rest]: readonly Value[], isLine = false): Launch {
  const [first] = rest;
  const hasList = first && (isLine ? wordsOf(machine, first) : !machine.fieldsOf(first));
  const [args, options] = hasList ? rest : [undefined, first];
  return { program, args: args?.kind === 'constant' ? undefined : args, options, isLine: isLine && !hasList };
}

function launcher(project: Project, isLine: boolean, finish: Finish): Model {
  return (machine, given) => {
    const last = given.length > 1 ? given.at(-1) : undefined;
    const takesCallback = finish === withCallback && mayBeCallback(last);
    const launch = launchOf(machine, takesCallback ? given.slice(0, -1) : given, isLine);
    return start(machine, project, launch, (ending) => finish(machine, ending, takesCallback ? last : undefined));
  };
}

function isStream(value: Value | undefined): value is Value {
  return originOf(value)?.part === 'printed';
}

const listenToStream: Model = (machine, [event, listener], stream) => {
  if (!isStream(stream) || !/^(?:data|end|close)$/.test(stringOf(event) ?? '')) return undefined;
  const isDecoded = machine.get(stream, 'readableEncoding').kind === 'constant';
  return callBack(machine, listener, [isDecoded ? machine.derive() : machine.derive(stream)], stream);
};

const setEncoding: Model = (machine, [encoding = UNDEFINED], stream) => {
  if (!isStream(stream)) return undefined;
  if (!isUtf8(encoding)) machine.set(stream, 'readableEncoding', NULL);
  return stream;
};

export function childProcess(project: Project): Models {
  const callingBack = (name: string, isLine: boolean): Host =>
    withPromisified(
      modelled(name, launcher(project, isLine, withCallback)),
      modelled(`promised ${name}`, launcher(project, isLine, withPromise)),
    );
  const functions = {
    exec: callingBack('exec', true),
    execFile: callingBack('execFile', false),
    execSync: launcher(project, true, withOutput),
    execFileSync: launcher(project, false, withOutput),
    spawn: launcher(project, false, (_machine, ending) => childOf(ending)),
    spawnSync: launcher(project, false, (_machine, ending) => resultOf(ending)),
  };
  const { exec, spawn, spawnSync } = functions;
  return {
    externals: {
      ...Object.fromEntries(Object.entries(functions).map(([name, model]) => [`child_process.${name}`, model])),
      ...named('cross-spawn cross-spawn.spawn', spawn),
      'cross-spawn.sync': spawnSync,
      ...named('sudo-prompt.exec @vscode/sudo-prompt.exec', exec),
    },
    methods: { ...named('on once addListener', listenToStream), setEncoding },
  };
}
