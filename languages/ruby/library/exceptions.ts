import { ancestryOf, type ExceptionClasses } from '../../shared/scripting/exceptions.js';

function builtInParent(name: string): string | undefined {
  if (/^(StandardError|LoadError|NotImplementedError|Interrupt|SystemExit)$/.test(name)) return 'Exception';
  return /^(Runtime|Argument|Type|Name|NoMethod|Range|IO|Encoding)Error$|^StopIteration$/.test(name)
    ? 'StandardError'
    : undefined;
}

export function rubyExceptions(text: string): ExceptionClasses {
  const parents = new Map(
    Array.from(text.matchAll(/\bclass +(\w+) *< *(?:\w*::)*(\w+)/g), ([, name, parent]) => [name, parent]),
  );
  const ancestry = (name: string) => ancestryOf(name, 'Exception', (each) => builtInParent(each) ?? parents.get(each));
  // Every failure is a Win32::Registry::Error. A name that is not known may stand for that.
  return {
    ancestry,
    statuses: (name) => (/^((Standard)?Error|Exception)$/.test(name) || !ancestry(name) ? 'all' : []),
  };
}
