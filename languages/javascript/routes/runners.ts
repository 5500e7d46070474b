/** The other ways to start a program: execa, zx, shelljs, Bun and Deno. */
import { guessFromName } from '../../../analysis/contracts/guesses.js';
import type { Machine, Model, Result } from '../../../analysis/machine.js';
import { Speller } from '../../../analysis/state/spelling.js';
import { constant, modelled, NULL, UNDEFINED, Unknown, type Host, type Value } from '../../../analysis/state/values.js';
import { splitCommandLine } from '../../../win32/commands/command-line.js';
import type { Project } from '../imports/project.js';
import { wordsOf } from '../library/collections.js';
import { recordOfParts } from '../library/objects.js';
import { hostWith, named, type Models } from '../library/models.js';
import { textOfPieces } from '../library/rewriting.js';
import { exitCodeOf, launchOf, orThrow, resultOf } from './child-process.js';
import { optionsIn, start, type ProcessEnd, type Launch } from './launch.js';
import { callBack, errorOf } from './request.js';

const NODE_LAUNCHER = /^(?:exec|execFile|spawn)(?:Sync|Async)?(?:Impl|Fn)?$/;

/** A tagged template, in which each value is one argument or a list of them, whatever it holds. */
function launchOfTemplate(machine: Machine, [strings = UNDEFINED, ...values]: readonly Value[]): Launch | undefined {
  const speller = new Speller();
  const holesFor = (value: Value): string =>
    (machine.itemsOf(value) ?? [value]).map((item) => speller.holeFor(item)).join(' ');
  const line = machine
    .itemsOf(strings)
    ?.map((text, index) => speller.spell(text) + (values[index] ? holesFor(values[index]) : ''))
    .join('');
  const [program, ...args] = splitCommandLine(line?.trim() ?? '').map(({ text }) =>
    textOfPieces(machine, speller.piecesOf(text)),
  );
  return program && { program, args: machine.list(args) };
}

function execaResultOf(ending: ProcessEnd): Host {
  return resultOf(ending, () => ({ failed: ending.status(ending.failed), all: ending.printed() }));
}

/** `bound` are the options of `execa(options)`, which gives a function like execa itself. */
function execa(project: Project, takesLine: boolean, bound?: Value): Model {
  return (machine, args) => {
    const [first = UNDEFINED] = args;
    if (machine.fieldsOf(first)) return modelled('execa', execa(project, takesLine, first), [first]);
    const launch = machine.itemsOf(first) ? launchOfTemplate(machine, args) : launchOf(machine, args, takesLine);
    if (!launch) return undefined;
    const merged = bound && recordOfParts(machine, [bound, launch.options ?? UNDEFINED]);
    const options = typeof merged === 'object' ? merged : launch.options;
    const known = optionsIn(machine, options);
    const reject = known && (known.get('reject') ?? constant(true));
    const rejects = reject?.kind === 'constant' && reject.value !== false;
    const isForeign = takesLine && !known?.has('shell');
    return start(machine, project, { ...launch, options, rejects, isForeign }, (ending) =>
      rejects ? orThrow(machine, ending, execaResultOf(ending)) : execaResultOf(ending),
    );
  };
}

/** Whether these throw depends on what is called on their result, so they are taken to do either. */
function shellTemplate(project: Project): Model {
  return (machine, args) => {
    const launch = launchOfTemplate(machine, args);
    if (!launch) return undefined;
    return start(machine, project, { ...launch, isForeign: true }, (ending) => {
      const result = resultOf(ending, (self) => ({
        ...named(
          'nothrow quiet',
          modelled('same', () => self, self.holds),
        ),
        ...named(
          'text toString',
          modelled('text', () => ending.printed(), self.holds),
        ),
      }));
      const throwing = (): Result => orThrow(machine, ending, result);
      return ending.failed ? machine.either(() => result, throwing) : throwing();
    });
  };
}

function runtimeResultOf(ending: ProcessEnd): Host {
  return resultOf(ending, () => ({ success: ending.status(!ending.failed), exited: exitCodeOf(ending) }));
}

/** `Bun.spawn([program, ...args], options)`, or with the list as the option `cmd`. */
function bunSpawn(project: Project): Model {
  return (machine, [first = UNDEFINED, second]) => {
    const cmd = optionsIn(machine, first)?.get('cmd');
    const [program, ...args] = machine.itemsOf(cmd ?? first) ?? [];
    const launch = program && { program, args: machine.list(args), options: cmd ? first : second };
    return launch && start(machine, project, launch, runtimeResultOf);
  };
}

function denoCommand(project: Project): Model {
  return (outer, [program = UNDEFINED, options = UNDEFINED]) => {
    const args = optionsIn(outer, options)?.get('args');
    // `spawn` passes the terminal on, and `output` does not.
    const run =
      (isForeign: boolean): Model =>
      (machine) =>
        start(machine, project, { program, args, options, isForeign }, runtimeResultOf);
    return (
      args &&
      hostWith('Deno.Command', { ...named('output outputSync', run(false)), spawn: run(true) }, [program, options])
    );
  };
}

/** `new Response(child.stdout).text()`. */
const response: Model = (_machine, [body = UNDEFINED]) =>
  body.kind === 'unknown' && body.origin?.part === 'printed'
    ? hostWith('Response', { text: (machine) => machine.derive(body) }, [body])
    : undefined;

/** A launcher that is injected, or comes from another package. Nothing is known of its shell or of how it fails. */
export function unseenLauncher(project: Project, name: string): Model | undefined {
  if (!guessFromName(name).startsProgram) return undefined;
  return (machine, args) => {
    const [program = UNDEFINED, list] = args;
    const words = list && wordsOf(machine, list) ? list : undefined;
    const options = args.find((each) => machine.fieldsOf(each));
    const callback = args.find(({ kind }) => kind === 'function');
    return start(machine, project, { program, args: words, options, isLine: !words, isForeign: true }, (ending) => {
      machine.acknowledge(exitCodeOf(ending));
      // Only a stand-in for Node's own functions is sure to leave the output as it is.
      const output = (): Unknown => (NODE_LAUNCHER.test(name) ? ending.printed() : new Unknown());
      const error = ending.failed ? errorOf(machine, output()) : NULL;
      const finish = (): Result => callBack(machine, callback, [error, output(), output()], output());
      return ending.failed && !callback ? machine.either(finish, () => machine.raise(error)) : finish();
    });
  };
}

export function runners(project: Project): Models {
  const shelljs: Model = (machine, [program = UNDEFINED, options]) =>
    start(machine, project, { program, options, isLine: true }, (ending) => resultOf(ending));
  return {
    externals: {
      ...named('execa execa.execa execa.execaSync execa.sync execa.$ execa.$.sync', execa(project, false)),
      ...named('command commandSync execaCommand execaCommandSync', execa(project, true), 'execa.'),
      ...named('zx.$ zx.$.sync bun.$ Bun.$', shellTemplate(project)),
      ...named('Bun.spawn Bun.spawnSync bun.spawn bun.spawnSync', bunSpawn(project)),
      'Deno.Command': denoCommand(project),
      'shelljs.exec': shelljs,
      Response: response,
    },
  };
}
