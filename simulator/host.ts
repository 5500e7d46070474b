/** Jest runs each test file in a sandbox, with a copy of `process` and a `require` of its own. These are Node's. */
import { createRequire } from 'node:module';
import vm from 'node:vm';

export const hostProcess = vm.runInThisContext('process') as NodeJS.Process;

export const isSandboxed = hostProcess !== process;

export function hostRequire(): NodeJS.Require {
  return (isSandboxed ? hostProcess.getBuiltinModule('module').createRequire : createRequire)(import.meta.url);
}
