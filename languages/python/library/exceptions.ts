import { Status } from '../../../win32/constants.js';
import { ancestryOf, type ExceptionClasses } from '../../shared/scripting/exceptions.js';

/** The subclasses of OSError that Python picks for a registry status. */
const BY_STATUS = new Map<string, number[]>([
  ['FileNotFoundError', [Status.ERROR_FILE_NOT_FOUND]],
  ['PermissionError', [Status.ERROR_ACCESS_DENIED]],
]);

const OS_ERROR_NAMES = ['OSError', 'WindowsError', 'EnvironmentError', 'IOError'];
const OTHER_ERRORS =
  /^(Value|Type|Key|Index|Lookup|Runtime|Attribute|Import|ModuleNotFound|Name|NotImplemented|Assertion|Overflow|Memory|Unicode\w*)Error$|^StopIteration$/;

function builtInParent(name: string): string | undefined {
  if (/^(Exception|KeyboardInterrupt|SystemExit)$/.test(name)) return 'BaseException';
  if (BY_STATUS.has(name)) return 'OSError';
  if (/^(Key|Index)Error$/.test(name)) return 'LookupError';
  return OS_ERROR_NAMES.includes(name) || OTHER_ERRORS.test(name) ? 'Exception' : undefined;
}

/** @param parents The base of each class that the file defines. */
export function pythonExceptions(parents: ReadonlyMap<string, string | undefined>): ExceptionClasses {
  const ancestry = (name: string) => {
    const found = ancestryOf(name, 'BaseException', (each) => builtInParent(each) ?? parents.get(each));
    return found?.some((each) => OS_ERROR_NAMES.includes(each)) ? [...found, ...OS_ERROR_NAMES] : found;
  };
  return {
    ancestry,
    // A name that is not known may well be another name for OSError.
    statuses: (name) => BY_STATUS.get(name) ?? (!ancestry(name) || ancestry('OSError')?.includes(name) ? 'all' : []),
  };
}
