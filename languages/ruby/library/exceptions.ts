import { ancestryOf, type ExceptionClasses } from '../../shared/scripting/exceptions.js';

function builtInParent(name: string): string | undefined {
  if (/^(StandardError|LoadError|NotImplementedError|Interrupt|SystemExit)$/.test(name)) return 'Exception';
  return /^(Runtime|Argument|Type|Name|NoMethod|Range|IO|Encoding)Error$|^StopIteration$/.test(name)
    ? 'StandardError'
    : undefined;
}

/** @param parents The superclass of each class that the program defines. */
export function rubyExceptions(parents: ReadonlyMap<string, string | undefined>): ExceptionClasses {
  const ancestry = (name: string) => ancestryOf(name, 'Exception', (each) => builtInParent(each) ?? parents.get(each));
  // Every failure is a Win32::Registry::Error. A name that is not known may stand for that.
  return {
    ancestry,
    statuses: (name) => (/^((Standard)?Error|Exception)$/.test(name) || !ancestry(name) ? 'all' : []),
  };
}
