const CTYPES = ['ctypes', 'ctypes.wintypes'];

/** The path less each leading module in turn: `.native.windll.advapi32` may be `windll.advapi32`. */
function tailsOf(path: string): string[] {
  const [modules = ''] = /^\.+(?:[a-z_\d]+\.)*/.exec(path) ?? [];
  return Array.from(modules.matchAll(/\./g), ({ index }) => path.slice(index + 1));
}

/**
 * The paths in the standard library that a path in this file may stand for. It may come from an `import *`, or
 * from a module of the project that passes on what it has imported from ctypes.
 */
export function importedPaths(text: string): (path: string) => string[] {
  const stars = Array.from(text.matchAll(/\bfrom +([\w.]+) +import +\*/g), ([, from = '']) => from);
  const passedOn = /\b(ctypes|windll)\b/.test(text) ? CTYPES : [];
  const sources = stars.length > 0 ? [...stars, ...passedOn] : [];
  return (path) => [
    path,
    ...sources.map((from) => `${from}.${path}`),
    ...tailsOf(path).flatMap((tail) => passedOn.map((from) => `${from}.${tail}`)),
  ];
}
