/** The paths of files and folders, and the environment that many of them come from. */
import type { Machine, Model } from '../../../analysis/machine.js';
import { constant, filePath, stringOf, UNDEFINED, type Value } from '../../../analysis/state/values.js';
import { FOLDER_VARIABLE } from '../../../win32/places.js';
import { isMissing } from '../../shared/models.js';
import { named, type Models } from './models.js';
import { textOfPieces } from './rewriting.js';
import { plainText } from './text.js';

const SYSTEM_PATH =
  /^(?:process\.(?:execPath|resourcesPath|argv\.[01])|__(?:file|dir)name|import\.meta\.(?:file|dir)name)$/;
const GIVES_PATH =
  /^(?:os\.(?:home|tmp)dir|process\.cwd|Deno\.(?:execPath|cwd)|url\.fileURLToPath|require\.resolve|(?:electron|@electron\/remote)\.(?:remote\.)?app\.get(?:App)?Path)$/;
const FILE_FUNCTION = /^fs(?:-extra|[./]promises)?\.[a-z]\w*$/;

/** Windows is taken to be where it nearly always is. */
const SYSTEM_VARIABLES: ReadonlyMap<string, string> = new Map([
  ['windir', 'C:\\Windows'],
  ['systemroot', 'C:\\Windows'],
  ['comspec', 'C:\\Windows\\System32\\cmd.exe'],
]);

/** What the program treats as a path is one. */
function asPath(machine: Machine, value: Value): Value {
  if (value.kind === 'constant' || value.kind === 'text' || (value.kind === 'unknown' && value.isPath)) return value;
  const path = value.kind === 'unknown' ? value.part('as a path') : machine.derive(value);
  return Object.assign(path, { isPath: true });
}

/** Dots are not resolved: only the start and the end of a path matter here. */
function join(machine: Machine, parts: readonly Value[]): Value {
  for (const part of parts) if (isMissing(part)) machine.dereference(part);
  machine.noteFilePath(...parts);
  const [first = UNDEFINED, ...rest] = parts;
  const joined = textOfPieces(machine, [asPath(machine, first), ...rest.flatMap((part) => [constant('\\'), part])]);
  const text = stringOf(joined);
  if (text !== undefined && !rest.some((part) => /^\.|[\\/]/.test(stringOf(part) ?? ''))) return joined;
  const plain = plainText(machine, parts);
  const pieces = joined.kind === 'text' ? joined.pieces : [joined];
  return plain.kind === 'text' ? { ...plain, pieces: pieces?.map(withSingleBackslashes) } : joined;
}

function withSingleBackslashes(piece: Value): Value {
  const text = stringOf(piece);
  return text === undefined || !/\/|.\\\\/.test(text) ? piece : constant(text.replace(/(?<=.)[\\/]+|^\//g, '\\'));
}

const resolve: Model = (machine, parts) => {
  const isRelative = /^(?![a-z]:|[\\/])/i.test(stringOf(parts[0]) ?? '/');
  return join(machine, isRelative ? [filePath(), ...parts] : parts);
};

const dirname: Model = (machine, [path = UNDEFINED]) => {
  if (path.kind === 'constant') return undefined;
  const start = path.kind === 'text' ? path.pieces?.[0] : path;
  const folder = machine.derive(path);
  return start?.kind === 'constant' ? folder : asPath(machine, folder);
};

const useFile: Model = (machine, [path]) => void (path && machine.noteFilePath(path));

function lastingPath(): Value {
  return Object.assign(filePath(), { permanent: true });
}

function variableNamed(name: string): Value | undefined {
  const value = SYSTEM_VARIABLES.get(name.toLowerCase());
  if (value !== undefined) return constant(value);
  return FOLDER_VARIABLE.test(name) ? lastingPath() : undefined;
}

const FUNCTIONS = { ...named<Model>('join normalize', join), resolve, dirname };

export const PATHS: Models = {
  externals: Object.fromEntries(
    ['path.', 'path.win32.'].flatMap((prefix) => [
      ...Object.entries(FUNCTIONS).map(([name, model]): [string, Model | Value] => [prefix + name, model]),
      [`${prefix}delimiter`, constant(';')],
      [`${prefix}sep`, constant('\\')],
    ]),
  ),
  external(path) {
    if (SYSTEM_PATH.test(path)) return lastingPath();
    if (GIVES_PATH.test(path)) return filePath;
    if (FILE_FUNCTION.test(path)) return useFile;
    return path.startsWith('process.env.') ? variableNamed(path.slice('process.env.'.length)) : undefined;
  },
  assignProperty(machine, object, name, value) {
    if (object.kind === 'external' && object.path === 'process.env') machine.setEnvironment(constant(name), value);
    return false;
  },
};
