/** Jest runs each test file in a sandbox, with a copy of `process` and a `require` of its own. These are Node's. */
import vm from 'node:vm';

export const hostProcess = vm.runInThisContext('process') as NodeJS.Process;

export const isSandboxed = hostProcess !== process;

export function hostRequire(): NodeJS.Require {
  return hostProcess.getBuiltinModule('module').createRequire(import.meta.url);
}
