/** What a program gets in place of each package that would reach the registry by itself. */
import { nativeReg } from './native-reg.js';
import { regedit } from './regedit.js';
import { registryJs } from './registry-js.js';
import { routed } from './support.js';
import { vscodeWindowsRegistry } from './vscode-windows-registry.js';
import { windowsNativeRegistry } from './windows-native-registry.js';

/** A package that is not simulated loads, and refuses whatever is called in it. */
function refusing(name: string, members: readonly string[]): [string, object] {
  const refuser = (path: string): object => {
    const refuse = routed((route) => route.refuse(`${path} of the package ${name}`));
    const get = (target: object, key: string | symbol): unknown =>
      typeof key === 'symbol' || key in target || key === 'then' ? Reflect.get(target, key) : refuser(`${path}.${key}`);
    return new Proxy(function () {}, { apply: refuse, construct: refuse, get });
  };
  return [name, Object.fromEntries(members.map((member) => [member, refuser(member)]))];
}

export const STAND_INS: ReadonlyMap<string, object> = new Map([
  ['native-reg', nativeReg],
  ['registry-js', registryJs],
  ['@vscode/windows-registry', vscodeWindowsRegistry],
  ['windows-native-registry', windowsNativeRegistry],
  ['regedit', regedit],
  refusing('winreglib', ['get', 'list', 'watch']),
  refusing('windows-registry', ['registry', 'utils', 'windef', 'Key']),
  refusing('vscode-windows-registry', ['GetStringRegKey']),
  refusing('regedit-rs', [
    ...['list', 'createKey', 'putValue', 'deleteKey', 'deleteValue'].flatMap((name) => [name, `${name}Sync`]),
    ...['Sz', 'ExpandSz', 'MultiSz', 'Binary', 'Dword', 'Qword', 'None'].map((type) => `Reg${type}Value`),
  ]),
]);
